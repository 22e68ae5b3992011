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
#pragma GCC unroll 6
    for (int step = 0; step < 6; ++step) quotes ^= quotes << (1 << step);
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

// Marks the end of the first row that has another number of separators, and perhaps later ones.
struct RaggedRows {
  std::size_t per_row;
  std::size_t missing = per_row;  // From the start of the block to the next end.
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
};

template <bool IsTable>
HWY_INLINE CsvRecords find_records(const char* text, std::size_t size, std::uint32_t* positions,
                                   const CsvLayout layout) {
  IsByteNotingBits is_newline{broadcast('\n'), broadcast(0)};
  const Mask crlf = layout.crlf ? ~Mask{0} : 0;
  Inside find_inside;
  After find_after_cr;
  StrayQuotes stray_quotes;
  BlankRows blank_rows;
  RaggedRows ragged_rows{layout.fields - 1};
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

HWY_INLINE std::uint32_t* list_edges(Mask separators, Mask after_quote, Mask before_quote,
                                     std::size_t base, std::uint32_t* out) {
  const __m512i lanes = lane_numbers();
  const __m512i one = _mm512_set1_epi8(1);
  const __m512i next = _mm512_add_epi8(lanes, one);
  const __m512i ends = _mm512_mask_sub_epi8(lanes, after_quote, lanes, one);
  const __m512i begins = _mm512_mask_add_epi8(next, before_quote, next, one);
  const __m512i bases = _mm512_set1_epi32(static_cast<int>(base));
  // Picks bytes 0 to 7 of two vectors in turn.
  __m512i picks = _mm512_set_epi64(0, 0, 0, 0, 0, 0, 0x4707460645054404, 0x4303420241014000);
  const __m512i packed_ends = _mm512_maskz_compress_epi8(separators, ends);
  const __m512i packed_begins = _mm512_maskz_compress_epi8(separators, begins);
  std::uint32_t* const end = out + std::ptrdiff_t{2} * std::popcount(separators);
  int stored = 0;
  do {
    const __m128i pairs = _mm512_maskz_extracti32x4_epi32(
        0xF, _mm512_permutex2var_epi8(packed_ends, picks, packed_begins), 0);
    _mm512_storeu_si512(out, _mm512_add_epi32(_mm512_maskz_cvtepi8_epi32(0xFFFF, pairs), bases));
    picks = _mm512_add_epi8(picks, _mm512_set1_epi8(8));
    out += 16;
  } while (++stored < 2 || HWY_UNLIKELY(out < end));
  return end;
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

CsvFields fields(const char* text, std::size_t size, std::uint32_t* edges, std::size_t wanted,
                 char separator) {
  Inside find_inside;
  After find_after_quote;
  StrayQuotes stray_quotes;
  Mask stray = 0;
  Mask doubled = 0;
  edges[0] = text[0] == '"' ? 1 : 0;
  std::uint32_t* out = edges + 1;
  for (std::size_t at = 0;; at += block_size) {
    const bool last = size - at < block_size;
    // The end of the text stands for one more separator.
    const Mask text_end = last ? Mask{1} << (size - at) : 0;
    const Mask quotes = find(text + at, '"') & (text_end - 1);
    const Mask inside = find_inside(quotes);
    const Mask separators =
        (find(text + at, separator) & (text_end - 1) & ~inside & ~quotes) | text_end;
    const Mask after_quote = find_after_quote(quotes);
    const Mask next_is_quote = size - at > block_size && text[at + block_size] == '"' ? 1 : 0;
    stray |= stray_quotes(quotes, inside, separators) | (text_end & inside);
    doubled |= quotes & inside & after_quote;
    out = list_edges(separators, after_quote, quotes >> 1 | next_is_quote << 63, at, out);
    const auto count = static_cast<std::size_t>(out - edges) / 2;
    if (last || count >= wanted) {
      return {count, last,
              stray != 0     ? CsvQuotes::Stray
              : doubled != 0 ? CsvQuotes::Doubled
                             : CsvQuotes::Plain};
    }
  }
}

constexpr CsvKernels kernels{records, fields};

}  // namespace
}  // namespace hawk::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hawk::simd {

const CsvKernels& csv_kernels(Level level) { return *HAWK_SIMD_SELECT(level, kernels); }

}  // namespace hawk::simd
#endif
