// Enforces a time limit. The library may not install a signal handler, and reading the clock in
// the interpreter would slow every program, so a thread requests the interrupt instead. One thread
// serves all the watchdogs of a process.
//
// Not even a call reads the clock: it only counts, as it starts and stops. The thread looks at the
// counts of the watchdogs that have been busy lately, and times a call from when it first sees it.
// So a limit never comes early, and is late by one look at most.
//
// fork() does not copy that thread. A child starts its own with the next start() or resume().
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>

#include "support/interrupt.hpp"

namespace hawk::api {

class Watchdog {
 public:
  Watchdog(Interrupt& interrupt, double seconds);
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

  // Throws ops::Fault if the thread cannot start.
  void start() {
    if ((state_.fetch_add(running) & listed) == 0) [[unlikely]] {
      resume();
    }
  }
  // In a child process: keeps the deadline that the parent had. Throws as start() does.
  void resume();
  // Returns whether the time had run out. No request comes after this.
  bool stop() {
    if ((state_.load(std::memory_order_relaxed) & running) == 0) return false;
    return (state_.fetch_add(running) & expired) != 0 && acknowledge();
  }

 private:
  using Clock = std::chrono::steady_clock;
  class Timer;

  // The bits of state_. Adding `running` flips it, and counts the calls in the bits above.
  static constexpr std::uint64_t listed = 1;
  static constexpr std::uint64_t expired = 2;
  static constexpr std::uint64_t running = 4;

  bool acknowledge();

  std::atomic<std::uint64_t> state_ = 0;
  Interrupt& interrupt_;
  Clock::duration allowed_;
  Clock::duration between_looks_;
  bool met_timer_ = false;

  // These are under the timer's lock.
  std::uint64_t seen_ = 0;  // the count at the last look
  Clock::time_point deadline_;
  Watchdog* next_ = nullptr;
  Watchdog** link_ = nullptr;  // what points to this one, while it is listed
};

}  // namespace hawk::api
