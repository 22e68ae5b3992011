// Pages of machine code. They are written, and only then made executable: never both at once.
#pragma once

#include <asmjit/x86.h>

#include <cstddef>
#include <exception>

namespace hawk::jit {

// The system gives no executable memory, or none is left.
struct Unavailable : std::exception {};

// Where code is assembled. Throws Unavailable on any error.
class Workbench : asmjit::ErrorHandler {
 public:
  Workbench();

  asmjit::CodeHolder holder;
  asmjit::x86::Assembler assembler;

 private:
  void handleError(asmjit::Error error, const char* message, asmjit::BaseEmitter* origin) override;
};

class CodeBlock {
 public:
  // Throws Unavailable.
  explicit CodeBlock(Workbench& finished);
  CodeBlock(const CodeBlock&) = delete;
  CodeBlock& operator=(const CodeBlock&) = delete;
  ~CodeBlock();

  [[nodiscard]] const void* at(std::size_t offset) const { return pages_ + offset; }

 private:
  std::size_t size_;
  char* pages_;
};

}  // namespace hawk::jit
