#include "vm/steps.hpp"

#include "vm/machine.hpp"

namespace hawk::vm {
namespace {

template <Op op>
const Instruction* step(Runtime* runtime, const Instruction* pc, Failure* failure) noexcept {
  try {
    return Machine(*runtime, Machine::Driver::Jit).perform<op>(pc);
  } catch (...) {
    *failure = {std::current_exception(), pc};
    return nullptr;
  }
}

constexpr Step steps[] = {
#define HAWK_STEP(name, a, b, c, d) step<Op::name>,
    HAWK_OPCODES(HAWK_STEP)
#undef HAWK_STEP
};

}  // namespace

Step step_for(Op op) { return steps[static_cast<std::uint16_t>(op)]; }

const Instruction* finished() { return &Machine::stop; }

}  // namespace hawk::vm
