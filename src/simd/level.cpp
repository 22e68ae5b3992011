// Finds out what the processor can do.
#include "simd/level.hpp"

#include <array>

#include "os/base/cpu.hpp"

namespace hawk::simd {
namespace {

bool supported(Level level) {
  switch (level) {
    case Level::Scalar: return true;
#ifdef __x86_64__
    case Level::Ssse3: return os::has_ssse3();
    case Level::Avx2: return os::has_avx2();
    case Level::Avx512: return os::has_avx512();
#elif defined(__aarch64__)
    case Level::Neon: return true;
#endif
    default: return false;
  }
}

constexpr std::array slowest_first{Level::Scalar, Level::Neon, Level::Ssse3, Level::Avx2,
                                   Level::Avx512};

}  // namespace

Level best_level() {
  static const Level best = [] {
    Level found = Level::Scalar;
    for (const Level level : slowest_first) {
      if (supported(level)) found = level;
    }
    return found;
  }();
  return best;
}

std::vector<Level> supported_levels() {
  std::vector<Level> levels;
  for (const Level level : slowest_first) {
    if (supported(level)) levels.push_back(level);
  }
  return levels;
}

std::string_view name(Level level) {
  switch (level) {
    case Level::Ssse3: return "ssse3";
    case Level::Avx2: return "avx2";
    case Level::Avx512: return "avx512";
    case Level::Neon: return "neon";
    case Level::Scalar: break;
  }
  return "scalar";
}

}  // namespace hawk::simd
