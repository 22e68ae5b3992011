// cpuid traps to the hypervisor in a virtual machine and takes tens of microseconds, so we read
// the answers that glibc collected while loading the program. They honour GLIBC_TUNABLES too.
#include "os/base/cpu.hpp"

#if HAWK_HAVE_X86_FEATURES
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

namespace hawk::os {

#ifdef __x86_64__
bool has_ssse3() { return HAWK_CPU_HAS(SSSE3, "ssse3"); }

bool has_avx2() {
  return HAWK_CPU_HAS(AVX2, "avx2") && HAWK_CPU_HAS(BMI1, "bmi") && HAWK_CPU_HAS(BMI2, "bmi2") &&
         HAWK_CPU_HAS(FMA, "fma") && HAWK_CPU_HAS(POPCNT, "popcnt") &&
         HAWK_CPU_HAS(PCLMULQDQ, "pclmul");
}

// Processors with VBMI2 have the rest of what Highway's AVX3_DL target uses.
bool has_avx512() {
  return HAWK_CPU_HAS(AVX2, "avx2") && HAWK_CPU_HAS(BMI2, "bmi2") &&
         HAWK_CPU_HAS(AVX512F, "avx512f") && HAWK_CPU_HAS(AVX512BW, "avx512bw") &&
         HAWK_CPU_HAS(AVX512VL, "avx512vl") && HAWK_CPU_HAS(AVX512_VBMI2, "avx512vbmi2") &&
         HAWK_CPU_HAS(PCLMULQDQ, "pclmul");
}
#endif

}  // namespace hawk::os
