// gawk's bit functions and strtonum.
#include <functional>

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

template <std::int64_t (*move)(std::int64_t, std::int64_t)>
Value shift(NativeCall& call) {
  return Value::integer(
      move(ops::to_bits(call.context, call[0]), ops::to_integer(call.context, call[1])));
}

// gawk keeps the 53 bits that a double holds, starting from the lowest one that is set.
Value complement(NativeCall& call) {
  const auto bits = ~static_cast<std::uint64_t>(ops::to_bits(call.context, call[0]));
  const int zeros = std::countr_zero(bits | std::uint64_t{1} << 11);
  const std::uint64_t kept = bits & ((std::uint64_t{1} << 53) - 1) << zeros;
  return kept <= INT64_MAX ? Value::count(kept) : Value::real(static_cast<double>(kept));
}

Value strtonum(NativeCall& call) {
  return ops::from_number(call[0].is_text() ? text::parse_c_prefix(call[0].text())
                                            : ops::to_number(call.context, call[0]));
}

constexpr Native bits_natives[] = {
    {"and", 2, any_number, combine<std::bit_and<>>},
    {"or", 2, any_number, combine<std::bit_or<>>},
    {"xor", 2, any_number, combine<std::bit_xor<>>},
    {"lshift", 2, 2, shift<ops::shift_left>},
    {"rshift", 2, 2, shift<ops::shift_right>},
    {"compl", 1, 1, complement},
    {"strtonum", 1, 1, strtonum},
};

}  // namespace

constinit const Module bit_functions{"", bits_natives};

}  // namespace hawk::builtins
