// The longest match at every position of a text, from one backward pass.
//
// Searching again after each match is quadratic when a search reads far past the match it
// reports, as a|a.*b does in a run of a's. find_all switches to this table when it sees that.
#pragma once

#include <memory_resource>
#include <string_view>
#include <vector>

#include "regex/workspace.hpp"

namespace hawk::regex {

class MatchTable {
 public:
  // Covers the matches that start at `from` or later.
  MatchTable(const Workspace& workspace, std::string_view text, std::size_t from);

  bool find(std::size_t from, Span& match) const;

 private:
  std::pmr::vector<Span> matches_;  // The last in the text comes first.
};

}  // namespace hawk::regex
