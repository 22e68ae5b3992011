// A set of byte values.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

namespace hawk::regex {

class ByteSet {
 public:
  static constexpr ByteSet of(unsigned byte) { return range(byte, byte); }
  static constexpr ByteSet range(unsigned first, unsigned last) {
    ByteSet set;
    for (unsigned byte = first; byte <= last; ++byte) set.add(byte);
    return set;
  }
  static constexpr ByteSet beyond_ascii() {
    ByteSet set;
    set.words_[2] = set.words_[3] = ~std::uint64_t{0};
    return set;
  }

  constexpr void add(unsigned byte) { words_[byte / 64] |= std::uint64_t{1} << (byte % 64); }

  [[nodiscard]] constexpr bool contains(std::uint8_t byte) const {
    return (words_[byte / 64] >> (byte % 64) & 1) != 0;
  }

  [[nodiscard]] constexpr int size() const {
    int count = 0;
    for (const std::uint64_t word : words_) count += std::popcount(word);
    return count;
  }

  // The bytes that are members when the byte below is not, or the reverse.
  [[nodiscard]] constexpr ByteSet edges() const {
    ByteSet result;
    std::uint64_t carry = 0;
    for (unsigned i = 0; i < 4; ++i) {
      result.words_[i] = words_[i] ^ (words_[i] << 1 | carry);
      carry = words_[i] >> 63;
    }
    return result;
  }

  template <class Visit>
  constexpr void for_each(Visit visit) const {
    for (unsigned i = 0; i < 4; ++i) {
      for (std::uint64_t bits = words_[i]; bits != 0; bits &= bits - 1) {
        visit(i * 64 + static_cast<unsigned>(std::countr_zero(bits)));
      }
    }
  }

  constexpr ByteSet& operator|=(const ByteSet& other) {
    for (unsigned i = 0; i < 4; ++i) words_[i] |= other.words_[i];
    return *this;
  }
  constexpr ByteSet& operator-=(const ByteSet& other) {
    for (unsigned i = 0; i < 4; ++i) words_[i] &= ~other.words_[i];
    return *this;
  }
  constexpr ByteSet operator~() const {
    ByteSet result;
    for (unsigned i = 0; i < 4; ++i) result.words_[i] = ~words_[i];
    return result;
  }
  friend bool operator==(const ByteSet&, const ByteSet&) = default;

 private:
  std::array<std::uint64_t, 4> words_{};
};

// A guess at the share of a text's bytes that are in `set`, from 0 to 1. It only steers the choice
// between searches that give the same answer.
float frequency(const ByteSet& set);

}  // namespace hawk::regex
