// Each kernel compares a block of text into a 64-bit mask, then lists the mask's set bits.
#include "simd/separators.hpp"

#include <bit>

#include "simd/per_level.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/separators.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/block_inl.hpp"
#include "simd/listing_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace hawk::simd::HWY_NAMESPACE {
namespace {

// list_bits does the same in the best way for about `Usual` bits.
#if HWY_TARGET == HWY_AVX3_DL

// One instruction gathers the indexes, which splits words about twice as fast as AVX2 does.
// Highway 1.0 has no 64-lane byte compression. The masked forms of the other intrinsics avoid
// the undefined vectors that g++ 12 warns about.
template <int Quarter>
HWY_INLINE void store_quarter(__m512i indexes, __m512i base, std::uint32_t* out) {
  const __m128i quarter = _mm512_maskz_extracti32x4_epi32(0xF, indexes, Quarter);
  _mm512_storeu_si512(out + std::ptrdiff_t{16} * Quarter,
                      _mm512_add_epi32(_mm512_maskz_cvtepu8_epi32(0xFFFF, quarter), base));
}

template <int Usual>
HWY_INLINE std::uint32_t* list_bits(std::uint64_t bits, std::size_t base, std::uint32_t* out) {
  const __m512i indexes = _mm512_maskz_compress_epi8(bits, lane_numbers());
  const __m512i bases = _mm512_set1_epi32(static_cast<int>(base));
  const int count = __builtin_popcountll(bits);
  store_quarter<0>(indexes, bases, out);
  if (Usual > 16 || HWY_UNLIKELY(count > 16)) {
    store_quarter<1>(indexes, bases, out);
    if (HWY_UNLIKELY(count > 32)) {
      store_quarter<2>(indexes, bases, out);
      store_quarter<3>(indexes, bases, out);
    }
  }
  return out + count;
}

#else

// For each value of a byte, its set bits. Eight look-ups list a dense mask without a branch.
struct ByteBits {
  std::uint32_t indexes[256][8];
  std::uint8_t counts[256];
};

alignas(64) constexpr ByteBits byte_bits = [] {
  ByteBits table{};
  for (unsigned byte = 0; byte < 256; ++byte) {
    for (unsigned bit = 0; bit < 8; ++bit) {
      if ((byte >> bit & 1) != 0) table.indexes[byte][table.counts[byte]++] = bit;
    }
  }
  return table;
}();

template <int Usual>
HWY_INLINE std::uint32_t* list_bits(std::uint64_t bits, std::size_t base, std::uint32_t* out) {
  if (Usual <= 8) return list_sparse_bits<Usual>(bits, base, out);
  const hn::CappedTag<std::uint32_t, 8> tag;
  auto bases = hn::Set(tag, static_cast<std::uint32_t>(base));
#pragma GCC unroll 8
  for (int shift = 0; shift < 64; shift += 8) {
    const auto byte = static_cast<std::uint8_t>(bits >> shift);
#pragma GCC unroll 2
    for (std::size_t i = 0; i < 8; i += hn::Lanes(tag)) {
      hn::StoreU(hn::Add(hn::Load(tag, byte_bits.indexes[byte] + i), bases), tag, out + i);
    }
    out += byte_bits.counts[byte];
    bases = hn::Add(bases, hn::Set(tag, 8));
  }
  return out;
}

#endif

struct IsByteOrNewline {
  Bytes byte;
  HWY_INLINE ByteMask operator()(Bytes text) const {
    return hn::Or(hn::Eq(text, byte), hn::Eq(text, broadcast('\n')));
  }
};

struct IsBlank {
  HWY_INLINE ByteMask operator()(Bytes text) const {
#if HWY_TARGET <= HWY_SSSE3
    // x86 looks a byte up by its low four bits, and each blank is alone in its slot.
    alignas(16) static constexpr std::uint8_t blanks[16] = {' ', 0, 0, 0, 0, 0, 0, 0, 0, 9, 10};
    return hn::Eq(text, hn::TableLookupBytes(hn::LoadDup128(ByteTag(), blanks), text));
#else
    return hn::Or(hn::Eq(text, broadcast(' ')),
                  hn::Or(hn::Eq(text, broadcast('\t')), hn::Eq(text, broadcast('\n'))));
#endif
  }
};

BytePositions find_byte(const char* text, std::size_t size, std::uint32_t* positions, char byte) {
  IsByteNotingBits test{broadcast(byte), broadcast(0)};
  std::uint32_t* out = positions;
  std::size_t at = 0;
  // Aligned blocks load faster, since none straddles two cache lines.
  if (size >= block_size) {
    at = -reinterpret_cast<std::uintptr_t>(text) % block_size;
    out = list_sparse_bits<3>(block_mask(text, test) & first_bits(at), 0, out);
  }
  for (; size - at >= block_size; at += block_size) {
    out = list_sparse_bits<3>(block_mask(text + at, test), at, out);
  }
  const std::uint64_t tail = first_bits(size - at);
  out = list_sparse_bits<3>(block_mask(text + at, IsByte{test.byte}) & tail, at, out);
  const std::uint64_t not_ascii =
      bits_of(IsNotAscii()(test.seen)) | (block_mask(text + at, IsNotAscii()) & tail);
  return {static_cast<std::size_t>(out - positions), not_ascii == 0};
}

template <class IsSeparator>
Fields byte_edges(const char* text, std::size_t size, std::uint32_t* edges, std::size_t wanted,
                  char separator) {
  const IsSeparator test{broadcast(separator)};
  std::uint32_t* out = edges;
  std::size_t at = 0;
  for (; size - at >= block_size; at += block_size) {
    out = list_bits<8>(block_mask(text + at, test), at, out);
    const auto count = static_cast<std::size_t>(out - edges);
    if (count >= wanted) return {count, false};
  }
  out = list_bits<8>(block_mask(text + at, test) & first_bits(size - at), at, out);
  *out = static_cast<std::uint32_t>(size);
  return {static_cast<std::size_t>(out - edges) + (size != 0 ? 1 : 0), true};
}

// An edge is a byte that is in a field when the one before it is not, or the reverse.
Fields blank_edges(const char* text, std::size_t size, std::uint32_t* edges, std::size_t wanted,
                   char /*separator*/) {
  std::uint32_t* out = edges;
  std::uint64_t carry = 0;
  std::size_t at = 0;
  for (; size - at >= block_size; at += block_size) {
    const std::uint64_t in_field = ~block_mask(text + at, IsBlank());
    out = list_bits<20>(in_field ^ (in_field << 1 | carry), at, out);
    carry = in_field >> 63;
    const auto count = static_cast<std::size_t>(out - edges) / 2;
    if (count >= wanted) return {count, false};
  }
  const std::uint64_t in_field = ~block_mask(text + at, IsBlank()) & first_bits(size - at);
  out = list_bits<20>(in_field ^ (in_field << 1 | carry), at, out);
  return {static_cast<std::size_t>(out - edges) / 2, true};
}

std::size_t count_byte(const char* text, std::size_t size, char byte) {
  const IsByte test{broadcast(byte)};
  std::size_t count = 0;
  std::size_t at = 0;
  for (; size - at >= block_size; at += block_size)
    count += hwy::PopCount(block_mask(text + at, test));
  return count + hwy::PopCount(block_mask(text + at, test) & first_bits(size - at));
}

constexpr SeparatorKernels kernels{find_byte, byte_edges<IsByte>, byte_edges<IsByteOrNewline>,
                                   blank_edges, count_byte};

}  // namespace
}  // namespace hawk::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hawk::simd {

const SeparatorKernels& separator_kernels(Level level) { return *HAWK_SIMD_SELECT(level, kernels); }

}  // namespace hawk::simd
#endif
