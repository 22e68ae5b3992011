// Finds what the groups matched, given the whole match.
//
// Of the NFA's paths that cover exactly that match, we take the most preferred, as glibc does:
// repetitions are greedy and earlier alternatives win. Short matches are walked depth first, with
// a bit for each split and position so that nothing is tried twice. Where those bits would take
// too much room, all threads advance together instead. Both take linear time. Neither is
// needed if every group begins and ends at a fixed distance from one end of the match.
#pragma once

#include <cstdint>
#include <memory_resource>
#include <span>
#include <string_view>
#include <vector>

#include "regex/workspace.hpp"

namespace hawk::regex {

class Capturer {
 public:
  Capturer(const Workspace& workspace, std::size_t cache_bytes);

  void capture(std::string_view text, Span whole, std::span<Span> groups);

 private:
  // What can come first on one way out of a split.
  struct Opening {
    ByteSet bytes;
    bool accepts = false;
  };
  struct Fork {
    Opening preferred;
    Opening other;
    ByteSet loops_on;  // If the split repeats one set: the narrow members that leave no choice.
  };
  // Work put off: go on from an instruction at a position, or give a slot its old position back.
  struct Task {
    bool restores;
    std::uint32_t index;
    std::size_t position;
  };
  struct Threads {
    std::pmr::vector<InstId> insts;
    std::pmr::vector<std::size_t> slots;  // slots_.size() for each thread.
  };

  struct Distance {
    std::size_t bytes = unmatched;  // If it varies.
    bool from_end = false;
  };

  std::size_t measure(const Node& node, std::size_t bytes, bool from_end);
  void walk_depth_first(std::string_view text, Span whole);
  bool walk(std::string_view text, Span whole, InstId id, std::size_t position);
  void walk_in_step(std::string_view text, Span whole);
  bool spread(InstId from, std::string_view text, Span whole, std::size_t position,
              std::span<std::size_t> reached_at, Threads& next);
  void save(std::uint32_t slot, std::size_t position);
  bool resume(Task& task);

  const Workspace& workspace_;
  const Compiled& pattern_;
  std::size_t max_tried_bits_;
  std::pmr::vector<Fork> forks_;  // By split; empty if there are too many for a depth-first walk.
  std::pmr::vector<Distance> distances_;  // By slot; empty unless all are fixed.
  std::pmr::vector<std::uint64_t> tried_;
  std::pmr::vector<Task> tasks_;
  std::pmr::vector<std::size_t> slots_;
};

}  // namespace hawk::regex
