// Text to number.
//
// Digits alone make an integer if they fit in 64 bits; anything else is the nearest double, and
// so is "-0", to keep its sign. Most numbers in data are short and plain ("27", "-123.45"). Those
// are read inline, and exactly: at most 15 digits and a power of ten are both exact as doubles,
// so one division rounds correctly.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "text/word.hpp"

namespace hawk::text {

// Fits in two registers.
struct Number {
  bool is_integer = true;
  std::uint64_t bits = 0;

  static constexpr Number of(std::int64_t value) {
    return {true, std::bit_cast<std::uint64_t>(value)};
  }
  static constexpr Number of(double value) { return {false, std::bit_cast<std::uint64_t>(value)}; }

  // The first needs is_integer, the second its opposite.
  [[nodiscard]] constexpr std::int64_t integer() const { return std::bit_cast<std::int64_t>(bits); }
  [[nodiscard]] constexpr double real() const { return std::bit_cast<double>(bits); }

  [[nodiscard]] constexpr double to_double() const {
    return is_integer ? static_cast<double>(integer()) : real();
  }

  // The same type and the same bits.
  constexpr bool operator==(const Number&) const = default;
};

// The functions named *_padded may read this many bytes from the start of a text of any size.
inline constexpr std::size_t number_padding = word_size;

namespace detail {

inline constexpr std::size_t max_short_size = 16;
inline constexpr double exact_powers_of_ten[max_short_size] = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

// Above 9 for any other byte.
constexpr unsigned digit_value(char byte) { return static_cast<unsigned char>(byte) - 0x30U; }

// Blanks, signs and the point all come before the digits in ASCII; letters come after.
constexpr bool may_start_number(char byte) { return static_cast<unsigned char>(byte) <= '9'; }

inline Number signed_integer(std::uint64_t digits, bool negative) {
  if (digits == 0 && negative) [[unlikely]] {
    return Number::of(-0.0);
  }
  return {true, negative ? 0 - digits : digits};
}

inline Number signed_decimal(std::uint64_t digits, std::size_t decimals, bool negative) {
  const auto scaled = static_cast<double>(static_cast<std::int64_t>(digits));
  const auto magnitude = std::bit_cast<std::uint64_t>(scaled / exact_powers_of_ten[decimals]);
  return {false, magnitude | static_cast<std::uint64_t>(negative) << 63};
}

// Reads a text that is nothing but a short, plain number.
inline bool parse_short(std::string_view text, Number& number) {
  if (text.size() - 1 >= max_short_size) return false;
  const char* end = text.data() + text.size();
  const bool negative = text[0] == '-';
  const char* first = text.data() + negative;
  const char* at = first;
  std::uint64_t digits = 0;
  for (; at != end && digit_value(*at) <= 9; ++at) digits = digits * 10 + digit_value(*at);
  if (at == first) return false;
  if (at == end) {
    number = signed_integer(digits, negative);
    return true;
  }
  if (*at++ != '.') return false;
  const auto decimals = static_cast<std::size_t>(end - at);
  for (; at != end && digit_value(*at) <= 9; ++at) digits = digits * 10 + digit_value(*at);
  if (at != end) return false;
  number = signed_decimal(digits, decimals, negative);
  return true;
}

// The number spelled by eight bytes of 0 to 9: pairs, then fours, then all.
constexpr std::uint64_t combine_digits(std::uint64_t word) {
  word = (word * (1 + (10 << 8)) >> 8) & 0x00FF00FF00FF00FFU;
  word = (word * (1 + (100 << 16)) >> 16) & 0x0000FFFF0000FFFFU;
  return word * (1 + (std::uint64_t{10000} << 32)) >> 32;
}

// The high bit of each byte above 9. A carry can mark a digit too, but only after a byte that is
// not ASCII, and then the text is refused anyway.
constexpr std::uint64_t mark_non_digits(std::uint64_t word) {
  return ((word + repeat_byte(0x7F - 9)) | word) & high_bits;
}

std::optional<Number> parse_any_whole(std::string_view text);

}  // namespace detail

// Reads a text of one to eight bytes that is nothing but a plain number, without a loop. Shifting
// the text to the top of the word drops what lies past its end and brings in leading zeros.
[[gnu::always_inline]] inline bool parse_word_padded(std::string_view text, Number& number) {
  if (text.size() - 1 >= word_size) return false;
  const std::size_t shift = 64 - 8 * text.size();
  std::uint64_t word = (load_word(text.data()) ^ repeat_byte('0')) << shift;
  if (detail::mark_non_digits(word) == 0) {
    number = {true, detail::combine_digits(word)};
    return true;
  }
  const bool negative = text[0] == '-';
  word ^= static_cast<std::uint64_t>(negative) * ('-' ^ '0') << shift;
  const std::uint64_t marks = detail::mark_non_digits(word);
  if (marks == 0) {
    number = detail::signed_integer(detail::combine_digits(word), true);
    return text.size() > 1;
  }
  // There must be one marked byte, a point. The digits before it move up to close the gap.
  const std::uint64_t point = marks >> 7;
  word ^= point * ('.' ^ '0');
  if (((marks & (marks - 1)) | (word & point * 0xFF)) != 0 || text.size() - negative < 2) {
    return false;
  }
  const std::uint64_t whole = word & (point - 1);
  number = detail::signed_decimal(detail::combine_digits((word ^ whole) | whole << 8),
                                  7 - first_marked_byte(marks), negative);
  return true;
}

// parse_prefix, for a text that a quick reader has already refused.
Number parse_any_prefix(std::string_view text);

// The decimal number that `text` starts with, after blanks, or 0. Infinity and NaN are read only
// from "+inf", "-inf", "+nan" and "-nan", in either case, with nothing but blanks around them.
inline Number parse_prefix(std::string_view text) {
  Number number;
  return detail::parse_short(text, number) ? number : parse_any_prefix(text);
}

// The same, but only if `text` holds nothing except the number and blanks around it.
inline std::optional<Number> parse_whole(std::string_view text) {
  if (text.empty() || !detail::may_start_number(text[0])) return std::nullopt;
  Number number;
  if (detail::parse_short(text, number)) return number;
  return detail::parse_any_whole(text);
}

[[gnu::always_inline]] inline Number parse_prefix_padded(std::string_view text) {
  Number number;
  return parse_word_padded(text, number) ? number : parse_any_prefix(text);
}

[[gnu::always_inline]] inline std::optional<Number> parse_whole_padded(std::string_view text) {
  if (!detail::may_start_number(*text.data())) return std::nullopt;
  Number number;
  if (parse_word_padded(text, number)) return number;
  return detail::parse_any_whole(text);
}

// The integer that prints as exactly `text`: no plus sign, leading zero, blank or "-0".
inline std::optional<std::int64_t> parse_canonical_integer(std::string_view text) {
  if (text.empty() || !detail::may_start_number(text[0])) return std::nullopt;
  const bool negative = text[0] == '-';
  const std::string_view digits = text.substr(negative);
  // Nineteen digits cannot overflow 64 unsigned bits.
  if (digits.size() - 1 >= 19 || (digits[0] == '0' && text.size() > 1)) return std::nullopt;
  std::uint64_t magnitude = 0;
  for (const char byte : digits) {
    if (detail::digit_value(byte) > 9) return std::nullopt;
    magnitude = magnitude * 10 + detail::digit_value(byte);
  }
  if (magnitude - negative > std::uint64_t{INT64_MAX}) return std::nullopt;
  return static_cast<std::int64_t>(negative ? 0 - magnitude : magnitude);
}

// Hawk's str::tonum: blanks, a sign, then digits in `radix`, 2 to 36. With radix 0 a prefix of
// 0x, 0b, 0o or 0 chooses it. Only decimal numbers have a fraction or an exponent. Any other
// radix gives 0.
Number parse_in_radix(std::string_view text, std::int64_t radix);

// gawk's strtonum: hexadecimal or octal if the very first bytes say so, otherwise parse_prefix.
Number parse_c_prefix(std::string_view text);

// gawk's --non-decimal-data: the same after blanks. With `whole`, only blanks may follow.
std::optional<Number> parse_non_decimal(std::string_view text, bool whole);

}  // namespace hawk::text
