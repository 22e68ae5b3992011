#include "jit/code_block.hpp"

#include <sys/mman.h>

#include <cstring>

#include "os/base/pages.hpp"

namespace hawk::jit {

Workbench::Workbench() {
  if (holder.init(asmjit::Environment::host()) != asmjit::kErrorOk) throw Unavailable();
  holder.setErrorHandler(this);
  if (holder.attach(&assembler) != asmjit::kErrorOk) throw Unavailable();
}

void Workbench::handleError(asmjit::Error /*error*/, const char* /*message*/,
                            asmjit::BaseEmitter* /*origin*/) {
  throw Unavailable();
}

// The code uses no absolute address of its own, so it needs no relocation.
CodeBlock::CodeBlock(Workbench& finished) : size_(finished.assembler.offset()) {
  if (finished.holder.hasUnresolvedLinks()) throw Unavailable();
  pages_ = os::map_pages(size_);
  if (pages_ == nullptr) throw Unavailable();
  std::memcpy(pages_, finished.assembler.bufferData(), size_);
  if (mprotect(pages_, size_, PROT_READ | PROT_EXEC) != 0) {
    munmap(pages_, size_);
    throw Unavailable();
  }
}

CodeBlock::~CodeBlock() { munmap(pages_, size_); }

}  // namespace hawk::jit
