// UTF-8 that accepts any bytes.
//
// A byte that is not part of a valid shortest-form sequence is a character of its own, a "stray
// byte", whose code lies above Unicode. So every text splits into characters in exactly one way,
// and decoding then encoding gives the same bytes back. Nothing here reads outside its text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "text/word.hpp"

namespace hawk::text {

// What counts as one character.
enum class Encoding : std::uint8_t { Bytes, Utf8 };

inline constexpr char32_t max_code_point = 0x10FFFF;
inline constexpr std::size_t max_encoded_size = 4;

// The stray byte b has the code stray_byte_base + b.
inline constexpr char32_t stray_byte_base = max_code_point + 1;

constexpr bool is_stray_byte(char32_t code) { return code >= stray_byte_base; }
constexpr bool is_surrogate(char32_t code) { return code >= 0xD800 && code <= 0xDFFF; }
constexpr bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }

struct Decoded {
  char32_t code;
  std::uint32_t size;
};

// The character that starts at `at`, which must be before `end`.
constexpr Decoded decode(const char* at, const char* end) {
  const char32_t lead = static_cast<unsigned char>(*at);
  if (lead < 0x80) [[likely]] {
    return {lead, 1};
  }
  const auto continues = [&](int index) { return index < end - at && is_continuation(at[index]); };
  const auto bits = [&](int index) { return static_cast<char32_t>(at[index] & 0x3F); };
  if (lead < 0xE0) {
    if (lead >= 0xC2 && continues(1)) return {(lead & 0x1F) << 6 | bits(1), 2};
  } else if (lead < 0xF0) {
    if (continues(2) && continues(1)) {
      const char32_t code = (lead & 0x0F) << 12 | bits(1) << 6 | bits(2);
      if (code >= 0x800 && !is_surrogate(code)) return {code, 3};
    }
  } else if (continues(3) && continues(2) && continues(1)) {
    const char32_t code = (lead & 0x0F) << 18 | bits(1) << 12 | bits(2) << 6 | bits(3);
    if (code >= 0x10000 && code <= max_code_point) return {code, 4};
  }
  return {stray_byte_base + lead, 1};
}

// The first character of a text that is not empty.
constexpr Decoded decode(std::string_view text) {
  return decode(text.data(), text.data() + text.size());
}

// Writes a code point or a stray byte, at most max_encoded_size bytes, and returns their end.
constexpr char* encode(char* to, char32_t code) {
  if (code < 0x80 || is_stray_byte(code)) {
    *to++ = static_cast<char>(code);
    return to;
  }
  const int continuations = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  *to++ = static_cast<char>(0xFF80U >> continuations | code >> (6 * continuations));
  for (int shift = 6 * (continuations - 1); shift >= 0; shift -= 6) {
    *to++ = static_cast<char>(0x80 | (code >> shift & 0x3F));
  }
  return to;
}

// The first byte from `at` on that is not ASCII, or `end`.
inline const char* skip_ascii(const char* at, const char* end) {
  for (; end - at >= 8; at += 8) {
    if (const std::uint64_t marks = load_word(at) & high_bits) return at + first_marked_byte(marks);
  }
  while (at != end && static_cast<unsigned char>(*at) < 0x80) ++at;
  return at;
}

inline bool is_ascii(std::string_view text) {
  const char* at = text.data();
  const std::size_t size = text.size();
  if (size < 4) return size == 0 || ((at[0] | at[size / 2] | at[size - 1]) & 0x80) == 0;
  if (size < 8) {
    std::uint32_t head = 0;
    std::uint32_t tail = 0;
    std::memcpy(&head, at, 4);
    std::memcpy(&tail, at + size - 4, 4);
    return ((head | tail) & high_bits) == 0;
  }
  const char* last = at + size - 8;
  for (; last - at >= 32; at += 32) {
    const std::uint64_t block =
        load_word(at) | load_word(at + 8) | load_word(at + 16) | load_word(at + 24);
    if ((block & high_bits) != 0) return false;
  }
  std::uint64_t seen = load_word(last);
  for (; at < last; at += 8) seen |= load_word(at);
  return (seen & high_bits) == 0;
}

std::size_t count_wide_characters(std::string_view text);

inline std::size_t count_characters(std::string_view text) {
  return is_ascii(text) ? text.size() : count_wide_characters(text);
}

const char* advance_far(const char* at, const char* end, std::size_t count);

// The position `count` characters after `at`, or `end` if there are fewer.
inline const char* advance(const char* at, const char* end, std::size_t count) {
  if (count >= word_size) return advance_far(at, end, count);
  for (; count != 0 && at != end; --count) at += decode(at, end).size;
  return at;
}

// Whether a character starts or ends at `offset`.
constexpr bool is_character_boundary(std::string_view text, std::size_t offset) {
  if (offset == text.size() || !is_continuation(text[offset])) return true;
  for (std::size_t back = 1; back < max_encoded_size && back <= offset; ++back) {
    if (decode(text.substr(offset - back)).size > back) return false;
  }
  return true;
}

// The start of the character before `at`, which must be a character boundary after `begin`.
constexpr const char* step_back(const char* begin, const char* at) {
  const char* lead = at - 1;
  while (lead != begin && at - lead < 4 && is_continuation(*lead)) --lead;
  return lead + decode(lead, at).size == at ? lead : at - 1;
}

}  // namespace hawk::text
