// A quick test for the places where a match can be.
//
// Every match of a pattern is a run of `lead` bytes, then a stretch that passes the filter, then
// anything. With no lead, the filter finds where matches may start.
#pragma once

#include <cstdint>
#include <memory_resource>
#include <vector>

#include "regex/kernels.hpp"
#include "regex/syntax.hpp"

namespace hawk::regex {

struct Filter {
  enum class Kind : std::uint8_t {
    None,    // Any position may do.
    Member,  // The position holds one of `members`.
    Probed,  // The position passes `probes`.
  };
  enum class Lead : std::uint8_t {
    None,
    Listed,    // The bytes of `lead_bytes`.
    Anything,  // Too many bytes for walking back over them to pay.
  };

  Filter(const Tree& tree, std::pmr::memory_resource* memory);

  Kind kind = Kind::None;
  Lead lead = Lead::None;
  std::size_t width = 1;  // Bytes of the match that are sure to follow the position.
  ByteTable members;
  Probes probes;
  ByteSet lead_bytes;
  // Unless empty, the pattern matches one byte of each of these sets in turn, and nothing else.
  std::pmr::vector<ByteSet> exact;
};

}  // namespace hawk::regex
