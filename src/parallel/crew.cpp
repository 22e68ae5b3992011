#include "parallel/crew.hpp"

#include <system_error>

#include "os/signals.hpp"

namespace hawk::parallel {

Crew::Crew(Board& board, std::deque<Worker>& workers, const Interrupt& halt,
           Clock::duration patience)
    : board_(board), workers_(workers) {
  threads_.reserve(workers.size());
  const os::SignalsBlocked inherited;  // signals are for the host's own threads
  try {
    threads_.emplace_back([this, &halt, patience] { keep_watch(halt, patience); });
    while (threads_.size() < workers.size()) {
      threads_.emplace_back([&board, &worker = workers[threads_.size()]] {
        while (board.run_one(worker, true)) {
        }
      });
    }
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): fewer will do
  }
}

Crew::~Crew() {
  board_.close();
  for (Worker& worker : workers_) worker.interrupt().request();
  {
    const std::scoped_lock lock(mutex_);
    dismissed_ = true;
  }
  dismissal_.notify_one();
  for (std::thread& thread : threads_) thread.join();
}

void Crew::keep_watch(const Interrupt& halt, Clock::duration patience) {
  constexpr std::chrono::milliseconds tick(5);
  std::unique_lock lock(mutex_);
  while (!dismissal_.wait_for(lock, tick, [&] { return dismissed_; })) {
    for (Worker& worker : workers_) {
      if (halt.any() || worker.has_run_for(patience)) worker.interrupt().request();
    }
  }
}

}  // namespace hawk::parallel
