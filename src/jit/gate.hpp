// The way into generated code and out of it, and the processor registers that it sets up.
#pragma once

#include <cstddef>
#include <cstdint>

#include "jit/code_block.hpp"
#include "jit/types.hpp"
#include "vm/steps.hpp"

namespace hawk::jit {

namespace x86 = asmjit::x86;
using vm::Failure;
using vm::finished;
using vm::step_for;

// rax, rcx, rdx, xmm0 and xmm1 are scratch; the rest are homes (see facts.hpp).
inline constexpr x86::Gpq register_file = x86::rbx;
inline constexpr x86::Gpq runtime_base = x86::r12;
inline constexpr x86::Gpq failure_record = x86::rbp;
inline constexpr x86::Gpq site_distance = x86::r15;  // from an instruction to its Site

// Generated code leaves with an instruction in rax: the next to run, or one that has just run
// with this bit added. Null means that a step failed.
inline constexpr std::uintptr_t already_run = 1;

class Gate {
 public:
  Gate();

  struct Bases {
    Value* registers;
    vm::Runtime* runtime;
    Failure* failure;
    std::ptrdiff_t site_distance;
  };

  std::uintptr_t enter(const void* code, const Bases& bases) const {
    using Entrance = std::uintptr_t (*)(const void*, const Bases*);
    return reinterpret_cast<Entrance>(const_cast<void*>(block_.at(0)))(code, &bases);
  }

  [[nodiscard]] const void* way_out() const { return block_.at(way_out_); }
  static void emit_way_out(x86::Assembler& assembler);

 private:
  explicit Gate(Workbench&& bench);
  Workbench& assemble(Workbench& bench);

  std::size_t way_out_ = 0;
  CodeBlock block_;
};

}  // namespace hawk::jit
