#include "jit/gate.hpp"

#include <ranges>

namespace hawk::jit {
namespace {

// Six pushes, the return address and one spare word keep the stack aligned for calls.
constexpr x86::Gpq preserved[] = {x86::rbx, x86::rbp, x86::r12, x86::r13, x86::r14, x86::r15};

}  // namespace

Gate::Gate() : Gate(Workbench()) {}

Gate::Gate(Workbench&& bench) : block_(assemble(bench)) {}

Workbench& Gate::assemble(Workbench& bench) {
  x86::Assembler& a = bench.assembler;
  for (const x86::Gpq& each : preserved) a.push(each);
  a.push(x86::rax);
  a.mov(register_file, x86::qword_ptr(x86::rsi, offsetof(Bases, registers)));
  a.mov(runtime_base, x86::qword_ptr(x86::rsi, offsetof(Bases, runtime)));
  a.mov(failure_record, x86::qword_ptr(x86::rsi, offsetof(Bases, failure)));
  a.mov(site_distance, x86::qword_ptr(x86::rsi, offsetof(Bases, site_distance)));
  a.jmp(x86::rdi);
  way_out_ = a.offset();
  emit_way_out(a);
  return bench;
}

void Gate::emit_way_out(x86::Assembler& assembler) {
  assembler.pop(x86::rcx);
  for (const x86::Gpq& each : std::views::reverse(preserved)) assembler.pop(each);
  assembler.ret();
}

}  // namespace hawk::jit
