// The interpreter: the Machine's handlers in one function, each jumping straight to the next.
#include <utility>

#include "vm/machine.hpp"

namespace hawk::vm {

void Machine::interpret(Runtime& runtime, const Instruction* pc) {
  static const void* const labels[] = {
#define HAWK_LABEL(name, a, b, c, d) &&name,
      HAWK_OPCODES(HAWK_LABEL)
#undef HAWK_LABEL
  };
  const Machine machine(runtime, Driver::Interpreter);
  try {
    goto* labels[static_cast<std::uint16_t>(pc->op)];
#define HAWK_STEP(name, a, b, c, d)           \
  name:                                       \
  if constexpr (Op::name == Op::Stop) return; \
  pc = machine.perform<Op::name>(pc);         \
  goto* labels[static_cast<std::uint16_t>(pc->op)];
    HAWK_OPCODES(HAWK_STEP)
#undef HAWK_STEP
  } catch (const Runtime::Leaving& leaving) {
    runtime.outcome_ = leaving.outcome;
  } catch (...) {
    runtime.throw_located(pc);
  }
}

void Runtime::heed_interrupt() {
  interrupt_.poll();
  if (!interrupt_.take_attention()) return;
  keep_running_routine_live();
  const std::uint64_t outputs = outputs_;
  // A handler may load a module, and so add a state.
  for (std::size_t next = 0; next < states_.size();) states_[next++]->attend();
  outputs_ = outputs;
}

Outcome Runtime::execute(const Instruction* pc) {
  // A host that calls a short function again and again makes it hot without any jump.
  if (--warm_up_ >= 0) [[likely]] {
    Machine::interpret(*this, pc);
    if (resume_at_ == nullptr) return outcome_;
    pc = std::exchange(resume_at_, nullptr);
  }
  try {
    if (!accelerator_) accelerator_ = options_.acceleration.make(*this);
    if (accelerator_->run(pc)) return outcome_;
  } catch (const Leaving& leaving) {
    return leaving.outcome;
  } catch (...) {
    throw_located(pc);
  }
  warm_up_ = INT64_MAX;  // there is no machine code to be had
  Machine::interpret(*this, pc);
  return outcome_;
}

}  // namespace hawk::vm
