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
  const bool compared = is_comparison(spelling->user);
  std::optional<text::Number> number;
  if (value->is_number()) {
    number = {value->is_integer(), value->body()};
  } else if (!value->is_text()) {
    if (value->is_nil() && !compared) number = text::Number();
  } else if (!context.other_notation &&
             (!compared || (value->kind() == Kind::Input && context.numeric_input))) {
    ops::Spill spill;
    const std::string_view text = ops::padded_text(*value, spill);
    // Whether blanks may come first is a setting that can change.
    if (!text.empty() && text[0] <= ' ') return false;
    number = compared || context.cells != nullptr ? text::parse_whole_padded(text)
                                                  : text::parse_prefix_padded(text);
  }
  if (!number) return false;
  spelling->head = value->is_inlined() ? value->head() : Spelling::no_text;
  spelling->body = value->body();
  vm::rules::set_number(spelling->number, *number);
  return true;
}

}  // namespace hawk::jit
