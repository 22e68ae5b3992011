// Enforces a time limit. The library may not install a signal handler, and reading the clock in
// the interpreter would slow every program, so a sleeping thread requests the interrupt instead.
//
// fork() does not copy that thread. A child starts its own with the next start().
#pragma once

#include <pthread.h>
#include <sys/types.h>

#include <chrono>
#include <condition_variable>
#include <mutex>

#include "support/interrupt.hpp"

namespace hawk::api {

class Watchdog {
 public:
  Watchdog(Interrupt& interrupt, double seconds);
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

  // Throws std::system_error if the thread cannot start.
  void start();
  // In a child process: keeps the deadline that the parent had. Throws as start() does.
  void resume();
  // Returns whether the time had run out. No request comes after this.
  bool stop();

 private:
  using Clock = std::chrono::steady_clock;

  bool has_thread();
  void start_thread();
  void run_until(Clock::time_point deadline);
  void watch();

  Interrupt& interrupt_;
  Clock::duration allowed_;
  std::mutex mutex_;
  std::condition_variable wake_;
  Clock::time_point deadline_;
  bool running_ = false;
  bool expired_ = false;
  bool parked_ = false;  // the thread waits with no deadline
  bool quitting_ = false;
  pthread_t thread_{};
  pid_t process_ = 0;  // the one that has the thread, if any
};

}  // namespace hawk::api
