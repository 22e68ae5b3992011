// How a source file compiles its kernels once per Level, with Highway's headers alone.
//
// Highway's own dispatch (HWY_EXPORT, HWY_DYNAMIC_DISPATCH) lives in libhwy.so, whose loading
// would cost more than the rest of our start-up. A kernel file looks like this instead:
//
//   #include "simd/per_level.hpp"                 // before any Highway header
//   #undef HWY_TARGET_INCLUDE
//   #define HWY_TARGET_INCLUDE "folder/file.cpp"  // this file
//   #include <hwy/foreach_target.h>
//   #include <hwy/highway.h>
//   #include "simd/block_inl.hpp"                 // optional: 64-byte masks
//
//   HWY_BEFORE_NAMESPACE();
//   namespace hawk::folder::HWY_NAMESPACE { int kernel(...) { ... } }
//   HWY_AFTER_NAMESPACE();
//
//   #if HWY_ONCE
//   namespace hawk::folder {
//   Kernel kernel_for(simd::Level level) { return HAWK_SIMD_SELECT(level, kernel); }
//   }
//   #endif
//
// At Level::Scalar a Highway vector has a single lane.
#pragma once

#include "simd/level.hpp"

#define HWY_DISABLE_PCLMUL_AES
#define HWY_DISABLE_F16C
#define HWY_WANT_AVX3_DL
#define HWY_COMPILE_ALL_ATTAINABLE
#define HWY_BROKEN_EMU128 1  // makes HWY_SCALAR the fallback with every compiler
#define HWY_DISABLED_TARGETS \
  (HWY_SSE4 | HWY_AVX3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)

// The address of `name`, a function or a constant, as compiled for `level`.
#ifdef __x86_64__
#define HAWK_SIMD_SELECT(level, name)                         \
  ((level) == ::hawk::simd::Level::Avx512  ? &N_AVX3_DL::name \
   : (level) == ::hawk::simd::Level::Avx2  ? &N_AVX2::name    \
   : (level) == ::hawk::simd::Level::Ssse3 ? &N_SSSE3::name   \
                                           : &N_SCALAR::name)
#elif defined(__aarch64__)
#define HAWK_SIMD_SELECT(level, name) \
  ((level) == ::hawk::simd::Level::Neon ? &N_NEON::name : &N_SCALAR::name)
#else
#define HAWK_SIMD_SELECT(level, name) (static_cast<void>(level), &N_SCALAR::name)
#endif
