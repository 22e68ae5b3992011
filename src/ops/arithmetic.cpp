#include "ops/arithmetic.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>
#include <string>

#include "ops/convert.hpp"
#include "ops/fault.hpp"

namespace hawk::ops {
namespace {

struct Pair {
  Pair(const Context& context, const Value& first, const Value& second)
      : left(to_number(context, first)), right(to_number(context, second)) {}

  [[nodiscard]] bool integers() const { return left.is_integer && right.is_integer; }
  // Dividing by 0 or by -1 can trap.
  [[nodiscard]] bool divisible() const {
    return integers() && right.integer() != 0 && right.integer() != -1;
  }

  void check_divisor(const Context& context, std::string_view where) const {
    if (right.to_double() == 0 && !context.fawk) {
      throw Fault(ErrorCode::DivisionByZero, "division by zero" + std::string(where));
    }
  }

  Number left;
  Number right;
};

bool is_whole(double real) {
  return text::is_in_integer_range(real) && text::prints_as_whole(real);
}

std::optional<std::int64_t> exact_power(std::int64_t base, std::int64_t exponent) {
  std::int64_t result = 1;
  while (true) {
    if ((exponent & 1) != 0 && __builtin_mul_overflow(result, base, &result)) return std::nullopt;
    exponent >>= 1;
    if (exponent == 0) return result;
    if (__builtin_mul_overflow(base, base, &base)) return std::nullopt;
  }
}

}  // namespace

Number add(const Context& context, const Value& left, const Value& right) {
  const Pair both(context, left, right);
  std::int64_t sum = 0;
  if (both.integers() && !__builtin_add_overflow(both.left.integer(), both.right.integer(), &sum)) {
    return Number::of(sum);
  }
  return Number::of(float_sum(both.left.to_double(), both.right.to_double()));
}

Number subtract(const Context& context, const Value& left, const Value& right) {
  const Pair both(context, left, right);
  std::int64_t rest = 0;
  if (both.integers() &&
      !__builtin_sub_overflow(both.left.integer(), both.right.integer(), &rest)) {
    return Number::of(rest);
  }
  return Number::of(both.left.to_double() - both.right.to_double());
}

Number multiply(const Context& context, const Value& left, const Value& right) {
  const Pair both(context, left, right);
  std::int64_t product = 0;
  if (both.integers() &&
      !__builtin_mul_overflow(both.left.integer(), both.right.integer(), &product)) {
    return Number::of(product);
  }
  return Number::of(float_product(both.left.to_double(), both.right.to_double()));
}

Number divide(const Context& context, const Value& left, const Value& right) {
  const Pair both(context, left, right);
  both.check_divisor(context, "");
  if (both.divisible() && both.left.integer() % both.right.integer() == 0) {
    return Number::of(both.left.integer() / both.right.integer());
  }
  if (both.integers() && both.right.integer() == -1) return negate(both.left);
  return Number::of(both.left.to_double() / both.right.to_double());
}

Number modulo(const Context& context, const Value& left, const Value& right) {
  const Pair both(context, left, right);
  both.check_divisor(context, " in %");
  if (both.divisible()) return Number::of(both.left.integer() % both.right.integer());
  if (both.integers() && both.right.integer() == -1) return {};
  const double dividend = both.left.to_double();
  const double divisor = both.right.to_double();
  // fmod takes ten times as long.
  if (divisor > 0 && is_whole(dividend) && is_whole(divisor)) {
    const std::int64_t rest =
        static_cast<std::int64_t>(dividend) % static_cast<std::int64_t>(divisor);
    return Number::of(std::copysign(static_cast<double>(rest), dividend));
  }
  return Number::of(std::fmod(dividend, divisor));
}

Number divide_whole(const Context& context, const Value& left, const Value& right) {
  const Pair both(context, left, right);
  if (both.divisible()) return Number::of(both.left.integer() / both.right.integer());
  return truncate(divide(context, left, right));
}

Number power(const Context& context, const Value& left, const Value& right) {
  const Pair both(context, left, right);
  if (both.integers() && both.right.integer() >= 0) {
    if (const auto exact = exact_power(both.left.integer(), both.right.integer())) {
      return Number::of(*exact);
    }
  }
  const double base = both.left.to_double();
  const double exponent = both.right.to_double();
  return Number::of(exponent == 2 ? base * base : std::pow(base, exponent));
}

Number negate(Number number) {
  if (number.is_integer && number.integer() != INT64_MIN) return Number::of(-number.integer());
  return Number::of(-number.to_double());
}

Number truncate(Number number) {
  if (number.is_integer || !text::is_in_integer_range(number.real())) return number;
  return Number::of(static_cast<std::int64_t>(number.real()));
}

std::int64_t to_bits(const Context& context, const Value& value) {
  const Number number = truncate(to_number(context, value));
  if (number.is_integer) return number.integer();
  if (!std::isfinite(number.real())) return 0;
  const auto low = static_cast<std::uint64_t>(std::fmod(std::fabs(number.real()), 0x1p64));
  return static_cast<std::int64_t>(number.real() < 0 ? 0 - low : low);
}

Number unsigned_bits(std::int64_t bits) {
  const auto all = static_cast<std::uint64_t>(bits);
  constexpr int beyond_float = 64 - 53;
  if (bits >= 0 || std::countr_zero(all) < beyond_float) return Number::of(bits);
  return Number::of(static_cast<double>(all));
}

std::int64_t shift_left(std::int64_t bits, std::int64_t count) {
  if (count < 0) return shift_right(bits, -std::max<std::int64_t>(count, -64));
  return count > 63 ? 0 : static_cast<std::int64_t>(static_cast<std::uint64_t>(bits) << count);
}

std::int64_t shift_right(std::int64_t bits, std::int64_t count) {
  if (count < 0) return shift_left(bits, -std::max<std::int64_t>(count, -64));
  return bits >> std::min<std::int64_t>(count, 63);
}

}  // namespace hawk::ops
