// Each kernel turns a vector's worth of positions into a bit mask.
//
// Subjects are short, so the last, partial vector is the common case. AVX-512 loads it under a
// mask. Other levels reload the last whole vector, or copy a text that is shorter than one.
#include "regex/kernels.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "simd/per_level.hpp"
#include "support/buffer.hpp"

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

// Lanes from `count` on are zero.
struct LoadFirst {
  std::size_t count;
  HWY_INLINE Bytes operator()(const char* at) const {
#if HWY_TARGET == HWY_AVX3_DL
    return Bytes{_mm512_maskz_loadu_epi8(_bzhi_u64(~std::uint64_t{0}, count), at)};
#else
    char copy[std::max<std::size_t>(vector_size, 32)] = {};
    copy_bytes(copy, at, count % vector_size);
    return load(copy);
#endif
  }
};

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
      sets &= probe.sets_with(static_cast<std::uint8_t>(at[probe.offset]));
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
    return hn::And(look_up(probe.low, hn::And(text, broadcast(0x0F))),
                   look_up(probe.high, hn::ShiftRight<4>(text)));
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

struct IsNotAscii {
  template <class Load>
  HWY_INLINE std::uint64_t operator()(const char* at, Load load_bytes) const {
    return bits_of(hn::TestBit(load_bytes(at), broadcast('\x80')));
  }
};

// The bits of positions [at, to), which are fewer than a vector holds.
template <class Test>
HWY_INLINE std::uint64_t tail_bits(Test test, const char* text, std::size_t at, std::size_t to) {
  const std::size_t count = to - at;
#if HWY_TARGET != HWY_AVX3_DL
  if (vector_size == 1) return 0;
  if (to >= vector_size) return test(text + to - vector_size, LoadWhole()) >> (vector_size - count);
#endif
  return test(text + at, LoadFirst{count}) & first_bits(count);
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
HWY_INLINE std::size_t find_first(Test test, const char* text, std::size_t at, std::size_t to) {
  for (; to - at >= vector_size; at += vector_size) {
    if (const std::uint64_t bits = test(text + at, LoadWhole())) return at + std::countr_zero(bits);
  }
  return at + std::countr_zero(tail_bits(test, text, at, to) | std::uint64_t{1} << (to - at));
}

std::size_t find_member(const ByteTable& table, const char* text, std::size_t from,
                        std::size_t to) {
  return find_first(IsMember{table}, text, from, to);
}

std::size_t find_probed(const Probes& probes, const char* text, std::size_t from, std::size_t to) {
  return find_first(PassesProbes{probes}, text, from, to);
}

Listing list_members(const ByteTable& table, const char* text, std::size_t from, std::size_t to,
                     std::span<Span> out) {
  std::size_t count = 0;
  std::uint64_t not_ascii = 0;
  for (std::size_t at = from; at < to; at += block_size) {
    not_ascii |= block_bits(IsNotAscii(), text, at, to);
    for (auto bits = block_bits(IsMember{table}, text, at, to); bits != 0; bits &= bits - 1) {
      const std::size_t begin = at + std::countr_zero(bits);
      out[count++] = {begin, begin + 1};
      if (count == out.size()) return {count, false, not_ascii == 0};
    }
  }
  return {count, true, not_ascii == 0};
}

Listing list_runs(const ByteTable& table, const char* text, std::size_t from, std::size_t to,
                  std::span<Span> out) {
  std::size_t count = 0;
  std::uint64_t not_ascii = 0;
  std::uint64_t open = 0;  // 1 if out[count] has begun in an earlier block.
  // The position `to` is never a member, so visiting it closes the last run.
  for (std::size_t at = from; at <= to; at += block_size) {
    not_ascii |= block_bits(IsNotAscii(), text, at, to);
    const std::uint64_t members = block_bits(IsMember{table}, text, at, to);
    const std::uint64_t follows_member = members << 1 | open;
    std::uint64_t begins = members & ~follows_member;
    std::uint64_t ends = ~members & follows_member;
    if (open != 0 && ends != 0) {
      out[count++].end = at + std::countr_zero(ends);
      if (count == out.size()) return {count, false, not_ascii == 0};
      ends &= ends - 1;
    }
    for (; ends != 0; begins &= begins - 1, ends &= ends - 1) {
      out[count++] = {at + std::countr_zero(begins), at + std::countr_zero(ends)};
      if (count == out.size()) return {count, false, not_ascii == 0};
    }
    if (begins != 0) out[count].begin = at + std::countr_zero(begins);
    open = members >> 63;
  }
  return {count, true, not_ascii == 0};
}

constexpr Kernels kernels{find_member, find_probed, list_members, list_runs};

}  // namespace
}  // namespace hawk::regex::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hawk::regex {

const Kernels& kernels_for(simd::Level level) { return *HAWK_SIMD_SELECT(level, kernels); }

}  // namespace hawk::regex
#endif
