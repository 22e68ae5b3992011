#include "jit/spelling.hpp"

#include "ops/convert.hpp"
#include "vm/machine_rules.hpp"

namespace hawk::jit {
namespace {

bool computes(Op op) {
  switch (op) {
    case Op::Add:
    case Op::Subtract:
    case Op::Multiply:
    case Op::Divide:
    case Op::Modulo:
    case Op::Arithmetic:
    case Op::Negate:
    case Op::ToNumber:
    case Op::Truncate:
    case Op::SquareRoot: return true;
    default: return false;
  }
}

}  // namespace

bool compares(Op op) {
  switch (op) {
    case Op::Less:
    case Op::LessEqual:
    case Op::Equal:
    case Op::JumpIfLess:
    case Op::JumpUnlessLess:
    case Op::JumpIfLessEqual:
    case Op::JumpUnlessLessEqual:
    case Op::JumpIfEqual:
    case Op::JumpUnlessEqual:
    case Op::LoopLess:
    case Op::LoopLessEqual: return true;
    default: return false;
  }
}

bool takes_spelled(Op op, std::size_t operand) {
  return (computes(op) || compares(op) || op == Op::Field) &&
         info(op).operands[operand] == compiler::Operand::In;
}

bool spell(Spelling* spelling, const Value* value) noexcept {
  const ops::Context& context = *spelling->context;
  if (!value->is_inlined() || context.other_notation) return false;
  if (compares(spelling->user) && (value->kind() != Kind::Input || !context.numeric_input)) {
    return false;
  }
  ops::Spill spill;
  const std::string_view text = ops::padded_text(*value, spill);
  // Whether blanks may come first is a setting that can change.
  if (text.empty() || text[0] <= ' ') return false;
  const std::optional<text::Number> number = text::parse_whole_padded(text);
  if (!number) return false;
  spelling->head = value->head();
  spelling->body = value->body();
  vm::rules::set_number(spelling->number, *number);
  return true;
}

}  // namespace hawk::jit
