// The text is taken a batch of blocks at a time. One loop turns each block into a mask for each
// byte that matters; a second applies the rules of CSV to whole vectors of those masks, so a rule
// costs one operation for up to eight blocks; a third lists the ends of the records.
#include "simd/csv_index.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "simd/per_level.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/csv_index.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/block_inl.hpp"
#include "simd/listing_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace hawk::simd::HWY_NAMESPACE {
namespace {

using Mask = std::uint64_t;
using MaskTag = hn::CappedTag<Mask, 8>;
using Masks = hn::Vec<MaskTag>;

constexpr std::size_t mask_lanes = hn::MaxLanes(MaskTag());

// In blocks. Batches start small and double, for the sake of texts that often stop the kernel.
constexpr std::size_t first_batch = 8;
constexpr std::size_t full_batch = 64;

HWY_INLINE Masks splat(Mask mask) { return hn::Set(MaskTag(), mask); }
HWY_INLINE Masks without(Masks kept, Masks dropped) { return hn::AndNot(dropped, kept); }
HWY_INLINE Masks without_lowest(Masks masks) { return masks & (masks - splat(1)); }
HWY_INLINE bool any(Masks masks) { return !hn::AllTrue(MaskTag(), hn::Eq(masks, splat(0))); }

// Bit i is lane i.
HWY_INLINE Mask lane_bits(hn::Mask<MaskTag> lanes) {
  Mask bits = 0;
  hn::StoreMaskBits(MaskTag(), lanes, reinterpret_cast<std::uint8_t*>(&bits));
  return bits;
}

HWY_INLINE Mask top_bits(Masks masks) {
  return lane_bits(hn::TestBit(masks, splat(Mask{1} << 63)));
}

// Lane i is all ones if bit i is set.
HWY_INLINE Masks spread(Mask bits) {
  alignas(64) static constexpr Mask lanes[] = {1, 2, 4, 8, 16, 32, 64, 128};
  return hn::VecFromMask(MaskTag(), hn::TestBit(splat(bits), hn::Load(MaskTag(), lanes)));
}

// A mask for each block of a batch, after that of the block before the batch.
class BatchMasks {
 public:
  explicit BatchMasks(Mask before = 0) { masks_[first - 1] = before; }

  HWY_INLINE Mask& operator[](std::size_t block) { return masks_[first + block]; }
  [[nodiscard]] HWY_INLINE Masks at(std::size_t block) const {
    return hn::Load(MaskTag(), masks_ + first + block);
  }
  // Marks the bytes that follow the marked ones.
  [[nodiscard]] HWY_INLINE Masks after(std::size_t block) const {
    return hn::ShiftLeft<1>(at(block)) |
           hn::ShiftRight<63>(hn::LoadU(MaskTag(), masks_ + first - 1 + block));
  }
  HWY_INLINE void set(std::size_t block, Masks masks) {
    hn::Store(masks, MaskTag(), masks_ + first + block);
  }
  HWY_INLINE void start_after(std::size_t blocks) {
    masks_[first - 1] = masks_[first - 1 + blocks];
  }

  // Stores each vector's bits as they come, which saves joining them.
  template <class Test>
  HWY_INLINE void note(std::size_t block, const Bytes* text, Test test) {
    if constexpr (vector_size < 8) {
      Mask mask = 0;
      for (std::size_t i = 0; i < block_size; ++i) mask |= bits_of(test(text[i])) << i;
      (*this)[block] = mask;
    } else {
      auto* const bytes = reinterpret_cast<std::uint8_t*>(&(*this)[block]);
#pragma GCC unroll 4
      for (std::size_t i = 0; i < block_size / vector_size; ++i) {
        hn::StoreMaskBits(ByteTag(), test(text[i]), bytes + i * vector_size / 8);
        asm("" : "+m"((*this)[block]));  // Or the compiler joins them after all.
      }
    }
  }

 private:
  static constexpr std::size_t first = 8;  // Keeps the batch aligned.
  alignas(64) Mask masks_[first + full_batch];
};

// Given the quotes, marks each opening one and what it encloses: a running XOR.
struct QuotedSpans {
  Mask carry = 0;
  HWY_INLINE Masks operator()(Masks quotes) {
    quotes = quotes ^ hn::ShiftLeft<1>(quotes);
    quotes = quotes ^ hn::ShiftLeft<2>(quotes);
    quotes = quotes ^ hn::ShiftLeft<4>(quotes);
    quotes = quotes ^ hn::ShiftLeft<8>(quotes);
    quotes = quotes ^ hn::ShiftLeft<16>(quotes);
    quotes = quotes ^ hn::ShiftLeft<32>(quotes);
    Mask open = top_bits(quotes) << 1;
#pragma GCC unroll 3
    for (std::size_t step = 1; step < mask_lanes; step *= 2) open ^= open << step;
    open ^= carry;
    carry = 0 - (open >> mask_lanes & 1);
    return quotes ^ spread(open);
  }
};

// Marks the first byte of each row that is not filler. Adding a bit at the start of a row carries
// through its filler and lands there. The same sum over lanes takes it through whole blocks.
struct PastFiller {
  Mask carry = 0;
  HWY_INLINE Masks operator()(Masks filler, Masks starts) {
    const Masks sum = filler + starts;
    const Mask full = lane_bits(hn::Eq(filler, splat(~Mask{0})));
    const Mask carries = ((top_bits(without(filler, sum)) << 1 | carry) + full) ^ full;
    carry = carries >> mask_lanes;
    return without(sum - spread(carries), filler);
  }
};

template <bool IsTable>
class RecordScan {
 public:
  HWY_INLINE RecordScan(const CsvLayout& layout, CsvMarks marks) : layout_(layout), marks_(marks) {}

  HWY_INLINE CsvRecords run(const char* text, std::size_t size, std::uint32_t* positions) {
    std::uint32_t* out = positions;
    std::size_t batch = first_batch;
    for (std::size_t at = 0; at < size;
         at += batch * block_size, batch = std::min(2 * batch, full_batch)) {
      const std::size_t blocks = classify(text + at, std::min(size - at, batch * block_size));
      const bool troubled = apply_rules(at / block_size, blocks);
      if (HWY_UNLIKELY(troubled)) drop_ends_from_trouble(blocks);
      if (HWY_UNLIKELY(!list_rows(at, blocks, out) || troubled)) break;
      newlines_.start_after(blocks);
      returns_.start_after(blocks);
      quotes_.start_after(blocks);
      separators_.start_after(blocks);
    }
    return {.count = static_cast<std::size_t>(out - positions),
            .ascii = bits_of(IsNotAscii()(seen_)) == 0,
            .multiline = multiline_,
            .marked = marked_};
  }

 private:
  HWY_INLINE void classify_block(std::size_t block, const char* text, Bytes separator,
                                 Bytes& seen) {
    Bytes bytes[block_size / vector_size];
#pragma GCC unroll 4
    for (std::size_t i = 0; i < block_size / vector_size; ++i) {
      bytes[i] = load(text + i * vector_size);
      seen = hn::Or(seen, bytes[i]);
    }
    newlines_.note(block, bytes, IsByte{broadcast('\n')});
    returns_.note(block, bytes, IsByte{broadcast('\r')});
    quotes_.note(block, bytes, IsByte{broadcast('"')});
    separators_.note(block, bytes, IsByte{separator});
    if constexpr (IsTable) spaces_.note(block, bytes, IsByte{broadcast(' ')});
  }

  // Fills whole vectors of masks, as if zeros followed the text, and returns how many masks.
  HWY_INLINE std::size_t classify(const char* text, std::size_t size) {
    const Bytes separator = broadcast(layout_.separator);
    Bytes seen = seen_;
    std::size_t block = 0;
    for (; block < size / block_size; ++block) {
      classify_block(block, text + block * block_size, separator, seen);
    }
    if (size % block_size != 0) {
      char rest[block_size] = {};
      std::memcpy(rest, text + block * block_size, size % block_size);
      classify_block(block++, rest, separator, seen);
    }
    for (; block % mask_lanes != 0; ++block) {
      newlines_[block] = returns_[block] = quotes_[block] = separators_[block] = spaces_[block] = 0;
    }
    seen_ = seen;
    return block;
  }

  // Whether there is trouble. `word` is the place of the batch among the marks.
  HWY_INLINE bool apply_rules(std::size_t word, std::size_t blocks) {
    const Masks crlf = splat(layout_.crlf ? ~Mask{0} : 0);
    Mask* const field_begins = marks_.begins + word;
    Mask* const field_ends = marks_.ends + word;
    QuotedSpans quoted_spans = quoted_spans_;
    PastFiller past_filler = past_filler_;
    Masks all_trouble = splat(0);
    Masks quoted_newlines = splat(0);
    Masks third_ends = splat(0);
    Masks unmarkable = splat(0);
    for (std::size_t block = 0; block < blocks; block += mask_lanes) {
      const Masks quotes = quotes_.at(block);
      const Masks newlines = newlines_.at(block);
      const Masks inside = quoted_spans(quotes);
      const Masks after_inside = inside ^ quotes;
      const Masks after_quote = quotes_.after(block);
      const Masks after_cr = returns_.after(block);
      const Masks ends = without(newlines, inside);
      const Masks separators = without(separators_.at(block), inside);
      const Masks row_starts = without(newlines_.after(block), after_inside);
      const Masks starts = row_starts | without(separators_.after(block), after_inside);
      const Masks boundaries = separators_.at(block) | newlines | returns_.at(block);
      // A doubled quote closes and opens again, so it is both of these.
      const Masks opens_late = without(quotes & inside, starts);
      const Masks goes_on = without(after_quote, after_inside | boundaries);

      hn::StoreU(without(starts, quotes) | (after_quote & after_inside), MaskTag(),
                 field_begins + block);
      hn::StoreU(without(separators, after_quote) | without(quotes, inside), MaskTag(),
                 field_ends + block);
      unmarkable = unmarkable | opens_late | goes_on | without(after_cr, after_inside | newlines);

      Masks trouble = ends & (after_cr ^ crlf);
      if constexpr (IsTable) {
        trouble =
            trouble | without(opens_late, after_quote | after_cr) | without(goes_on, quotes) |
            (past_filler(without(boundaries, newlines) | quotes | spaces_.at(block), row_starts) &
             ends);
        delimiters_.set(block, separators);
      }
      quoted_newlines = quoted_newlines | (newlines & inside);
      third_ends = third_ends | without_lowest(without_lowest(ends));
      all_trouble = all_trouble | trouble;
      trouble_.set(block, trouble);
      ends_.set(block, ends);
    }
    // A record's marks are read a word ahead.
    field_begins[blocks] = field_ends[blocks] = 0;
    quoted_spans_ = quoted_spans;
    past_filler_ = past_filler;
    crowded_ = any(third_ends);
    multiline_ = multiline_ || any(quoted_newlines);
    marked_ = marked_ && !any(unmarkable);
    return any(all_trouble);
  }

  HWY_INLINE void drop_ends_from_trouble(std::size_t blocks) {
    std::size_t block = 0;
    while (trouble_[block] == 0) ++block;
    ends_[block] &= ~trouble_[block] & (trouble_[block] - 1);
    while (++block < blocks) ends_[block] = 0;
  }

  // Appends the ends of the batch's records. False if it stopped before a ragged row.
  HWY_INLINE bool list_rows(std::size_t at, std::size_t blocks, std::uint32_t*& out) {
#if HWY_TARGET == HWY_AVX3_DL
    if (!crowded_) return list_rows_in_lanes(at, blocks, out);
#endif
    std::uint32_t* const first = out;
    std::uint32_t* const last =
        crowded_ ? list_ends<3>(at, blocks, first) : list_ends<2>(at, blocks, first);
    out = IsTable ? find_ragged(at, first, last) : last;
    return out == last;
  }

#if HWY_TARGET == HWY_AVX3_DL
  // The halves of a lane stand for the first two ends of a block. The masked forms avoid the
  // undefined vectors that g++ 12 warns about.
  HWY_INLINE bool list_rows_in_lanes(std::size_t at, std::size_t blocks, std::uint32_t*& out) {
    const hn::Repartition<std::uint32_t, MaskTag> halves;
    const auto both = [&](std::size_t n)
                          HWY_ATTR { return hn::Set(halves, static_cast<std::uint32_t>(n)); };
    const auto join = [&](Masks low, Masks high)
                          HWY_ATTR { return hn::BitCast(halves, low | hn::ShiftLeft<32>(high)); };
    const std::size_t per_row = layout_.fields - 1;
    const auto row_totals = hn::Iota(halves, 1) * both(per_row);
    auto bases = hn::ShiftLeft<6>(hn::ShiftRight<1>(hn::Iota(halves, 0))) +
                 both(at - (layout_.crlf ? 1 : 0));
    Masks total = splat(delimiter_count_);
    for (std::size_t block = 0; block < blocks; block += mask_lanes) {
      const Masks ends = ends_.at(block);
      const Masks later_ends = without_lowest(ends);
      const Masks before_first = without(ends - splat(1), ends);
      const Masks before_second = without(later_ends - splat(1), later_ends);
      const auto offsets =
          join(hn::PopulationCount(before_first), hn::PopulationCount(before_second));
      const __mmask16 exist = hn::Ne(offsets, both(block_size)).raw;
      const int count = std::popcount(exist);
      _mm512_storeu_si512(out, _mm512_maskz_compress_epi32(exist, (offsets + bases).raw));
      bases = bases + both(mask_lanes * block_size);
      if constexpr (IsTable) {
        const Masks delimiters = delimiters_.at(block);
        const Masks counts = hn::PopulationCount(delimiters);
        Masks sums = counts;
        sums = sums + Masks{_mm512_maskz_alignr_epi64(0xFE, sums.raw, sums.raw, 7)};
        sums = sums + Masks{_mm512_maskz_alignr_epi64(0xFC, sums.raw, sums.raw, 6)};
        sums = sums + Masks{_mm512_maskz_alignr_epi64(0xF0, sums.raw, sums.raw, 4)};
        const Masks earlier = total + sums - counts;
        total = total + Masks{_mm512_maskz_permutexvar_epi64(0xFF, splat(7).raw, sums.raw)};
        const auto found = join(earlier + hn::PopulationCount(delimiters & before_first),
                                earlier + hn::PopulationCount(delimiters & before_second));
        const Mask ragged = _mm512_cmpneq_epi32_mask(_mm512_maskz_compress_epi32(exist, found.raw),
                                                     (row_totals + both(delimiters_in_rows_)).raw) &
                            first_bits(count);
        if (HWY_UNLIKELY(ragged != 0)) {
          out += lowest_bit(ragged);
          return false;
        }
        delimiters_in_rows_ += per_row * count;
      }
      out += count;
    }
    delimiter_count_ = static_cast<Mask>(total.raw[0]);
    return true;
  }
#endif

  template <int Usual>
  HWY_INLINE std::uint32_t* list_ends(std::size_t at, std::size_t blocks, std::uint32_t* out) {
    std::size_t base = at - (layout_.crlf ? 1 : 0);
    std::size_t delimiters = delimiter_count_;
    for (std::size_t block = 0; block < blocks; ++block, base += block_size) {
      out = list_sparse_bits<Usual>(ends_[block], base, out);
      if constexpr (IsTable) {
        delimiters_before_[block] = delimiters;
        delimiters += static_cast<std::size_t>(std::popcount(delimiters_[block]));
      }
    }
    delimiter_count_ = delimiters;
    return out;
  }

  // The first of these rows that has another number of fields.
  HWY_INLINE std::uint32_t* find_ragged(std::size_t at, std::uint32_t* row,
                                        const std::uint32_t* last) {
    const std::size_t base = at - (layout_.crlf ? 1 : 0);
    const std::size_t per_row = layout_.fields - 1;
    std::size_t expected = delimiters_in_rows_;
    for (; row != last; ++row) {
      const std::size_t end = *row - base;
      // The newline itself is no delimiter, so it does not matter that this counts it.
      const Mask before = delimiters_[end / block_size] << (~end % block_size);
      expected += per_row;
      if (delimiters_before_[end / block_size] + std::popcount(before) != expected) break;
    }
    delimiters_in_rows_ = expected;
    return row;
  }

  BatchMasks newlines_{Mask{1} << 63};  // The text starts a row.
  BatchMasks returns_;
  BatchMasks quotes_;
  BatchMasks separators_;
  BatchMasks spaces_;
  BatchMasks ends_;        // The newlines outside quotes.
  BatchMasks delimiters_;  // The separators outside quotes.
  BatchMasks delimiters_before_;
  BatchMasks trouble_;
  Bytes seen_ = broadcast(0);
  CsvLayout layout_;
  CsvMarks marks_;
  QuotedSpans quoted_spans_;
  PastFiller past_filler_;
  std::size_t delimiter_count_ = 0;
  std::size_t delimiters_in_rows_ = 0;
  bool crowded_ = false;  // A block of the latest batch has more than two ends.
  bool multiline_ = false;
  bool marked_ = true;
};

CsvRecords records(const char* text, std::size_t size, std::uint32_t* positions, CsvMarks marks,
                   const CsvLayout& layout) {
  return layout.fields != 0 ? RecordScan<true>(layout, marks).run(text, size, positions)
                            : RecordScan<false>(layout, marks).run(text, size, positions);
}

// list_pairs writes the offsets of the beginnings and the ends in turns, for at least `count`
// fields.
// Where it goes bit by bit, it branches every `Step` fields.
#if HWY_TARGET == HWY_AVX3_DL

// The masked forms avoid the undefined vectors that g++ 12 warns about.
template <std::size_t Step>
HWY_INLINE void list_pairs(Mask begins, Mask ends, std::size_t count, std::size_t base,
                           std::uint32_t* out) {
  const __m512i bases = _mm512_set1_epi32(static_cast<int>(base));
  __m512i packed_begins = _mm512_maskz_compress_epi8(begins, lane_numbers());
  __m512i packed_ends = _mm512_maskz_compress_epi8(ends, lane_numbers());
  for (std::size_t done = 8;; done += 8, out += 16) {
    const __m128i pairs = _mm_unpacklo_epi8(_mm512_maskz_extracti32x4_epi32(0xF, packed_begins, 0),
                                            _mm512_maskz_extracti32x4_epi32(0xF, packed_ends, 0));
    _mm512_storeu_si512(out, _mm512_add_epi32(_mm512_maskz_cvtepu8_epi32(0xFFFF, pairs), bases));
    if (HWY_LIKELY(done >= count)) return;
    packed_begins = _mm512_maskz_alignr_epi32(0xFFFF, packed_begins, packed_begins, 2);
    packed_ends = _mm512_maskz_alignr_epi32(0xFFFF, packed_ends, packed_ends, 2);
  }
}

#else

template <std::size_t Step>
HWY_INLINE void list_pairs(Mask begins, Mask ends, std::size_t count, std::size_t base,
                           std::uint32_t* out) {
  for (std::size_t done = 0; done < count; done += Step) {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < Step; ++i) {
      list_lowest_bits<1>(begins, base, out++);
      asm("" ::: "memory");  // As in list_lowest_bits.
      list_lowest_bits<1>(ends, base, out++);
    }
  }
}

#endif

// The 64 marks from `bit` on. The two words agree where they overlap.
HWY_INLINE Mask marks_from(const Mask* marks, std::size_t bit) {
  const char* const bytes = reinterpret_cast<const char*>(marks) + bit / 8;
  Mask low = 0;
  Mask high = 0;
  std::memcpy(&low, bytes, sizeof low);
  std::memcpy(&high, bytes + 1, sizeof high);
  return low >> (bit % 8) | high << (8 - bit % 8);
}

// The marks of a block of a record, with `rest` bytes from its start to the record's end.
struct MarkedBlock {
  HWY_INLINE MarkedBlock(const CsvMarks& marks, std::size_t from, std::size_t rest) {
    const Mask text_end = static_cast<Mask>(rest < block_size) << (rest % block_size);
    begins = marks_from(marks.begins, from) & (2 * text_end - 1);
    // After a closing quote this is one end too many, which has no beginning.
    ends = (marks_from(marks.ends, from) & (text_end - 1)) | text_end;
  }
  Mask begins;
  Mask ends;
};

HWY_NOINLINE Fields fields_of_any_blocks(const CsvMarks& marks, std::size_t from, std::size_t size,
                                         std::uint32_t* edges, std::size_t wanted) {
  std::size_t begun = 0;
  std::size_t ended = 0;
  for (std::size_t at = 0;; at += block_size) {
    auto [begins, ends] = MarkedBlock(marks, from + at, size - at);
    if (ended < begun && ends != 0) list_lowest_bits<1>(ends, at, edges + 2 * ended++ + 1);
    const auto count = static_cast<std::size_t>(std::popcount(begins));
    list_pairs<4>(begins, ends, count, at, edges + 2 * begun);
    begun += count;
    ended += static_cast<std::size_t>(std::popcount(ends));
    if (size - at < block_size) return {begun, true};
    if (ended >= wanted) return {ended, false};
  }
}

HWY_NOINLINE Fields first_fields(Mask begins, Mask ends, std::uint32_t* edges, std::size_t count) {
  list_pairs<2>(begins, ends, count, 0, edges);
  return {count, false};
}

// The first block is usually enough, and only what is wanted of it is listed. With a tail call
// either way, this needs no stack frame.
Fields fields(const CsvMarks& marks, std::size_t from, std::size_t size, std::uint32_t* edges,
              std::size_t wanted) {
  const Mask ends = marks_from(marks.ends, from);
  const Mask in_record = (static_cast<Mask>(size < block_size) << (size % block_size)) - 1;
  if (HWY_UNLIKELY(static_cast<std::size_t>(std::popcount(ends & in_record)) < wanted)) {
    return fields_of_any_blocks(marks, from, size, edges, wanted);
  }
  return first_fields(marks_from(marks.begins, from), ends, edges, wanted);
}

constexpr CsvIndexKernels kernels{records, fields};

}  // namespace
}  // namespace hawk::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hawk::simd {

const CsvIndexKernels& csv_index_kernels(Level level) { return *HAWK_SIMD_SELECT(level, kernels); }

}  // namespace hawk::simd
#endif
