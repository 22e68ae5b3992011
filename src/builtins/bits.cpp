// gawk's bit functions and strtonum.
#include <bit>
#include <functional>
#include <optional>

#include "builtins/tables.hpp"
#include "ops/arithmetic.hpp"
#include "ops/convert.hpp"

namespace hawk::builtins {
namespace {

template <typename Combine>
Value combine(NativeCall& call) {
  std::int64_t bits = ops::to_bits(call.context, call[0]);
  for (const Value& next : call.arguments().subspan(1)) {
    bits = Combine()(bits, ops::to_bits(call.context, next));
  }
  return Value::integer(bits);
}

Value lshift(NativeCall& call) {
  return Value::integer(
      ops::shift_left(ops::to_bits(call.context, call[0]), ops::to_integer(call.context, call[1])));
}

Value rshift(NativeCall& call) {
  const std::int64_t bits = ops::to_bits(call.context, call[0]);
  const std::int64_t count = ops::to_integer(call.context, call[1]);
  // The top bit of a number from 2^63 on is not a sign.
  if (bits < 0 && count > 0 && ops::to_double(call.context, call[0]) > 0) {
    return Value::count(count > 63 ? 0 : static_cast<std::uint64_t>(bits) >> count);
  }
  return Value::integer(ops::shift_right(bits, count));
}

// gawk keeps the 53 bits that a double holds, starting from the lowest one that is set.
Value complement(NativeCall& call) {
  const auto bits = ~static_cast<std::uint64_t>(ops::to_bits(call.context, call[0]));
  const int zeros = std::countr_zero(bits | std::uint64_t{1} << 11);
  const std::uint64_t kept = bits & ((std::uint64_t{1} << 53) - 1) << zeros;
  return kept <= INT64_MAX ? Value::count(kept) : Value::real(static_cast<double>(kept));
}

// Input that looks like a decimal number is that number, as in gawk: a field 010 is ten.
Value strtonum(NativeCall& call) {
  if (!call[0].is_text()) return ops::from_number(ops::to_number(call.context, call[0]));
  const std::optional<ops::Number> number = ops::numeric_value(call.context, call[0]);
  return ops::from_number(number ? *number : text::parse_c_prefix(call[0].text()));
}

constexpr Native bits_natives[] = {
    {"and", 2, any_number, combine<std::bit_and<>>},
    {"or", 2, any_number, combine<std::bit_or<>>},
    {"xor", 2, any_number, combine<std::bit_xor<>>},
    {"lshift", 2, 2, lshift},
    {"rshift", 2, 2, rshift},
    {"compl", 1, 1, complement},
    {"strtonum", 1, 1, strtonum},
};

}  // namespace

constinit const Module bit_functions{"", bits_natives};

}  // namespace hawk::builtins
