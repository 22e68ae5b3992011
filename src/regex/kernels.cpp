// Each kernel turns a vector's worth of positions into a bit mask.
//
// Subjects are short, so the last, partial vector is the common case. AVX-512 loads it under a
// mask. Other levels reload the last whole vector, or put the two ends of a shorter text side by
// side.
#include "regex/kernels.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "simd/per_level.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "regex/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/block_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace hawk::regex::HWY_NAMESPACE {
namespace {

using namespace simd::HWY_NAMESPACE;

struct LoadWhole {
  HWY_INLINE Bytes operator()(const char* at) const { return load(at); }
};

#if HWY_TARGET == HWY_AVX3_DL

// Lanes from `count` on are zero.
struct LoadFirst {
  std::size_t count;
  HWY_INLINE Bytes operator()(const char* at) const {
    return Bytes{_mm512_maskz_loadu_epi8(_bzhi_u64(~std::uint64_t{0}, count), at)};
  }
};

#elif HWY_TARGET != HWY_SCALAR

// The first `half` of `count` bytes, then the last `half`, which may overlap them. A copy in memory
// would be simpler, but a load of several recent stores has to wait for them.
template <std::size_t half>
struct LoadEnds {
  std::size_t count;
  HWY_INLINE Bytes operator()(const char* at) const {
    const char* const last = at + count - half;
    if constexpr (half == 16) {
      const auto twice = [](const char* from) HWY_ATTR {
        return hn::LoadDup128(ByteTag(), reinterpret_cast<const std::uint8_t*>(from));
      };
      return hn::ConcatUpperLower(ByteTag(), twice(last), twice(at));
    } else {
      const hn::Repartition<std::uint64_t, ByteTag> words;
      std::uint64_t low = 0;
      std::uint64_t high = 0;
      std::memcpy(&low, at, half);
      std::memcpy(&high, last, half);
      if constexpr (half == 8) {
        return hn::BitCast(ByteTag(),
                           hn::InterleaveLower(hn::Set(words, low), hn::Set(words, high)));
      } else {
        return hn::BitCast(ByteTag(), hn::Set(words, low | high << 8 * half));
      }
    }
  }
};

// For fewer than twice `half` positions.
template <std::size_t half, class Test>
HWY_INLINE std::uint64_t short_bits(Test test, const char* at, std::size_t count) {
  if (count >= half) {
    const std::uint64_t bits = test(at, LoadEnds<half>{count});
    return (bits & first_bits(half)) | (bits >> half & first_bits(half)) << (count - half);
  }
  if constexpr (half > 1) return short_bits<half / 2>(test, at, count);
  return 0;
}

#endif

#if HWY_TARGET == HWY_SCALAR

struct IsMember {
  const ByteTable& table;
  template <class Load>
  HWY_INLINE std::uint64_t operator()(const char* at, Load /*load*/) const {
    return table.contains(static_cast<std::uint8_t>(*at)) ? 1 : 0;
  }
};

struct PassesProbes {
  const Probes& probes;
  template <class Load>
  HWY_INLINE std::uint64_t operator()(const char* at, Load /*load*/) const {
    unsigned sets = 0xFF;
    for (const Probe& probe : probes) {
      const auto byte = static_cast<std::uint8_t>(at[probe.offset]);
      sets &= probe.low[byte % 16] & probe.high[byte / 16];
    }
    return sets != 0 ? 1 : 0;
  }
};

#else

// Gives zero for an index whose high bit is set.
HWY_INLINE Bytes look_up(const NibbleTable& table, Bytes indexes) {
  return hn::TableLookupBytesOr0(hn::LoadDup128(ByteTag(), table.data()), indexes);
}

struct IsMember {
  const ByteTable& table;
  template <class Load>
  HWY_INLINE std::uint64_t operator()(const char* at, Load load_bytes) const {
    alignas(16) static constexpr NibbleTable bit_of_high_half{1, 2, 4, 8, 16, 32, 64, 128,
                                                              1, 2, 4, 8, 16, 32, 64, 128};
    const Bytes text = load_bytes(at);
    const Bytes index = hn::And(text, broadcast('\x8F'));
    const Bytes row = hn::Or(look_up(table.rows[0], index),
                             look_up(table.rows[1], hn::Xor(index, broadcast('\x80'))));
    return bits_of(hn::TestBit(row, look_up(bit_of_high_half, hn::ShiftRight<4>(text))));
  }
};

struct PassesProbes {
  const Probes& probes;
  static HWY_INLINE Bytes sets_with(const Probe& probe, Bytes text) {
#if HWY_TARGET == HWY_AVX3_DL
    const std::uint8_t* table = probe.by_low_seven.data();
    return Bytes{_mm512_permutex2var_epi8(_mm512_load_si512(table), text.raw,
                                          _mm512_load_si512(table + 64))};
#else
    return hn::And(look_up(probe.low, hn::And(text, broadcast(0x0F))),
                   look_up(probe.high, hn::ShiftRight<4>(text)));
#endif
  }
  template <class Load>
  HWY_INLINE std::uint64_t operator()(const char* at, Load load_bytes) const {
    const Bytes sets = hn::And(hn::And(sets_with(probes[0], load_bytes(at + probes[0].offset)),
                                       sets_with(probes[1], load_bytes(at + probes[1].offset))),
                               sets_with(probes[2], load_bytes(at + probes[2].offset)));
    return bits_of(hn::Ne(sets, broadcast(0)));
  }
};

#endif

struct HasBytes {
  const Probes& probes;
  template <class Load>
  HWY_INLINE std::uint64_t operator()(const char* at, Load load_bytes) const {
    const auto has = [&](const Probe& probe) HWY_ATTR {
      return hn::Eq(load_bytes(at + probe.offset), broadcast(probe.last_added));
    };
    return bits_of(hn::And(hn::And(has(probes[0]), has(probes[1])), has(probes[2])));
  }
};

struct IsNotAscii {
  template <class Load>
  HWY_INLINE std::uint64_t operator()(const char* at, Load load_bytes) const {
    return bits_of(hn::TestBit(load_bytes(at), broadcast('\x80')));
  }
};

// The bits of positions [at, to), which are fewer than a vector holds.
template <class Test>
HWY_INLINE std::uint64_t tail_bits([[maybe_unused]] Test test, [[maybe_unused]] const char* text,
                                   std::size_t at, std::size_t to) {
  [[maybe_unused]] const std::size_t count = to - at;
#if HWY_TARGET == HWY_AVX3_DL
  return test(text + at, LoadFirst{count}) & first_bits(count);
#elif HWY_TARGET == HWY_SCALAR
  return 0;
#else
  if (to >= vector_size) return test(text + to - vector_size, LoadWhole()) >> (vector_size - count);
  return short_bits<vector_size / 2>(test, text + at, count);
#endif
}

// The bits of positions [at, to), or of the first 64 of them.
template <class Test>
HWY_INLINE std::uint64_t block_bits(Test test, const char* text, std::size_t at, std::size_t to) {
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < block_size; i += vector_size) {
    if (to - at - i < vector_size) return bits | tail_bits(test, text, at + i, to) << i;
    bits |= test(text + at + i, LoadWhole()) << i;
  }
  return bits;
}

template <class Test>
HWY_INLINE Hits find_first(Test test, const char* text, std::size_t at, std::size_t to) {
  for (; to - at >= vector_size; at += vector_size) {
    if (const std::uint64_t bits = test(text + at, LoadWhole())) {
      return {at + std::countr_zero(bits), bits >> std::countr_zero(bits)};
    }
  }
  const std::uint64_t bits = tail_bits(test, text, at, to);
  const int misses = std::countr_zero(bits | std::uint64_t{1} << (to - at));
  return {at + misses, bits >> misses};
}

std::size_t find_member(const ByteTable& table, const char* text, std::size_t from,
                        std::size_t to) {
  return find_first(IsMember{table}, text, from, to).first;
}

Hits find_probed(const Probes& probes, const char* text, std::size_t from, std::size_t to) {
  return find_first(PassesProbes{probes}, text, from, to);
}

Hits find_bytes(const Probes& probes, const char* text, std::size_t from, std::size_t to) {
  return find_first(HasBytes{probes}, text, from, to);
}

// write_offsets stores base + i for each set bit i, followed by base + i + 1 if Copies is 2. To
// save branches it works in groups, and so may store up to 32 more entries of no meaning.
#if HWY_TARGET == HWY_AVX3_DL

// Highway 1.0 has no 64-lane byte compression. The masked forms of the other intrinsics avoid
// the undefined vectors that g++ 12 warns about.
template <int Copies>
HWY_INLINE void write_offsets(std::uint64_t bits, std::size_t base, std::byte* out) {
  const __m512i lanes = _mm512_set_epi64(0x3F3E3D3C3B3A3938, 0x3736353433323130,  //
                                         0x2F2E2D2C2B2A2928, 0x2726252423222120,  //
                                         0x1F1E1D1C1B1A1918, 0x1716151413121110,  //
                                         0x0F0E0D0C0B0A0908, 0x0706050403020100);
  const __m512i indexes = _mm512_maskz_compress_epi8(bits, lanes);
  const __m512i ones = _mm512_set_epi64(1, 0, 1, 0, 1, 0, 1, 0);
  const __m512i bases = _mm512_set1_epi64(static_cast<std::int64_t>(base));
  const __m512i addends = Copies == 1 ? bases : _mm512_add_epi64(bases, ones);
  __m512i picks = Copies == 1 ? _mm512_set_epi64(7, 6, 5, 4, 3, 2, 1, 0)
                              : _mm512_set_epi64(3, 3, 2, 2, 1, 1, 0, 0);
  const std::byte* const end = out + Copies * std::popcount(bits) * sizeof(std::size_t);
  do {
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i, out += sizeof(__m512i)) {
      const __m512i offsets = _mm512_maskz_permutexvar_epi8(0x0101010101010101, picks, indexes);
      _mm512_storeu_si512(out, _mm512_add_epi64(offsets, addends));
      picks = _mm512_add_epi64(picks, _mm512_set1_epi64(8 / Copies));
    }
  } while (out < end);
}

#else

template <int Copies>
HWY_INLINE void write_offsets(std::uint64_t bits, std::size_t base, std::byte* out) {
  do {
#pragma GCC unroll 12
    for (int i = 0; i < 12 / Copies; ++i, bits &= bits - 1) {
      for (std::size_t copy = 0; copy < Copies; ++copy, out += sizeof(std::size_t)) {
        std::size_t offset = base + std::countr_zero(bits) + copy;
        // Keeps the compiler from gathering the offsets into a vector, which is slower.
        asm("" : "+r"(offset));
        std::memcpy(out, &offset, sizeof offset);
      }
    }
  } while (bits != 0);
}

#endif

// Fills spans with a block's worth of offsets at a time, begins and ends alike.
template <bool Runs>
Listing list(const ByteTable& table, const char* text, std::size_t from, std::size_t to,
             std::span<Span> out, bool check_ascii) {
  constexpr int copies = Runs ? 1 : 2;
  constexpr std::size_t slack = 32;
  const std::size_t room = 2 * out.size();
  std::size_t written = 0;
  std::uint64_t not_ascii = 0;
  std::uint64_t carry = 0;
  // The position `to` is never a member, so visiting it ends the last run.
  for (std::size_t at = from; at <= to; at += block_size) {
    if (check_ascii) not_ascii |= block_bits(IsNotAscii(), text, at, to);
    const std::uint64_t members = block_bits(IsMember{table}, text, at, to);
    const std::uint64_t marks = Runs ? members ^ (members << 1 | carry) : members;
    carry = members >> 63;
    if (marks == 0) continue;
    const std::size_t count = copies * std::popcount(marks);
    std::byte* next = reinterpret_cast<std::byte*>(out.data()) + written * sizeof(std::size_t);
    if (HWY_LIKELY(written + count + slack <= room)) {
      write_offsets<copies>(marks, at, next);
    } else {
      alignas(64) std::byte aside[(copies * block_size + slack) * sizeof(std::size_t)];
      write_offsets<copies>(marks, at, aside);
      std::memcpy(next, aside, std::min(count, room - written) * sizeof(std::size_t));
      if (written + count >= room) return {out.size(), false, not_ascii == 0};
    }
    written += count;
  }
  return {written / 2, true, not_ascii == 0};
}

constexpr Kernels kernels{find_member, find_probed, find_bytes, list<false>, list<true>};

}  // namespace
}  // namespace hawk::regex::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hawk::regex {

const Kernels& kernels_for(simd::Level level) { return *HAWK_SIMD_SELECT(level, kernels); }

}  // namespace hawk::regex
#endif
