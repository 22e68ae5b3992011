// Character classes and letter case, whatever the locale of the process.
//
// ASCII is answered here. The rest comes from the C library's "C.UTF-8" locale, which is loaded
// when first needed; on a system without it, no other character has a class or a case. Neither
// has a stray byte. With Encoding::Bytes only ASCII letters have a case.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "support/buffer.hpp"
#include "text/utf8.hpp"
#include "text/word.hpp"

namespace hawk::text {

enum class CharClass : std::uint8_t {
  Alnum,
  Alpha,
  Blank,
  Cntrl,
  Digit,
  Graph,
  Lower,
  Print,
  Punct,
  Space,
  Upper,
  Xdigit,
};

// The class that POSIX calls `name`, such as "alpha".
std::optional<CharClass> find_class(std::string_view name);

namespace detail {

constexpr std::uint16_t classes_of_ascii(char32_t c) {
  const auto bit = [](CharClass which, bool member) {
    return member ? 1 << static_cast<int>(which) : 0;
  };
  const bool upper = c >= 'A' && c <= 'Z';
  const bool lower = c >= 'a' && c <= 'z';
  const bool digit = c >= '0' && c <= '9';
  const bool alnum = upper || lower || digit;
  const bool print = c >= ' ' && c <= '~';
  using enum CharClass;
  return static_cast<std::uint16_t>(
      bit(Alnum, alnum) | bit(Alpha, upper || lower) | bit(Blank, c == ' ' || c == '\t') |
      bit(Cntrl, !print) | bit(Digit, digit) | bit(Graph, print && c != ' ') | bit(Lower, lower) |
      bit(Print, print) | bit(Punct, print && c != ' ' && !alnum) |
      bit(Space, c == ' ' || (c >= '\t' && c <= '\r')) | bit(Upper, upper) |
      bit(Xdigit, digit || (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F')));
}

inline constexpr auto ascii_classes = [] {
  std::array<std::uint16_t, 0x80> table{};
  for (char32_t c = 0; c < table.size(); ++c) table[c] = classes_of_ascii(c);
  return table;
}();

bool is_in_class_beyond_ascii(char32_t code, CharClass which);
char32_t to_upper_beyond_ascii(char32_t code);
char32_t to_lower_beyond_ascii(char32_t code);

// Flips the case bit of each byte in first..last.
constexpr std::uint64_t flip_case(std::uint64_t word, std::uint8_t first, std::uint8_t last) {
  const std::uint64_t low = word & ~high_bits;
  const std::uint64_t from_first = low + repeat_byte(0x80 - first);
  const std::uint64_t past_last = low + repeat_byte(0x7F - last);
  return word ^ (from_first & ~past_last & ~word & high_bits) >> 2;
}

}  // namespace detail

// False beyond ASCII.
constexpr bool is_in_ascii_class(char32_t code, CharClass which) {
  return code < 0x80 && (detail::ascii_classes[code] >> static_cast<int>(which) & 1) != 0;
}

inline bool is_in_class(char32_t code, CharClass which) {
  return code < 0x80 ? is_in_ascii_class(code, which)
                     : detail::is_in_class_beyond_ascii(code, which);
}

constexpr char32_t to_upper_ascii(char32_t code) { return code - 'a' < 26 ? code - 32 : code; }
constexpr char32_t to_lower_ascii(char32_t code) { return code - 'A' < 26 ? code + 32 : code; }

inline char32_t to_upper(char32_t code) {
  return code < 0x80 ? to_upper_ascii(code) : detail::to_upper_beyond_ascii(code);
}
inline char32_t to_lower(char32_t code) {
  return code < 0x80 ? to_lower_ascii(code) : detail::to_lower_beyond_ascii(code);
}

// Removes the first character of `text`, which must have one, and gives it in lower case if `fold`.
inline char32_t take_character(std::string_view& text, Encoding encoding, bool fold) {
  const auto byte = static_cast<unsigned char>(text[0]);
  if (byte < 0x80 || encoding == Encoding::Bytes) {
    text.remove_prefix(1);
    return fold ? to_lower_ascii(byte) : byte;
  }
  const Decoded character = decode(text);
  text.remove_prefix(character.size);
  return fold ? to_lower(character.code) : character.code;
}

// Map the ASCII letters among eight bytes and leave every other byte alone.
constexpr std::uint64_t to_upper_word(std::uint64_t word) {
  return detail::flip_case(word, 'a', 'z');
}
constexpr std::uint64_t to_lower_word(std::uint64_t word) {
  return detail::flip_case(word, 'A', 'Z');
}

// In UTF-8 the result may be longer or shorter than `text`, which must not point into `out`.
void append_upper(Buffer& out, std::string_view text, Encoding encoding);
void append_lower(Buffer& out, std::string_view text, Encoding encoding);

// Negative, zero or positive, as the lower-case forms compare byte by byte.
int compare_ignoring_case(std::string_view left, std::string_view right, Encoding encoding);

}  // namespace hawk::text
