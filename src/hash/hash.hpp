// Hash functions for keys. The high bits of a result are the best.
//
// Keys may come from an adversary, so every bit that is mixed into them is drawn at random once per
// process, and no script can see a hash or an order that depends on one.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace hawk {

// For hash_words().
const std::array<std::uint64_t, 2>& process_seed();

inline constexpr std::uint64_t hash_multiplier = 0x9e3779b97f4a7c15;

// The JIT writes this out too. Both words must already be mixed with a seed.
inline std::uint64_t hash_words(std::uint64_t first, std::uint64_t second) {
  const __uint128_t product = static_cast<__uint128_t>(first) * second;
  const auto folded =
      static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
  return folded * hash_multiplier;
}

// Differs from process to process.
std::uint64_t hash_key(std::string_view text);

// For the standard library's tables.
struct KeyHash {
  std::size_t operator()(std::string_view text) const { return hash_key(text); }
};

// The same in every process, so not for a table.
std::uint64_t hash_text(std::string_view text, std::uint64_t seed);

}  // namespace hawk
