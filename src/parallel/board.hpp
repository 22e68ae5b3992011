// The chunks that are under way, in a ring, and who has which. All that the threads share and
// change is here, behind one lock. The main thread issues and retires chunks; any thread runs them.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <mutex>
#include <optional>
#include <vector>

#include "parallel/chunk.hpp"
#include "parallel/worker.hpp"

namespace hawk::parallel {

class Board {
 public:
  Board(std::size_t size, Position start) : slots_(size), known_(std::move(start)) {}

  // For the main thread.

  // The chunk to fill next, or null while the ring is full.
  Chunk* vacant() { return issued_ - retired_ < slots_.size() ? &slot(issued_).chunk : nullptr; }
  void issue();
  [[nodiscard]] bool is_empty() const { return issued_ == retired_; }
  // The oldest chunk, if it has been run.
  Chunk* finished();
  void retire(const Position& reached);
  void wait_for_oldest(Clock::duration longest);
  [[nodiscard]] std::vector<const Chunk*> unretired();
  void close();

  // For any thread. Runs the oldest chunk that nobody has taken. Returns false if there is none,
  // which when `patient` means that the board is closed.
  bool run_one(Worker& worker, bool patient);

 private:
  struct Slot {
    Chunk chunk;
    std::optional<std::int64_t> counted;
    bool done = false;
  };

  Slot& slot(std::uint64_t number) { return slots_[number % slots_.size()]; }
  std::int64_t records_before(std::uint64_t number, std::int64_t own);
  template <typename Ready>
  void wait(std::unique_lock<std::mutex>& lock, Ready ready,
            Clock::time_point deadline = Clock::time_point::max());
  void announce(std::unique_lock<std::mutex>& lock);

  std::deque<Slot> slots_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::atomic<std::uint32_t> changes_ = 0;
  std::uint64_t issued_ = 0;
  std::uint64_t taken_ = 0;
  std::uint64_t retired_ = 0;
  Position known_;
  bool closed_ = false;
};

}  // namespace hawk::parallel
