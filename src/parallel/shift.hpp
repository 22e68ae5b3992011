// One stretch of the input that the threads run under one plan.
//
// The main runtime executes none of the program meanwhile, so what the workers read of it stays as
// it is. The shift ends at the first chunk that cannot be accepted; the main runtime then goes on
// from that chunk's start, as if it had got there by itself.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "parallel/chunk.hpp"
#include "parallel/plan.hpp"

namespace hawk::parallel {

// These adapt during a shift, and the next starts from them.
struct Sizes {
  std::size_t chunk;
  std::size_t slack;  // how far a record may reach beyond its chunk
  std::size_t lead;
  bool chunk_is_fixed;
};

struct ShiftOrder {
  std::size_t threads;
  double least_rate;  // in bytes a second, for the shift to go on
  Offset expected_bytes;
  Clock::duration patience;
};

struct ShiftReport {
  std::optional<Surprise> surprise;  // none at the end of the input, and after a halt
  Offset bytes = 0;
  std::size_t threads = 0;
  Clock::duration working = {};     // on all threads together
  Clock::duration committing = {};  // which only one can do
};

inline constexpr std::size_t largest_chunk = std::size_t{128} << 10;

// Throws Surprise before it has changed anything, or the Error that ends the run.
ShiftReport run_shift(vm::Runtime& runtime, const Plan& plan, const ShiftOrder& order,
                      Sizes& sizes);

}  // namespace hawk::parallel
