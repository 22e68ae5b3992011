// Matches a pattern that has back-references, which no automaton can.
//
// It walks every path from a start, depth first, and keeps the most preferred of the longest. A
// search that turns out to be hard begins to remember the states it has been in, which tames nested
// loops. One that still uses up its budget of steps throws TooComplex.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <string_view>
#include <vector>

#include "regex/workspace.hpp"

namespace hawk::regex {

class Backtracker {
 public:
  explicit Backtracker(const Workspace& workspace);

  // Renews the budget. The calls of match_at() that follow share it, and must be on this text.
  void begin(std::string_view text);

  // Where the longest match from `start` ends, or `unmatched`. One that reaches `enough` will do.
  std::size_t match_at(std::size_t start, std::size_t enough);

  // Sets groups[1] and on from the latest match.
  void get_groups(std::span<Span> groups) const;

 private:
  // Work put off: give a slot its old position back, or go on from an instruction at each position
  // from `position` down to `lowest`.
  struct Task {
    bool restores;
    std::uint32_t index;
    std::size_t position;
    std::size_t lowest;
  };

  std::size_t walk(InstId id, std::size_t position);
  bool resume(InstId& id, std::size_t& position);
  bool consume(const CharSet& set, std::size_t& position) const;
  bool consume_group(std::uint32_t group, std::size_t& position);
  void save(std::size_t slot, std::size_t position);
  void spend(std::size_t steps);
  bool is_new(InstId id, std::size_t position);

  const Workspace& workspace_;
  const Compiled& pattern_;
  const Nfa& nfa_;
  std::size_t group_slots_;
  std::string_view text_;
  std::size_t steps_ = 0;
  std::size_t budget_ = 0;
  std::size_t remember_from_ = 0;  // In steps.
  // The bounds of each group, then for each split the position at which this path last passed it.
  std::pmr::vector<std::size_t> slots_;
  std::pmr::vector<std::size_t> best_;
  std::pmr::vector<Task> tasks_;
  // A hash table of states: an instruction, a position and the groups that are referred to.
  std::pmr::vector<std::size_t> seen_;
  std::pmr::vector<std::size_t> state_;
  std::size_t seen_count_ = 0;
};

}  // namespace hawk::regex
