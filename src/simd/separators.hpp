// Kernels that turn the separators in a text into a list of offsets.
//
// They work on whole blocks of 64 bytes and write offsets in fixed-size groups, so that the
// number of separators decides few branches. The caller pays for that with slack: `padding`
// readable bytes after the text, and `offset_slack` writable entries after the last real offset.
#pragma once

#include <cstddef>
#include <cstdint>

#include "simd/level.hpp"

namespace hawk::simd {

inline constexpr std::size_t padding = 64;
inline constexpr std::size_t offset_slack = 64;

struct BytePositions {
  std::size_t count;
  bool ascii;  // no byte of the text has its high bit set
};

struct Fields {
  std::size_t count;
  bool complete;  // the text has no others
};

// Writes the offsets at which fields begin or end. Stops at the end of a block once it knows
// `wanted` fields, so it needs room for offset_slack more offsets than either size + 1 or those
// of `wanted` fields. An empty text has no fields.
using EdgeKernel = Fields (*)(const char* text, std::size_t size, std::uint32_t* edges,
                              std::size_t wanted, char separator);

struct SeparatorKernels {
  // Writes the offset of each `byte`. Needs room for size + offset_slack offsets.
  BytePositions (*find_byte)(const char* text, std::size_t size, std::uint32_t* positions,
                             char byte);
  // The end of each field: the offset of each separator, and then `size`.
  EdgeKernel byte_edges;
  // The same, with newline as a second separator.
  EdgeKernel byte_or_newline_edges;
  // The beginning and the end of each run of bytes other than space, tab and newline. Ignores
  // `separator`.
  EdgeKernel blank_edges;
  std::size_t (*count_byte)(const char* text, std::size_t size, char byte);
};

[[nodiscard]] const SeparatorKernels& separator_kernels(Level level);

}  // namespace hawk::simd
