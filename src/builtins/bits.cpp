// gawk's bit functions and strtonum.
#include <algorithm>
#include <bit>
#include <functional>
#include <optional>
#include <string>

#include "builtins/tables.hpp"
#include "ops/arithmetic.hpp"
#include "ops/convert.hpp"
#include "ops/fault.hpp"

namespace hawk::builtins {
namespace {

std::int64_t bits_of(NativeCall& call, std::size_t index) {
  if (call.context.gawk && ops::to_double(call.context, call[index]) < 0) {
    throw ops::Fault("in the gawk dialect, " + std::string(call.native.name) +
                     " takes no negative number");
  }
  return ops::to_bits(call.context, call[index]);
}

std::int64_t shift_count(NativeCall& call) {
  if (call.context.gawk) bits_of(call, 1);
  return ops::to_integer(call.context, call[1]);
}

// gawk keeps the 53 bits that a double holds, starting from the lowest one that is set.
Value as_gawk_keeps(std::int64_t bits) {
  const auto all = static_cast<std::uint64_t>(bits);
  const int zeros = std::countr_zero(all | std::uint64_t{1} << 11);
  const std::uint64_t kept = all & ((std::uint64_t{1} << 53) - 1) << zeros;
  return ops::from_number(ops::unsigned_bits(static_cast<std::int64_t>(kept)));
}

// The top bit is a sign only where an argument has one.
Value result_of(NativeCall& call, std::int64_t bits) {
  if (call.context.gawk) return as_gawk_keeps(bits);
  const auto negative = [&](const Value& given) { return ops::to_double(call.context, given) < 0; };
  if (bits >= 0 || std::ranges::any_of(call.arguments(), negative)) return Value::integer(bits);
  return ops::from_number(ops::unsigned_bits(bits));
}

template <typename Combine>
Value combine(NativeCall& call) {
  std::int64_t bits = bits_of(call, 0);
  for (std::size_t next = 1; next < call.size(); ++next)
    bits = Combine()(bits, bits_of(call, next));
  return result_of(call, bits);
}

Value lshift(NativeCall& call) {
  return result_of(call, ops::shift_left(bits_of(call, 0), shift_count(call)));
}

Value rshift(NativeCall& call) {
  const std::int64_t bits = bits_of(call, 0);
  const std::int64_t count = shift_count(call);
  if (bits < 0 && count > 0 && ops::to_double(call.context, call[0]) > 0) {
    const std::uint64_t shifted = count > 63 ? 0 : static_cast<std::uint64_t>(bits) >> count;
    return result_of(call, static_cast<std::int64_t>(shifted));
  }
  return result_of(call, ops::shift_right(bits, count));
}

Value complement(NativeCall& call) { return as_gawk_keeps(~bits_of(call, 0)); }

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

constinit const Module bit_functions{"", vm::all_pure<bits_natives>};

}  // namespace hawk::builtins
