#include "ops/compare.hpp"

#include "ops/convert.hpp"
#include "text/unicode.hpp"
#include "value/container.hpp"

namespace hawk::ops {
namespace {

// Text that never compares as a number.
bool is_plain_text(const Value& value) { return value.is_text() && value.kind() != Kind::Input; }

[[gnu::always_inline]] inline std::optional<Number> number_beside(const Context& context,
                                                                  const Value& value,
                                                                  const Value& other) {
  if (value.is_number()) return Number{value.is_integer(), value.body()};
  if (value.kind() == Kind::Input && context.numeric_input && context.blanks_before_numbers &&
      !context.other_notation) {
    return spelled_number(value);
  }
  if (context.numeric_strings && value.is_text() && other.is_number()) return spelled_number(value);
  return numeric_value(context, value);
}

// A container has an order against nil, and none against a bool or a function. Against anything
// else the answer is left to the conversions, which refuse it.
[[gnu::noinline]] std::optional<std::partial_ordering> compare_container(const Context& context,
                                                                         const Value& left,
                                                                         const Value& right) {
  if (context.posix || context.fawk) return std::nullopt;
  if (left.is_undecided()) return compare(context, left.settled(), right);
  if (right.is_undecided()) return compare(context, left, right.settled());
  const Kind other = (left.is_container() ? right : left).kind();
  if (other == Kind::Bool || other == Kind::Function) return std::partial_ordering::unordered;
  if (other != Kind::Nil) return std::nullopt;
  const auto size = [](const Value& value) {
    return value.is_nil() ? 0 : value.container().size();
  };
  return size(left) <=> size(right);
}

// Whether one is a key of an all-integer map, and the other a number or input that looks like one.
bool is_key_beside_number(const Context& context, const Value& key, const Value& other) {
  return key.is_integer_key() &&
         (other.is_number() || (other.kind() == Kind::Input && numeric_value(context, other)));
}

}  // namespace

std::partial_ordering compare_numbers(Number left, Number right) {
  if (left.is_integer && right.is_integer) return left.integer() <=> right.integer();
  const std::partial_ordering rounded = left.to_double() <=> right.to_double();
  if (rounded != 0 || left.is_integer == right.is_integer) return rounded;
  // The float is whole, but the integer may have been rounded on its way there.
  const auto exact = [](Number number) {
    return number.is_integer ? __int128_t{number.integer()}
                             : static_cast<__int128_t>(number.real());
  };
  return exact(left) <=> exact(right);
}

std::partial_ordering compare_texts(const Context& context, const Value& left, const Value& right) {
  if (context.ignore_case) {
    return text::compare_ignoring_case(left.text(), right.text(), context.encoding_of(left)) <=> 0;
  }
  return left.text().compare(right.text()) <=> 0;
}

std::partial_ordering compare(const Context& context, const Value& left, const Value& right) {
  if (context.fawk && (left.is_nil() || right.is_nil())) return std::partial_ordering::unordered;
  if (left.refers_to_container() || right.refers_to_container()) [[unlikely]] {
    if (const auto order = compare_container(context, left, right)) return *order;
  }
  if (context.numeric_strings || (!is_plain_text(left) && !is_plain_text(right))) {
    if (const std::optional<Number> first = number_beside(context, left, right)) {
      if (const std::optional<Number> second = number_beside(context, right, left)) {
        return compare_numbers(*first, *second);
      }
      if (context.cells != nullptr) context.cells->misused(right, true);
    } else if (context.cells != nullptr && number_beside(context, right, left)) {
      context.cells->misused(left, true);
    }
  } else if (is_key_beside_number(context, left, right) ||
             is_key_beside_number(context, right, left)) {
    return compare_numbers(to_number(context, left), to_number(context, right));
  }
  return compare_texts(context, *AsText(context, left), *AsText(context, right));
}

bool equal(const Context& context, const Value& left, const Value& right) {
  if (left.is_text() && right.is_text() && !context.ignore_case &&
      (left.kind() != Kind::Input || right.kind() != Kind::Input)) {
    return left.text() == right.text();
  }
  if (context.fawk && left.is_nil() && right.is_nil()) return true;
  return compare(context, left, right) == 0;
}

bool identical(const Context& context, const Value& left, const Value& right) {
  if (left.is_undecided()) return identical(context, left.settled(), right);
  if (right.is_undecided()) return identical(context, left, right.settled());
  if (type_name(left) != type_name(right)) return false;
  if (left.is_text()) return compare_texts(context, left, right) == 0;
  if (left.is_float()) return left.as_float() == right.as_float();
  return left.is_nil() || left.body() == right.body();
}

}  // namespace hawk::ops
