// Hash functions for keys. The high bits of a result are the best.
#pragma once

#include <cstdint>
#include <string_view>

namespace hawk::value {

// Both words must already be mixed with a seed.
inline std::uint64_t hash_words(std::uint64_t first, std::uint64_t second) {
  const __uint128_t product = static_cast<__uint128_t>(first) * second;
  const auto folded =
      static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
  return folded * 0x9e3779b97f4a7c15;
}

std::uint64_t hash_text(std::string_view text, std::uint64_t seed);

}  // namespace hawk::value
