// Runs a small NFA with a bit for each Consume instruction.
//
// This takes over from a DFA that outgrows its cache, as that of a[ab]{20}c does: a step is a shift
// and a few table look-ups, however many sets of threads there are.
#pragma once

#include <array>
#include <cstdint>
#include <memory_resource>
#include <string_view>
#include <vector>

#include "regex/workspace.hpp"

namespace hawk::regex {

class BitNfa {
 public:
  enum class Mode : std::uint8_t {
    Anchored,    // Threads start where the scan does.
    FirstMatch,  // They start anywhere, and the scan stops at the first match.
    Leftmost,    // They start up to the first match, so the scan covers the leftmost one.
    Everywhere,
  };

  static bool can_run(const Compiled& pattern);

  BitNfa(Workspace& workspace, Direction direction);

  Scan scan(std::string_view text, std::size_t from, std::size_t limit, Mode mode);

 private:
  static constexpr std::size_t max_words = 4;
  using Bits = std::array<std::uint64_t, max_words>;

  template <Direction Way, std::size_t Words>
  Scan run(std::string_view text, std::size_t at, std::size_t limit, Mode mode);
  void add_successors(std::size_t bit, const Bits& successors);
  const Bits& consumers_of(char32_t code);

  Workspace& workspace_;
  Direction direction_;
  std::size_t words_ = 1;
  std::pmr::vector<const CharSet*> sets_;  // By bit.
  // Most instructions are followed by just the one a bit lower, which takes only a shift.
  Bits shifting_{};
  // The others are looked up eight at a time.
  struct Octet {
    std::size_t first_bit;
    std::size_t rows;  // Where in successors_ the rows for its 256 values start.
  };
  std::pmr::vector<Octet> octets_;
  std::pmr::vector<std::uint64_t> successors_;
  struct Consumers {
    Bits bits{};
    bool known = false;
  };
  std::pmr::vector<Consumers> consumers_;  // By column.
  // These are indexed by whether the text's edge is behind, ahead, or both in turn.
  std::array<Bits, 2> first_{};
  std::array<Bits, 2> last_{};
  std::array<std::array<bool, 2>, 2> accepts_empty_{};
};

}  // namespace hawk::regex
