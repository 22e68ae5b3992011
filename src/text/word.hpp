// Eight bytes of text as one integer, the first byte lowest, so that they can be tested at once.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace hawk::text {

static_assert(std::endian::native == std::endian::little);

inline constexpr std::size_t word_size = 8;

constexpr std::uint64_t repeat_byte(std::uint8_t byte) { return 0x0101010101010101U * byte; }

inline constexpr std::uint64_t high_bits = repeat_byte(0x80);

inline std::uint64_t load_word(const char* from) {
  std::uint64_t word = 0;
  std::memcpy(&word, from, word_size);
  return word;
}

inline void store_word(char* to, std::uint64_t word) { std::memcpy(to, &word, word_size); }

// The index of the first byte that is not zero, or 8.
constexpr std::size_t first_marked_byte(std::uint64_t marks) {
  return static_cast<std::size_t>(std::countr_zero(marks)) / 8;
}

}  // namespace hawk::text
