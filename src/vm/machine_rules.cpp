#include "vm/machine_rules.hpp"

#include <string>

#include "hawk/compiler/ast.hpp"
#include "ops/fault.hpp"
#include "value/array.hpp"

namespace hawk::vm::rules {

void copy_slowly(value::Heap& heap, Value& target, const Value& source) {
  target = source.owned(heap);
}

void append(Context& context, Value& text, const Value& more) {
  text = text.size() + more.size() <= Value::inline_capacity
             ? ops::concat(context, text, more)
             : Value::appended(context.heap, text, more.text(), ops::derived_kind(text), true);
}

void lend(value::Heap& heap, Value& target, Value& source) {
  if (source.is_nil()) {
    const bool used = source.is_unassigned();
    source = Value::undecided(heap);
    if (used) source.mark_used();
  }
  target = source;
}

void lend_element(Context& context, Value& target, Value& holder, Key key) {
  if (holder.kind() == Kind::Array && ops::read_element(context, holder, key) == nullptr) {
    target.reset();
  } else {
    lend(context.heap, target, rules::element(context, holder, key));
  }
}

void refuse_container(const Context& context, const Value& value) {
  if (value.is_container() || (value.is_undecided() && value.settled().is_container())) {
    throw ops::Fault(std::string(context.gawk ? "in the gawk dialect" : "with flexmap off") +
                     ", an array cannot be assigned, replaced or returned");
  }
}

Number rare_arithmetic(const Context& context, std::uint16_t op, const Value& x, const Value& y) {
  using compiler::Operator;
  const auto which = static_cast<Operator>(op);
  if (which == Operator::Power) return ops::power(context, x, y);
  if (which == Operator::IntegerDivide) return ops::divide_whole(context, x, y);
  const std::int64_t left = ops::to_bits(context, x);
  const std::int64_t right = ops::to_bits(context, y);
  // The top bit of a number from 2^63 on is not a sign.
  const auto combined = [&](std::int64_t bits) {
    const bool is_signed =
        bits >= 0 || ops::to_double(context, x) < 0 || ops::to_double(context, y) < 0;
    return is_signed ? Number::of(bits) : ops::unsigned_bits(bits);
  };
  switch (which) {
    case Operator::BitAnd: return combined(left & right);
    case Operator::BitOr: return combined(left | right);
    case Operator::BitXor: return combined(left ^ right);
    case Operator::ShiftLeft: return Number::of(ops::shift_left(left, right));
    default: return Number::of(ops::shift_right(left, right));
  }
}

Value reference(value::Heap& heap, std::initializer_list<Value> parts) {
  Value result = value::Array::make(heap);
  for (const Value& part : parts) value::Array::of(result).push(part);
  return result;
}

}  // namespace hawk::vm::rules
