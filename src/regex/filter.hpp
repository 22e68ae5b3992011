// A quick test for the places where a match can be.
//
// Every match of a pattern is a run of `lead` bytes, then a stretch that passes the filter, then
// anything. With no lead, the filter finds where matches may start.
#pragma once

#include <array>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <vector>

#include "regex/kernels.hpp"
#include "regex/syntax.hpp"

namespace hawk::regex {

// A pattern that is one byte from each of a few sets in turn, such as a literal, with nothing else
// but perhaps ^ before and $ after.
struct FixedSequence {
  static constexpr std::size_t max_size = 32;

  // `size` bytes must be readable. Whether the first few agree is hard to predict, so they are
  // tested together.
  [[nodiscard]] bool is_at(const char* text) const {
    const auto agrees = [&](std::size_t i) {
      return offsets_of[static_cast<std::uint8_t>(text[i])] >> i & 1;
    };
    const std::size_t last = size - 1;
    if ((agrees(0) & agrees(last / 2) & agrees(last)) == 0) return false;
    if (size <= 3) return true;
    std::uint32_t all = 1;
    for (std::size_t i = 1; i < last; ++i) all &= agrees(i);
    return all != 0;
  }

  std::size_t size = 0;                         // Zero if the pattern is not like that.
  std::array<std::uint32_t, 256> offsets_of{};  // For each byte, a bit for each set that has it.
};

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

  // For the pattern that is these parts of the tree in turn.
  Filter(const Tree& tree, std::span<const NodeId> parts, std::pmr::memory_resource* memory);

  Kind kind = Kind::None;
  Lead lead = Lead::None;
  std::size_t width = 1;  // Bytes of the match that are sure to follow the position.
  ByteTable members;
  Probes probes;
  ByteSet lead_bytes;
  bool probes_single_bytes = false;
  FixedSequence exact;
};

// The parts that every match goes through, in order.
std::pmr::vector<NodeId> parts_of(const Tree& tree, std::pmr::memory_resource* memory);

// If the pattern is fixed sequences with .* between them, their filters; otherwise none.
std::pmr::vector<Filter> find_chain(const Tree& tree, std::pmr::memory_resource* memory);

}  // namespace hawk::regex
