// The threads beside the main one, for as long as they have the input.
//
// One of them only keeps watch. It passes a halt on to the workers, and stops a chunk that takes
// far too long: with a wrong guess, or past the record that exits, a program may never finish.
#pragma once

#include <condition_variable>
#include <cstddef>
#include <deque>
#include <mutex>
#include <thread>
#include <vector>

#include "parallel/board.hpp"
#include "parallel/worker.hpp"

namespace hawk::parallel {

class Crew {
 public:
  // The first worker is the main thread's. Starts as many threads as the system allows.
  Crew(Board& board, std::deque<Worker>& workers, const Interrupt& halt, Clock::duration patience);
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;
  ~Crew();

  // The threads that run chunks, the main one included.
  [[nodiscard]] std::size_t size() const { return threads_.size(); }

 private:
  void keep_watch(const Interrupt& halt, Clock::duration patience);

  Board& board_;
  std::deque<Worker>& workers_;
  std::mutex mutex_;
  std::condition_variable dismissal_;
  bool dismissed_ = false;
  std::vector<std::thread> threads_;
};

}  // namespace hawk::parallel
