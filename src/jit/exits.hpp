// The ways off the quick path: to an instruction's step, or out of the generated code. They are
// rare, so their code is put after the routine's.
#pragma once

#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include "jit/cursor.hpp"
#include "jit/gate.hpp"

namespace hawk::jit {

using asmjit::Label;

class Exits {
 public:
  Exits(x86::Assembler& assembler, const Cursor& here)
      : a_(assembler), here_(here), way_out_(a_.newLabel()), dispatch_(a_.newLabel()) {}

  // Leaves the generated code with the current instruction yet to run.
  Label bail_out();
  // Runs the current instruction's step in place of its quick case, and carries on.
  Label slow_path();
  // Leaves the generated code with this in rax (see gate.hpp).
  Label leaving(std::uintptr_t where);
  [[nodiscard]] Label way_out() const { return way_out_; }
  // Goes on with the instruction that a step returned.
  [[nodiscard]] Label dispatch() const { return dispatch_; }

  // A helper: see helpers.hpp. The processor's registers hold no numbers afterwards.
  template <typename Helper>
  void call(Helper* helper) {
    a_.mov(x86::rax, helper);
    a_.call(x86::rax);
  }
  // One whose third and fourth arguments are the Failure and the instruction.
  template <typename Helper>
  void call_failing(Helper* helper, const Instruction* pc) {
    a_.mov(x86::rdx, failure_record);
    a_.mov(x86::rcx, pc);
    call(helper);
    a_.test(x86::rax, x86::rax);
    a_.jz(way_out_);
  }

  // Leaves the next instruction in rax.
  void call_step(const Instruction* pc);
  // Writes, at `from`, the slow path of an instruction that does not go on with the next.
  void step_elsewhere(const Label& from);
  // `emit` runs when the routine has been written, so it must capture the instruction and facts.
  void defer(std::function<void()> emit) { deferred_.push_back(std::move(emit)); }

  void begin_instruction() { bail_out_ = slow_path_ = Label(); }
  // The label that slow_path() gave, for the caller to bind; not valid if there was none.
  Label take_slow_path() { return std::exchange(slow_path_, Label()); }
  // Writes all that was deferred, and the way out.
  void finish();

 private:
  x86::Assembler& a_;
  const Cursor& here_;
  Label way_out_;
  Label dispatch_;
  // Of the current instruction; each is made when first needed.
  Label bail_out_;
  Label slow_path_;
  std::vector<std::function<void()>> deferred_;
};

}  // namespace hawk::jit
