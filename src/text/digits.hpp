// Number to text.
//
// Each function writes at `to` and returns the end of what it wrote. It may scribble anywhere in
// the room that it asks for, because digits are made and stored eight at a time.
#pragma once

#include <cstddef>
#include <cstdint>

#include "text/word.hpp"

namespace hawk::text {

inline constexpr std::size_t integer_room = 24;
inline constexpr std::size_t whole_room = 320;
constexpr std::size_t fixed_room(int precision) { return whole_room + precision; }
constexpr std::size_t general_room(int precision) { return std::size_t{40} + precision; }

namespace detail {

inline constexpr std::uint64_t eight_digit_limit = 100'000'000;

// The eight digits of `value` as bytes of 0 to 9: halves, then pairs, then digits. The multipliers
// and shifts divide every lane by 100 and by 10.
constexpr std::uint64_t spread_digits(std::uint64_t value) {
  const std::uint64_t high = static_cast<std::uint32_t>(value) / 10000;
  const std::uint64_t halves = high | (value - high * 10000) << 32;
  const std::uint64_t hundreds = (halves * 10486 >> 20) & 0x0000007F0000007FU;
  const std::uint64_t pairs = hundreds | (halves - hundreds * 100) << 16;
  const std::uint64_t tens = (pairs * 103 >> 10) & 0x000F000F000F000FU;
  return tens | (pairs - tens * 10) << 8;
}

char* write_long_unsigned(char* to, std::uint64_t value);

}  // namespace detail

// Needs integer_room.
inline char* write_unsigned(char* to, std::uint64_t value) {
  if (value >= detail::eight_digit_limit) return detail::write_long_unsigned(to, value);
  const std::uint64_t digits = detail::spread_digits(value);
  const std::size_t zeros = first_marked_byte(digits | std::uint64_t{1} << 56);
  store_word(to, (digits | repeat_byte('0')) >> 8 * zeros);
  return to + word_size - zeros;
}

constexpr std::uint64_t magnitude_of(std::int64_t value) {
  const auto bits = static_cast<std::uint64_t>(value);
  return value < 0 ? 0 - bits : bits;
}

// Needs integer_room.
inline char* write_integer(char* to, std::int64_t value) {
  *to = '-';
  return write_unsigned(to + (value < 0), magnitude_of(value));
}

constexpr bool is_in_integer_range(double value) { return value >= -0x1p63 && value < 0x1p63; }

// Whether write_whole applies rather than a format: there is no fraction, or no finite value.
constexpr bool prints_as_whole(double value) {
  return !is_in_integer_range(value) ||
         static_cast<double>(static_cast<std::int64_t>(value)) == value;
}

// Every digit of the whole part, or "+inf", "-inf", "+nan" or "-nan". Needs whole_room.
char* write_whole(char* to, double value);

// "%.*f" of a finite value. Needs fixed_room(precision).
char* write_fixed(char* to, double value, int precision);

// "%.*g" of a finite value. Needs general_room(precision).
char* write_general(char* to, double value, int precision = 6);

}  // namespace hawk::text
