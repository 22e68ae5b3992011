#include "jit/exits.hpp"

#include <bit>

namespace hawk::jit {

using namespace x86;

Label Exits::bail_out() {
  if (!bail_out_.isValid()) bail_out_ = leaving(std::bit_cast<std::uintptr_t>(here_.pc()));
  return bail_out_;
}

Label Exits::slow_path() {
  if (!slow_path_.isValid()) slow_path_ = a_.newLabel();
  return slow_path_;
}

Label Exits::leaving(std::uintptr_t where) {
  const Label label = a_.newLabel();
  defer([this, label, where] {
    a_.bind(label);
    a_.mov(rax, where);
    a_.jmp(way_out_);
  });
  return label;
}

void Exits::call_step(const Instruction* pc) {
  a_.mov(rdi, runtime_base);
  a_.mov(rsi, pc);
  a_.mov(rdx, failure_record);
  call(step_for(pc->op));
  a_.test(rax, rax);
  a_.jz(way_out_);
}

void Exits::step_elsewhere(const Label& from) {
  defer([this, from, pc = here_.pc()] {
    a_.bind(from);
    call_step(pc);
    a_.jmp(dispatch_);
  });
}

void Exits::finish() {
  // Writing one of these may add another.
  while (!deferred_.empty()) {
    for (const auto& emit : std::exchange(deferred_, {})) emit();
  }
  a_.bind(dispatch_);
  a_.mov(rcx, finished());
  a_.cmp(rax, rcx);
  a_.je(way_out_);
  a_.jmp(qword_ptr(rax, site_distance));
  a_.bind(way_out_);
  Gate::emit_way_out(a_);
}

}  // namespace hawk::jit
