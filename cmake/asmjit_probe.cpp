// Compiles and links only with an asmjit whose API is the one that src/jit uses.
#include <asmjit/x86.h>

struct Handler final : asmjit::ErrorHandler {
  void handleError(asmjit::Error /*error*/, const char* /*message*/,
                   asmjit::BaseEmitter* /*origin*/) override {}
};

int main() {
  Handler handler;
  asmjit::CodeHolder holder;
  if (holder.init(asmjit::Environment::host()) != asmjit::kErrorOk) return 1;
  holder.setErrorHandler(&handler);
  asmjit::x86::Assembler assembler(&holder);
  assembler.bind(assembler.newLabel());
  assembler.align(asmjit::AlignMode::kCode, 16);
  const asmjit::x86::Xmm number = asmjit::x86::xmm0;
  assembler.addsd(number, number);
  return holder.hasUnresolvedLinks() || assembler.bufferData() == nullptr;
}
