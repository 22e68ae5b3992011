// One piece of the input on its way through the threads.
//
// A chunk holds the records that start within its range of bytes. Its worker guesses where the
// first of them starts, its number, and the carried variables. The main runtime accepts the outcome
// only if all of those are what the chunks before it have led to.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "parallel/journal.hpp"
#include "parallel/parcel.hpp"
#include "parallel/surprise.hpp"
#include "records/record_reader.hpp"

namespace hawk::parallel {

using Clock = std::chrono::steady_clock;
using Offset = std::uint64_t;  // in the current input

// A place between two records.
struct Position {
  Offset offset = 0;
  std::int64_t records = 0;  // since the threads took over
  // By the plan's variables; empty for those that are not guessed.
  std::shared_ptr<const std::vector<Parcel>> carried;
};

struct Outcome {
  std::optional<Surprise> surprise;
  Position start;
  Position end;
  std::vector<Parcel> left;  // by variable: the private ones that were set, and the scalar sums
  std::uint64_t largest_share = 0;
  records::LineCounts lines;
  std::size_t worker = 0;
  Clock::duration time = {};
};

struct Chunk {
  Offset begin = 0;
  Offset end = 0;
  // The bytes that its worker sees: some before it to guess from, and the rest of its last record.
  Offset window_begin = 0;
  Offset window_end = 0;
  std::size_t lead = 0;  // so many of those before it are run to improve the guess
  Buffer input;          // the window, if the source cannot give it later

  Outcome outcome;
  Journal journal;
};

}  // namespace hawk::parallel
