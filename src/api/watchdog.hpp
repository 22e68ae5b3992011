// Enforces a time limit. The library may not install a signal handler, and reading the clock in
// the interpreter would slow every program, so a sleeping thread requests the interrupt instead.
#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "support/interrupt.hpp"

namespace hawk::api {

class Watchdog {
 public:
  // Throws std::system_error if the thread cannot start.
  Watchdog(Interrupt& interrupt, double seconds);
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

  void start();
  // Returns whether the time had run out. No request comes after this.
  bool stop();

 private:
  using Clock = std::chrono::steady_clock;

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
  std::thread thread_;
};

}  // namespace hawk::api
