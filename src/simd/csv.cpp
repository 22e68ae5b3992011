// The fields of a text that nothing is known about.
//
// A byte is inside quotes if an odd number of them come before it, which a running XOR over the
// mask of quotes tells for a whole block. Every other rule is a few more operations on masks.
#include "simd/csv.hpp"

#include <bit>

#include "simd/per_level.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/csv.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/block_inl.hpp"
#include "simd/listing_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace hawk::simd::HWY_NAMESPACE {
namespace {

using Mask = std::uint64_t;

HWY_INLINE Mask find(const char* block, char byte) {
  return block_mask(block, IsByte{broadcast(byte)});
}

// Given one mask for each block, marks the bytes that follow the marked ones.
struct After {
  Mask carry = 0;
  HWY_INLINE Mask operator()(Mask marks) {
    const Mask after = marks << 1 | carry;
    carry = marks >> 63;
    return after;
  }
};

// Given the quotes of each block, marks each opening quote and what it encloses.
struct Inside {
  Mask carry = 0;
  HWY_INLINE Mask operator()(Mask quotes) {
#if HWY_TARGET <= HWY_AVX2
    // A product without carries is that running XOR. per_level.hpp hides the intrinsic.
    __m128i product = _mm_cvtsi64_si128(static_cast<std::int64_t>(quotes));
    asm("vpclmulqdq $0, %1, %0, %0" : "+x"(product) : "x"(_mm_set1_epi8(-1)));
    quotes = static_cast<Mask>(_mm_cvtsi128_si64(product));
#else
#pragma GCC unroll 6
    for (int step = 0; step < 6; ++step) quotes ^= quotes << (1 << step);
#endif
    quotes ^= carry;
    carry = 0 - (quotes >> 63);
    return quotes;
  }
};

// For each separator, list_edges appends the end of the field before it and the beginning of the
// one after. Each is one byte further away if a quote is there.
#if HWY_TARGET == HWY_AVX3_DL

// The masked forms avoid the undefined vectors that g++ 12 warns about.
HWY_INLINE void store_edges(__m128i edges, __m512i bases, std::uint32_t* out) {
  _mm512_storeu_si512(out, _mm512_add_epi32(_mm512_maskz_cvtepi8_epi32(0xFFFF, edges), bases));
}

HWY_INLINE std::uint32_t* list_edges(Mask separators, Mask after_quote, Mask before_quote,
                                     std::size_t base, std::uint32_t* out) {
  const __m512i lanes = lane_numbers();
  const __m512i one = _mm512_set1_epi8(1);
  const __m512i next = _mm512_add_epi8(lanes, one);
  const __m512i ends = _mm512_mask_sub_epi8(lanes, after_quote, lanes, one);
  const __m512i begins = _mm512_mask_add_epi8(next, before_quote, next, one);
  const __m512i bases = _mm512_set1_epi32(static_cast<int>(base));
  __m512i packed_ends = _mm512_maskz_compress_epi8(separators, ends);
  __m512i packed_begins = _mm512_maskz_compress_epi8(separators, begins);
  std::uint32_t* const end = out + std::ptrdiff_t{2} * std::popcount(separators);
  for (;; out += 32) {
    const __m128i first_ends = _mm512_maskz_extracti32x4_epi32(0xF, packed_ends, 0);
    const __m128i first_begins = _mm512_maskz_extracti32x4_epi32(0xF, packed_begins, 0);
    store_edges(_mm_unpacklo_epi8(first_ends, first_begins), bases, out);
    store_edges(_mm_unpackhi_epi8(first_ends, first_begins), bases, out + 16);
    if (HWY_LIKELY(out + 32 >= end)) return end;
    packed_ends = _mm512_maskz_alignr_epi32(0xFFFF, packed_ends, packed_ends, 4);
    packed_begins = _mm512_maskz_alignr_epi32(0xFFFF, packed_begins, packed_begins, 4);
  }
}

#else

HWY_INLINE std::uint32_t* list_edges(Mask separators, Mask after_quote, Mask before_quote,
                                     std::size_t base, std::uint32_t* out) {
  std::uint32_t* const end = out + std::ptrdiff_t{2} * std::popcount(separators);
  do {
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i) {
      const std::size_t bit = lowest_bit(separators) % block_size;
      auto field_end = static_cast<std::uint32_t>(base + bit - (after_quote >> bit & 1));
      asm("" : "+r"(field_end));  // As in list_lowest_bits.
      *out++ = field_end;
      *out++ = static_cast<std::uint32_t>(base + bit + 1 + (before_quote >> bit & 1));
      separators &= separators - 1;
    }
  } while (out < end);
  return end;
}

#endif

// Lists the edges block by block, and notes any quote that is out of place.
template <bool AllowDoubled>
struct FieldScan {
  // The end of the text stands for one more separator. `text_end` marks it, if it is in the block.
  HWY_INLINE void step(std::size_t at, Mask text_end, bool quote_follows) {
    const Mask quotes = find(text + at, '"') & (text_end - 1);
    const Mask inside = find_inside(quotes);
    const Mask separators = (find(text + at, separator) & (text_end - 1) & ~inside) | text_end;
    const Mask after_quote = find_after_quote(quotes);
    const Mask edges = AllowDoubled ? separators | quotes : separators;
    misplaced |= (quotes & inside & ~after_edge(edges)) |
                 (after_quote & ~(inside ^ quotes) & ~edges) | (text_end & inside);
    out = list_edges(separators, after_quote, quotes >> 1 | static_cast<Mask>(quote_follows) << 63,
                     at, out);
  }

  HWY_INLINE CsvFields run(std::size_t size, std::size_t wanted) {
    const std::uint32_t* const first = out;
    const auto count = [&] { return static_cast<std::size_t>(out - first) / 2; };
    if (size >= block_size) {
      // Apart from the loop, the first block has no carries to compute with.
      step(0, 0, size > block_size && text[block_size] == '"');
      std::size_t at = block_size;
      for (; count() < wanted && size - at >= block_size; at += block_size) {
        step(at, 0, size - at > block_size && text[at + block_size] == '"');
      }
      if (count() >= wanted) return {count(), false, misplaced == 0};
      step(at, Mask{1} << (size - at), false);
    } else {
      step(0, Mask{1} << size, false);
    }
    return {count(), true, misplaced == 0};
  }

  const char* text;
  char separator;
  std::uint32_t* out;
  Inside find_inside = {};
  After find_after_quote = {};
  After after_edge{1};
  Mask misplaced = 0;
};

template <bool AllowDoubled>
CsvFields fields(const char* text, std::size_t size, std::uint32_t* edges, std::size_t wanted,
                 char separator) {
  edges[0] = text[0] == '"' ? 1 : 0;
  return FieldScan<AllowDoubled>{text, separator, edges + 1}.run(size, wanted);
}

constexpr CsvKernels kernels{fields<false>, fields<true>};

}  // namespace
}  // namespace hawk::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hawk::simd {

const CsvKernels& csv_kernels(Level level) { return *HAWK_SIMD_SELECT(level, kernels); }

}  // namespace hawk::simd
#endif
