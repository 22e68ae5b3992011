// The classes of bytes that program text is made of. None depends on the locale.
#pragma once

#include <cstddef>
#include <string_view>

namespace hawk::compiler {

constexpr bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }

constexpr bool is_name_start(char byte) {
  return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || byte == '_';
}

struct ByteSet {
  bool holds[256];
};

inline constexpr ByteSet name_bytes = [] {
  ByteSet set{};
  for (char byte = '0'; byte <= 'z'; ++byte) {
    set.holds[static_cast<unsigned char>(byte)] = is_name_start(byte) || is_digit(byte);
  }
  return set;
}();

constexpr bool is_name_part(char byte) {
  return name_bytes.holds[static_cast<unsigned char>(byte)];
}

constexpr bool is_one_of(char byte, std::string_view bytes) {
  std::size_t index = 0;
  while (index < bytes.size() && bytes[index] != byte) ++index;
  return index < bytes.size();
}

constexpr char to_lower(char byte) {
  return byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte - 'A' + 'a') : byte;
}

// The worth of a hexadecimal digit; 16 for any other byte, so `< radix` tests for a digit.
constexpr unsigned digit_value(char byte) {
  if (is_digit(byte)) return static_cast<unsigned>(byte - '0');
  const char letter = to_lower(byte);
  return letter >= 'a' && letter <= 'f' ? static_cast<unsigned>(letter - 'a' + 10) : 16;
}

// Like text.find(wanted, from), which under sanitizers g++ cannot evaluate on a literal's text.
constexpr std::size_t find_in(std::string_view text, std::string_view wanted,
                              std::size_t from = 0) {
  const char* bytes = text.data();
  const char first = wanted[0];
  for (const std::size_t size = text.size(); from < size; ++from) {
    if (bytes[from] == first && text.substr(from).starts_with(wanted)) return from;
  }
  return std::string_view::npos;
}

// The size of the UTF-8 sequence that starts the non-empty `text`. A stray byte counts as one.
constexpr std::size_t first_character_size(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0xC2 || lead > 0xF4) return 1;
  const std::size_t size = 2U + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
  if (size > text.size()) return 1;
  for (std::size_t i = 1; i < size; ++i) {
    if ((static_cast<unsigned char>(text[i]) & 0xC0U) != 0x80) return 1;
  }
  return size;
}

}  // namespace hawk::compiler
