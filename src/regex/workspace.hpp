// What the parts of one Matcher share.
#pragma once

#include <cstddef>
#include <memory_resource>

#include "regex/compiled.hpp"
#include "regex/kernels.hpp"
#include "regex/wide_columns.hpp"
#include "support/interrupt.hpp"

namespace hawk::regex {

// The most bytes that a fast loop reads between two polls.
inline constexpr std::size_t poll_interval = std::size_t{1} << 18;

struct Workspace {
  void poll() const {
    if (interrupt != nullptr) interrupt->poll();
  }

  const Compiled& pattern;
  std::pmr::memory_resource* memory;
  const Interrupt* interrupt;
  Kernels kernels;
  WideColumns wide_columns{pattern, memory};
};

// The outcome of running an automaton over a text.
struct Scan {
  std::size_t match;  // The last position at which it accepted, or `unmatched`.
  std::size_t stop;   // How far it read.

  [[nodiscard]] bool matched() const { return match != unmatched; }
};

}  // namespace hawk::regex
