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

// Marks a quote that opens in the middle of a field, and a byte that goes on after a closing one.
// A doubled quote closes and opens again.
struct StrayQuotes {
  After after_edge{1};
  After after_closing;
  HWY_INLINE Mask operator()(Mask quotes, Mask inside, Mask boundaries) {
    const Mask edges = quotes | boundaries;
    return (quotes & inside & ~after_edge(edges)) | (after_closing(quotes & ~inside) & ~edges);
  }
};

// Marks the end of each row that has nothing but filler. Adding a bit at the start of a row
// carries through its filler, and lands on the first other byte.
struct BlankRows {
  After starts{1};
  Mask carry = 0;
  HWY_INLINE Mask operator()(Mask filler, Mask ends) {
    const Mask sum = filler + (starts(ends) | carry);
    carry = sum < filler ? 1 : 0;
    return sum & ends;
  }
};

// Marks a byte of the first row that has another number of fields, and perhaps later ones.
#if HWY_TARGET == HWY_AVX3_DL

// Among the separators and the ends, the ends must come at even steps. Not for AVX2, where some
// processors take hundreds of cycles to deposit bits.
struct RaggedRows {
  explicit RaggedRows(std::size_t fields) : fields(fields), missing(fields - 1) {
    for (std::size_t at = 0; fields != 0 && at < block_size; at += fields) steps |= Mask{1} << at;
  }
  HWY_INLINE Mask operator()(Mask separators, Mask ends) {
    const Mask marks = separators | ends;
    const Mask expected = _pdep_u64(missing < block_size ? steps << missing : 0, marks);
    missing += fields * std::popcount(ends) - std::popcount(marks);
    return expected ^ ends;
  }
  std::size_t fields;
  std::size_t missing;  // The separators from the start of the block to the next end.
  Mask steps = 0;
};

#else

struct RaggedRows {
  explicit RaggedRows(std::size_t fields) : per_row(fields - 1), missing(per_row) {}
  HWY_INLINE Mask operator()(Mask separators, Mask ends) {
    Mask ragged = 0;
    // The first two cost no branch, whether or not they exist.
    check_first(separators, ends, ragged);
    check_first(separators, ends, ragged);
    while (HWY_UNLIKELY(ends != 0)) check_first(separators, ends, ragged);
    missing -= static_cast<std::size_t>(std::popcount(separators));
    return ragged;
  }
  HWY_INLINE void check_first(Mask separators, Mask& ends, Mask& ragged) {
    const Mask end = ends & (0 - ends);
    const auto found = static_cast<std::size_t>(std::popcount(separators & (end - 1)));
    ragged |= end & (0 - static_cast<Mask>(found != missing));
    missing += per_row & (0 - static_cast<Mask>(end != 0));
    ends ^= end;
  }
  std::size_t per_row;
  std::size_t missing;  // The separators from the start of the block to the next end.
};

#endif

template <bool IsTable>
HWY_INLINE CsvRecords find_records(const char* text, std::size_t size, std::uint32_t* positions,
                                   const CsvLayout layout) {
  IsByteNotingBits is_newline{broadcast('\n'), broadcast(0)};
  const Mask crlf = layout.crlf ? ~Mask{0} : 0;
  Inside find_inside;
  After find_after_cr;
  StrayQuotes stray_quotes;
  BlankRows blank_rows;
  RaggedRows ragged_rows(layout.fields);
  Mask quoted_newlines = 0;
  std::uint32_t* out = positions;
  for (std::size_t at = 0; at < size; at += block_size) {
    const char* const block = text + at;
    const Mask newlines = block_mask(block, is_newline);
    const Mask returns = find(block, '\r');
    const Mask quotes = find(block, '"');
    const Mask inside = find_inside(quotes);
    const Mask ends = newlines & ~inside;
    const Mask after_cr = find_after_cr(returns);
    Mask trouble = (ends & (after_cr ^ crlf)) | (newlines & inside & after_cr & crlf);
    if constexpr (IsTable) {
      const Mask separators = find(block, layout.separator);
      trouble |= stray_quotes(quotes, inside, separators | newlines | returns) |
                 blank_rows(separators | quotes | returns | find(block, ' '), ends) |
                 ragged_rows(separators & ~inside, ends);
      quoted_newlines |= newlines & inside;
    }
    if (HWY_UNLIKELY(size - at < block_size)) trouble |= Mask{1} << (size - at);
    out = list_sparse_bits<3>(ends & ~trouble & (trouble - 1), at + crlf, out);
    if (HWY_UNLIKELY(trouble != 0)) break;
  }
  return {static_cast<std::size_t>(out - positions), bits_of(IsNotAscii()(is_newline.seen)) == 0,
          !IsTable || quoted_newlines != 0};
}

CsvRecords records(const char* text, std::size_t size, std::uint32_t* positions,
                   const CsvLayout& layout) {
  return layout.fields != 0 ? find_records<true>(text, size, positions, layout)
                            : find_records<false>(text, size, positions, layout);
}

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

constexpr CsvKernels kernels{records, fields<false>, fields<true>};

}  // namespace
}  // namespace hawk::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hawk::simd {

const CsvKernels& csv_kernels(Level level) { return *HAWK_SIMD_SELECT(level, kernels); }

}  // namespace hawk::simd
#endif
