// Picks the name that a misspelt one most likely meant, for "did you mean" hints.
//
// Distance counts insertions, deletions, substitutions and swaps of neighbours, ignoring case.
// A candidate may be one edit away for every three characters; the first of equals wins.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <vector>

#include "hawk/compiler/syntax/characters.hpp"
#include "hawk/compiler/text.hpp"

namespace hawk::compiler {

constexpr std::size_t edit_distance(std::string_view from, std::string_view to) {
  const std::size_t width = to.size() + 1;
  std::vector<std::size_t> rows(3 * width, 0);  // a swap looks two rows back
  const auto cell = [&](std::size_t i, std::size_t j) -> std::size_t& {
    return rows[(i % 3 * width) + j];
  };
  const auto same = [&](std::size_t i, std::size_t j) {
    return to_lower(from[i - 1]) == to_lower(to[j - 1]);
  };
  for (std::size_t j = 0; j < width; ++j) cell(0, j) = j;
  for (std::size_t i = 1; i <= from.size(); ++i) {
    cell(i, 0) = i;
    for (std::size_t j = 1; j < width; ++j) {
      std::size_t best = std::min(
          {cell(i - 1, j) + 1, cell(i, j - 1) + 1, cell(i - 1, j - 1) + (same(i, j) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) {
        best = std::min(best, cell(i - 2, j - 2) + 1);
      }
      cell(i, j) = best;
    }
  }
  return cell(from.size(), to.size());
}

// The views that it is given must outlive it.
class NearestName {
 public:
  constexpr explicit NearestName(std::string_view misspelt)
      : misspelt_(misspelt), distance_to_beat_((misspelt.size() / 3) + 1) {}

  constexpr void consider(std::string_view candidate) {
    const std::size_t longer = std::max(candidate.size(), misspelt_.size());
    const std::size_t shorter = std::min(candidate.size(), misspelt_.size());
    if (longer > longest_compared || longer - shorter >= distance_to_beat_) return;
    if (candidate == misspelt_) return;
    const std::size_t distance = edit_distance(misspelt_, candidate);
    if (distance >= distance_to_beat_) return;
    distance_to_beat_ = distance;
    best_ = candidate;
  }

  // Both are empty when no candidate was close.
  [[nodiscard]] constexpr std::string_view best() const { return best_; }
  [[nodiscard]] constexpr Text hint() const {
    if (best_.empty()) return {};
    return join("did you mean '", best_, "'?");
  }

 private:
  static constexpr std::size_t longest_compared = 64;  // comparing takes quadratic time

  std::string_view misspelt_;
  std::string_view best_;
  std::size_t distance_to_beat_;
};

}  // namespace hawk::compiler
