// What the kernels that list separators share: tests of bytes, and turning a mask into offsets.
//
// Highway includes this file once per level (see per_level.hpp), so the guard toggles.
#if defined(HAWK_SIMD_LISTING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef HAWK_SIMD_LISTING_INL
#undef HAWK_SIMD_LISTING_INL
#else
#define HAWK_SIMD_LISTING_INL
#endif

#include <bit>

#include "simd/block_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace hawk::simd::HWY_NAMESPACE {

struct IsByte {
  Bytes byte;
  HWY_INLINE ByteMask operator()(Bytes text) const { return hn::Eq(text, byte); }
};

// Also remembers the bits of all the text that it has seen.
struct IsByteNotingBits {
  Bytes byte;
  Bytes seen;
  HWY_INLINE ByteMask operator()(Bytes text) {
    seen = hn::Or(seen, text);
    return hn::Eq(text, byte);
  }
};

struct IsNotAscii {
  HWY_INLINE ByteMask operator()(Bytes text) const { return hn::TestBit(text, broadcast('\x80')); }
};

#if HWY_TARGET == HWY_AVX3_DL
HWY_INLINE __m512i lane_numbers() {
  return _mm512_set_epi64(0x3F3E3D3C3B3A3938, 0x3736353433323130,  //
                          0x2F2E2D2C2B2A2928, 0x2726252423222120,  //
                          0x1F1E1D1C1B1A1918, 0x1716151413121110,  //
                          0x0F0E0D0C0B0A0908, 0x0706050403020100);
}
#endif

// Any value for 0. g++ would turn the zero test of std::countr_zero into a branch.
HWY_INLINE std::size_t lowest_bit(std::uint64_t bits) {
#if HWY_TARGET <= HWY_AVX2
  return _tzcnt_u64(bits);
#else
  return __builtin_ctzll(bits | std::uint64_t{1} << 63);
#endif
}

template <int Count>
HWY_INLINE void list_lowest_bits(std::uint64_t& bits, std::size_t base, std::uint32_t* out) {
#pragma GCC unroll 8
  for (int i = 0; i < Count; ++i) {
    auto offset = static_cast<std::uint32_t>(base + lowest_bit(bits));
    // Keeps the compiler from gathering the offsets into a vector, which is slower.
    asm("" : "+r"(offset));
    out[i] = offset;
    bits &= bits - 1;
  }
}

// Appends base + i for each set bit i and returns the new end. It writes `Usual` entries whatever
// the count, and branches only if there are more.
template <int Usual>
HWY_INLINE std::uint32_t* list_sparse_bits(std::uint64_t bits, std::size_t base,
                                           std::uint32_t* out) {
  std::uint32_t* const end = out + std::popcount(bits);
  list_lowest_bits<Usual>(bits, base, out);
  for (out += Usual; HWY_UNLIKELY(out < end); out += 4) list_lowest_bits<4>(bits, base, out);
  return end;
}

}  // namespace hawk::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
