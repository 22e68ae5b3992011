// The instruction sets that kernels are compiled for, and which of them this processor runs.
//
// Every kernel exists once per level (see per_level.hpp). Its user picks one when it is
// constructed and keeps the function pointer, so a call costs one indirect jump.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace hawk::simd {

enum class Level : std::uint8_t {
  Scalar,
  Ssse3,
  Avx2,
  Avx512,  // with VBMI2: Ice Lake, Zen 4 and later
  Neon,
};

// The fastest level that this processor runs.
[[nodiscard]] Level best_level();

// Every level that this processor runs, Scalar first.
[[nodiscard]] std::vector<Level> supported_levels();

[[nodiscard]] std::string_view name(Level level);

}  // namespace hawk::simd
