#include "vm/interpreter.hpp"

#include "vm/machine.hpp"

namespace hawk::vm {

void interpret(Runtime& runtime, const Instruction* pc) {
  static const void* const labels[] = {
#define HAWK_LABEL(name, a, b, c, d) &&name,
      HAWK_OPCODES(HAWK_LABEL)
#undef HAWK_LABEL
  };
  const Machine machine(runtime, Machine::Driver::Interpreter);
  try {
    goto* labels[static_cast<std::uint16_t>(pc->op)];
#define HAWK_STEP(name, a, b, c, d)           \
  name:                                       \
  if constexpr (Op::name == Op::Stop) return; \
  pc = machine.perform<Op::name>(pc);         \
  goto* labels[static_cast<std::uint16_t>(pc->op)];
    HAWK_OPCODES(HAWK_STEP)
#undef HAWK_STEP
  } catch (const Leaving& leaving) {
    runtime.executor().outcome() = leaving.outcome;
  } catch (...) {
    runtime.executor().throw_located(pc);
  }
}

}  // namespace hawk::vm
