#include "jit/spelling.hpp"

#include "ops/convert.hpp"
#include "vm/machine_rules.hpp"

namespace hawk::jit {

bool takes_spelled(Op op, std::size_t operand) {
  return (is_arithmetic(op) || is_comparison(op) || op == Op::Field) &&
         info(op).operands[operand] == compiler::Operand::In;
}

bool spell(Spelling* spelling, const Value* value) noexcept {
  const ops::Context& context = *spelling->context;
  if (!value->is_inlined() || context.other_notation) return false;
  if (is_comparison(spelling->user) && (value->kind() != Kind::Input || !context.numeric_input)) {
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
