// Eight bytes of text as one integer, the first byte lowest, so that they can be tested at once.
#pragma once

#include <array>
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

// The first `count` bytes, at most eight, and then zeros.
inline std::uint64_t load_bytes(const char* from, std::size_t count) {
  const auto part = [&](std::size_t at, std::size_t size) {
    std::uint64_t bytes = 0;
    std::memcpy(&bytes, from + at, size);
    return bytes << 8 * at;
  };
  if (count >= 4) return part(0, 4) | part(count - 4, 4);
  return count == 0 ? 0 : part(0, 1) | part(count / 2, 1) | part(count - 1, 1);
}

// Sixteen bytes, for the vectors that every processor has: no level needs to be chosen.
using Sixteen [[gnu::vector_size(16)]] = std::uint8_t;

inline Sixteen load_sixteen(const char* from) {
  Sixteen bytes;
  std::memcpy(&bytes, from, sizeof bytes);
  return bytes;
}

template <typename Vector>
std::array<std::uint64_t, 2> words_of(Vector bytes) {
  return std::bit_cast<std::array<std::uint64_t, 2>>(bytes);
}

// The index of the first byte that is not zero, or 8.
constexpr std::size_t first_marked_byte(std::uint64_t marks) {
  return static_cast<std::size_t>(std::countr_zero(marks)) / 8;
}

}  // namespace hawk::text
