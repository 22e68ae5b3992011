// The true state of the run while the threads have it: checks each chunk against that, in input
// order, and makes it count. Used by the main thread only.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "parallel/chunk.hpp"
#include "parallel/plan.hpp"
#include "parallel/replay.hpp"

namespace hawk::parallel {

class Ledger {
 public:
  // Throws Surprise.
  Ledger(vm::Runtime& runtime, const Plan& plan, std::size_t workers);

  [[nodiscard]] const Position& position() const { return position_; }

  // Due for each run of a chunk, before the rest.
  void receive(const Chunk& chunk) { replay_.learn_names(chunk.journal, chunk.outcome.worker); }
  [[nodiscard]] bool starts_here(const Outcome& outcome) const;
  // The first variable that the outcome has guessed wrong.
  [[nodiscard]] const Variable* misguessed(const Outcome& outcome) const;
  // For a chunk that started right. Gives a Surprise if it has had no effect after all. Throws the
  // Error that one thread would, which `worker` locates.
  std::optional<Surprise> accept(const Chunk& chunk, Worker& worker);

  // Leaves the runtime as if it had run the accepted chunks itself. No worker may be running.
  void settle();

 private:
  [[nodiscard]] std::optional<Surprise> check_sums(const Chunk& chunk);
  [[noreturn]] void fail(const Chunk& chunk, const Mishap& mishap, Worker& worker);

  vm::Runtime& runtime_;
  const Plan& plan_;
  Replay replay_;
  std::int64_t first_record_;
  std::int64_t first_record_in_file_;
  Position position_;
  std::vector<Parcel> left_;  // by variable: the latest value of a private one
  records::LineCounts lines_;
  std::uint64_t combined_ = 0;  // no summed element has moved further than this
};

}  // namespace hawk::parallel
