// A double is an integer times a power of two. For everyday magnitudes its product with a power
// of ten fits in 128 bits, so decimals can be rounded exactly, ties to even as the C library does,
// with one multiplication and one shift. Everything else goes to std::to_chars.
#include "text/digits.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>

namespace hawk::text {
namespace {

using detail::eight_digit_limit;

constexpr int max_fast_decimals = 19;
constexpr int max_fast_significant = 15;

constexpr auto powers_of_ten = [] {
  std::array<std::uint64_t, max_fast_decimals + 1> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = powers[i - 1] * 10;
  return powers;
}();

// The range in which %g needs no exponent. The four fractions all round up as doubles, so
// comparing with them is comparing with the true powers.
constexpr int min_plain_exponent = -4;
constexpr double decades[] = {1e-4, 1e-3, 1e-2, 1e-1, 1e0,  1e1,  1e2,  1e3,  1e4,  1e5,
                              1e6,  1e7,  1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

constexpr double decade(int exponent) { return decades[exponent - min_plain_exponent]; }

// Exactly `count` digits, one to eight.
char* write_word_of_digits(char* to, std::uint64_t value, int count) {
  store_word(to, (detail::spread_digits(value) | repeat_byte('0')) >> 8 * (8 - count));
  return to + count;
}

// Exactly `count` digits, at least one.
char* write_padded_digits(char* to, std::uint64_t value, int count) {
  if (count <= 8) return write_word_of_digits(to, value, count);
  to = write_padded_digits(to, value / eight_digit_limit, count - 8);
  return write_word_of_digits(to, value % eight_digit_limit, 8);
}

struct Rounded {
  std::uint64_t whole;
  std::uint64_t fraction;
};

// Zero, and whatever has its binary point 1 to 127 bits from the end of its mantissa.
bool can_round(double magnitude) {
  return magnitude < 0x1p52 && (magnitude >= 0x1p-75 || magnitude == 0);
}

Rounded round_to_decimals(double magnitude, int decimals) {
  using Wide = unsigned __int128;
  if (magnitude == 0) return {0, 0};
  constexpr std::uint64_t hidden_bit = std::uint64_t{1} << 52;
  const auto bits = std::bit_cast<std::uint64_t>(magnitude);
  const int shift = 1075 - static_cast<int>(bits >> 52);
  const std::uint64_t unit = powers_of_ten[decimals];
  const Wide product = Wide{(bits & (hidden_bit - 1)) | hidden_bit} * unit;

  constexpr Wide half = Wide{1} << 127;
  const Wide remainder = product << (128 - shift);
  const auto scaled = static_cast<std::uint64_t>(product >> shift);
  const bool round_up = (remainder | (scaled & 1)) > half;
  // `scaled` may have lost high bits, but the difference is right all the same.
  const auto whole = static_cast<std::uint64_t>(static_cast<std::int64_t>(magnitude));
  const std::uint64_t fraction = scaled - whole * unit + round_up;
  return fraction == unit ? Rounded{whole + 1, 0} : Rounded{whole, fraction};
}

char* write_sign(char* to, double value) {
  *to = '-';
  return to + std::signbit(value);
}

// floor(log10(magnitude)) within the table of decades.
int decimal_exponent(double magnitude) {
  const int binary = static_cast<int>(std::bit_cast<std::uint64_t>(magnitude) >> 52) - 1023;
  const int estimate = binary * 1233 >> 12;  // 1233 / 4096 is log10(2)
  return estimate + (magnitude >= decade(estimate + 1));
}

}  // namespace

char* detail::write_long_unsigned(char* to, std::uint64_t value) {
  to = write_unsigned(to, value / eight_digit_limit);
  return write_word_of_digits(to, value % eight_digit_limit, 8);
}

char* write_whole(char* to, double value) {
  if (is_in_integer_range(value)) return write_integer(to, static_cast<std::int64_t>(value));
  if (std::isfinite(value)) return write_fixed(to, value, 0);
  *to++ = std::signbit(value) ? '-' : '+';
  return std::copy_n(std::isinf(value) ? "inf" : "nan", 3, to);
}

char* write_fixed(char* to, double value, int precision) {
  const double magnitude = std::fabs(value);
  if (precision > max_fast_decimals || !can_round(magnitude)) {
    return std::to_chars(to, to + fixed_room(precision), value, std::chars_format::fixed, precision)
        .ptr;
  }
  const Rounded rounded = round_to_decimals(magnitude, precision);
  to = write_unsigned(write_sign(to, value), rounded.whole);
  if (precision == 0) return to;
  *to++ = '.';
  return write_padded_digits(to, rounded.fraction, precision);
}

char* write_general(char* to, double value, int precision) {
  precision = std::max(precision, 1);
  const double magnitude = std::fabs(value);
  // The upper bound leaves out what might round up to a number that needs an exponent.
  if (precision > max_fast_significant || magnitude < decade(min_plain_exponent) ||
      magnitude > decade(precision) - 1) {
    return std::to_chars(to, to + general_room(precision), value, std::chars_format::general,
                         precision)
        .ptr;
  }
  const int decimals = precision - 1 - decimal_exponent(magnitude);
  const Rounded rounded = round_to_decimals(magnitude, decimals);
  to = write_unsigned(write_sign(to, value), rounded.whole);
  if (rounded.fraction == 0) return to;
  *to++ = '.';
  to = write_padded_digits(to, rounded.fraction, decimals);
  while (to[-1] == '0') --to;
  return to;
}

}  // namespace hawk::text
