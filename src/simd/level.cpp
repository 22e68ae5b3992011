// Finds out what the processor can do.
//
// cpuid traps to the hypervisor in a virtual machine and takes tens of microseconds, so we read
// the answers that glibc collected while loading the program. They honour GLIBC_TUNABLES too.
#include "simd/level.hpp"

#include <array>

#ifdef __x86_64__
#if __has_include(<sys/platform/x86.h>)
// Before glibc 2.37 the header spells its return type in C only.
#include <stdbool.h>  // NOLINT(modernize-deprecated-headers)
#ifndef _Bool
#define _Bool bool  // NOLINT(bugprone-reserved-identifier, readability-identifier-naming)
#endif
#include <sys/platform/x86.h>
#define HAWK_CPU_HAS(glibc_name, compiler_name) CPU_FEATURE_ACTIVE(glibc_name)
#else
#define HAWK_CPU_HAS(glibc_name, compiler_name) (__builtin_cpu_supports(compiler_name) != 0)
#endif
#endif

namespace hawk::simd {
namespace {

bool supported(Level level) {
  switch (level) {
    case Level::Scalar: return true;
#ifdef __x86_64__
    case Level::Ssse3: return HAWK_CPU_HAS(SSSE3, "ssse3");
    case Level::Avx2:
      return HAWK_CPU_HAS(AVX2, "avx2") && HAWK_CPU_HAS(BMI1, "bmi") &&
             HAWK_CPU_HAS(BMI2, "bmi2") && HAWK_CPU_HAS(FMA, "fma") &&
             HAWK_CPU_HAS(POPCNT, "popcnt") && HAWK_CPU_HAS(PCLMULQDQ, "pclmul");
    case Level::Avx512:
      // Processors with VBMI2 have the rest of what Highway's AVX3_DL target uses.
      return HAWK_CPU_HAS(AVX2, "avx2") && HAWK_CPU_HAS(BMI2, "bmi2") &&
             HAWK_CPU_HAS(AVX512F, "avx512f") && HAWK_CPU_HAS(AVX512BW, "avx512bw") &&
             HAWK_CPU_HAS(AVX512VL, "avx512vl") && HAWK_CPU_HAS(AVX512_VBMI2, "avx512vbmi2") &&
             HAWK_CPU_HAS(PCLMULQDQ, "pclmul");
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
