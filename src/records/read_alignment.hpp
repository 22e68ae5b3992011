// Where to put the bytes of a read.
//
// The kernel copies them from whole pages. On AMD's Zen 3 that takes four times as long if the
// target lies 1 to 31 bytes further into its page than the source, as malloc's large blocks do.
#pragma once

#include <cstddef>
#include <cstdint>

namespace hawk::records {

inline constexpr std::size_t read_alignment = 64;

// Less than read_alignment past `earliest`: a good place for the byte at this offset of a file.
inline char* place_for_offset(char* earliest, std::uint64_t offset) {
  return earliest + (offset - reinterpret_cast<std::uintptr_t>(earliest)) % read_alignment;
}

}  // namespace hawk::records
