// Why some work cannot be done on a worker. It is never an error: the main runtime does it instead.
#pragma once

#include <cstdint>
#include <optional>

#include "parallel/flow.hpp"

namespace hawk::parallel {

struct Surprise {
  enum class Cause : std::uint8_t {
    Instruction,  // one that only the main runtime can perform, or that the plan took to be rare
    Carried,      // the variable's value depends on earlier records in a way that defeats the plan
    Inexact,      // the terms of this sum cannot be added up in another order
    Insertion,    // reading a missing element would have changed this table
    Unmovable,    // a value is too large, or too entangled, to pass between threads
    LongRecord,
    Failure,  // an error or a warning, which the main runtime will meet again
    TooLong,  // the chunk ran out of time or memory
    SlowInput,
    NoGain,
    NoThreads,
  };

  friend auto operator<=>(const Surprise&, const Surprise&) = default;

  Cause cause;
  std::optional<Index> at = {};
  std::optional<Register> variable = {};
};

}  // namespace hawk::parallel
