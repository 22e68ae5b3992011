// Sixty-four bytes of text seen as one 64-bit mask, whatever the width of the vectors.
//
// Highway includes this file once per level (see per_level.hpp), so the guard toggles.
#if defined(HAWK_SIMD_BLOCK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef HAWK_SIMD_BLOCK_INL
#undef HAWK_SIMD_BLOCK_INL
#else
#define HAWK_SIMD_BLOCK_INL
#endif

#include <hwy/highway.h>

#include <cstddef>
#include <cstdint>

HWY_BEFORE_NAMESPACE();
namespace hawk::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using ByteTag = hn::CappedTag<std::uint8_t, 64>;
using Bytes = hn::Vec<ByteTag>;
using ByteMask = hn::Mask<ByteTag>;

inline constexpr std::size_t block_size = 64;
inline constexpr std::size_t vector_size = hn::MaxLanes(ByteTag());

HWY_INLINE Bytes broadcast(char byte) {
  return hn::Set(ByteTag(), static_cast<std::uint8_t>(byte));
}

HWY_INLINE Bytes load(const char* text) {
  return hn::LoadU(ByteTag(), reinterpret_cast<const std::uint8_t*>(text));
}

// Bit i is lane i.
HWY_INLINE std::uint64_t bits_of(ByteMask mask) {
#if HWY_TARGET == HWY_SCALAR
  return hn::AllTrue(ByteTag(), mask) ? 1 : 0;
#else
  std::uint64_t bits = 0;
  hn::StoreMaskBits(ByteTag(), mask, reinterpret_cast<std::uint8_t*>(&bits));
  return bits;
#endif
}

// Bit i says whether `test`, a function from Bytes to ByteMask, holds for block[i].
template <class Test>
HWY_INLINE std::uint64_t block_mask(const char* block, Test&& test) {
  std::uint64_t bits = 0;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < block_size; i += vector_size) {
    bits |= bits_of(test(load(block + i))) << i;
  }
  return bits;
}

// A mask of the first `count` bytes of a block, for a count below 64.
HWY_INLINE std::uint64_t first_bits(std::size_t count) { return (std::uint64_t{1} << count) - 1; }

}  // namespace hawk::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
