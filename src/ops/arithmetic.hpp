// Arithmetic. Integers stay exact, and continue as floats where they would overflow.
#pragma once

#include <cmath>
#include <cstdint>

#include "ops/context.hpp"
#include "text/number.hpp"

namespace hawk::ops {

using text::Number;

Number add(const Context& context, const Value& left, const Value& right);
Number subtract(const Context& context, const Value& left, const Value& right);
Number multiply(const Context& context, const Value& left, const Value& right);
Number divide(const Context& context, const Value& left, const Value& right);
Number modulo(const Context& context, const Value& left, const Value& right);
Number divide_whole(const Context& context, const Value& left, const Value& right);
Number power(const Context& context, const Value& left, const Value& right);

Number negate(Number number);
// An integer if it fits in one.
Number truncate(Number number);

// The low 64 bits of the whole part, for the bit operators.
std::int64_t to_bits(const Context& context, const Value& value);
// Bits read without a sign, unless a float would lose some of them.
Number unsigned_bits(std::int64_t bits);
// A negative count shifts the other way; a right shift keeps the sign.
std::int64_t shift_left(std::int64_t bits, std::int64_t count);
std::int64_t shift_right(std::int64_t bits, std::int64_t count);

// Of two NaNs these give the first, as machine code does. A compiler may swap the operands of + and
// *, and the sign of the result would then depend on which code had run.
inline double float_sum(double left, double right) {
  return left + (std::isnan(left) ? left : right);
}
inline double float_product(double left, double right) {
  return left * (std::isnan(left) ? left : right);
}

}  // namespace hawk::ops
