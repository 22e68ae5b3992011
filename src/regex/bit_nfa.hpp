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

  struct Octet {
    std::size_t first_bit;
    std::size_t rows;  // Where in successors_ the rows for its 256 values start.
  };
  // The empty edges at a position, which depend on the assertions that hold there.
  struct Moves {
    // Most instructions are followed by just the one a bit lower, which takes only a shift.
    Bits shifting{};
    Bits first{};
    Bits last{};
    // The others are looked up eight at a time, through this part of octets_.
    std::size_t first_octet = 0;
    std::size_t end_octet = 0;
    bool accepts_empty = false;
    bool known = false;
  };
  struct Consumers {
    Bits bits{};
    Side side = Side::Other;
    bool known = false;
  };

  template <Direction Way, std::size_t Words>
  Scan run(std::string_view text, std::size_t at, std::size_t limit, Mode mode);
  const Moves& moves_between(Side behind, Side ahead);
  Moves find_moves(unsigned holding);
  void add_successors(Moves& moves, std::size_t bit, const Bits& successors);
  const Consumers& consumers_of(char32_t code);

  Workspace& workspace_;
  Direction direction_;
  std::size_t words_ = 1;
  std::pmr::vector<InstId> ids_;                 // By bit.
  std::array<std::array<Moves, 4>, 4> moves_{};  // By the Side behind, then the one ahead.
  std::pmr::vector<Octet> octets_;
  std::pmr::vector<std::uint64_t> successors_;
  std::pmr::vector<Consumers> consumers_;  // By column.
};

}  // namespace hawk::regex
