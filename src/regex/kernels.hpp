// The SIMD searches. None reads outside the text it is given.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "regex/byte_set.hpp"
#include "regex/regex.hpp"
#include "simd/level.hpp"

namespace hawk::regex {

using NibbleTable = std::array<std::uint8_t, 16>;

// A ByteSet laid out for vector look-ups: byte b is bit (b / 16 % 8) of rows[b / 128][b % 16].
struct ByteTable {
  ByteTable() = default;
  explicit ByteTable(const ByteSet& set) {
    set.for_each([&](unsigned byte) { rows[byte / 128][byte % 16] |= 1U << (byte / 16 % 8); });
  }

  [[nodiscard]] bool contains(std::uint8_t byte) const {
    return (rows[byte / 128][byte % 16] >> (byte / 16 % 8) & 1) != 0;
  }

  alignas(16) std::array<NibbleTable, 2> rows{};
};

// Tests the byte at a fixed distance from a position against eight sets at once, one per bit.
// A set may let through more than its members: AVX-512 ignores the top bit of the byte, and the
// other levels look up each half of it alone.
struct Probe {
  void add(const ByteSet& set, unsigned bit) {
    set.for_each([&](unsigned byte) {
      low[byte % 16] |= 1U << bit;
      high[byte / 16] |= 1U << bit;
      by_low_seven[byte % 128] |= 1U << bit;
      last_added = static_cast<char>(byte);
    });
  }

  alignas(64) std::array<std::uint8_t, 128> by_low_seven{};
  NibbleTable low{};
  NibbleTable high{};
  std::size_t offset = 0;
  char last_added = 0;
};

// A position passes if some bit passes all three.
using Probes = std::array<Probe, 3>;

struct Hits {
  std::size_t first;
  std::uint64_t bits;  // Bit i stands for first + i. No hit is missing below the highest bit set.
};

using ProbeKernel = Hits (*)(const Probes&, const char* text, std::size_t from, std::size_t to);

struct Listing {
  std::size_t count;
  bool complete;  // The text holds no more.
  bool ascii;     // Every byte that was looked at is ASCII, or that was not to be checked.
};

using ListKernel = Listing (*)(const ByteTable&, const char* text, std::size_t from, std::size_t to,
                               std::span<Span> out, bool check_ascii);

struct Kernels {
  // The first position in [from, to) that holds a member, or `to`.
  std::size_t (*find_member)(const ByteTable&, const char* text, std::size_t from, std::size_t to);
  // The first positions in [from, to) that pass; with none, `first` is `to`. The text must go on
  // past `to` for as far as the largest offset.
  ProbeKernel find_probed;
  // The same, faster, for probes that hold one byte each.
  ProbeKernel find_bytes;
  // Each member in [from, to), for as long as `out` has room. May scribble on the rest of `out`.
  ListKernel list_members;
  // The same for each longest run of members.
  ListKernel list_runs;
};

const Kernels& kernels_for(simd::Level level);

}  // namespace hawk::regex
