#include "api/watchdog.hpp"

#include <unistd.h>

#include <algorithm>
#include <memory>
#include <system_error>
#include <utility>

#include "os/signals.hpp"

namespace hawk::api {
namespace {

// Thirty years: more could overflow the clock.
constexpr double longest_seconds = 1e9;

}  // namespace

Watchdog::Watchdog(Interrupt& interrupt, double seconds)
    : interrupt_(interrupt),
      allowed_(std::chrono::duration_cast<Clock::duration>(
          std::chrono::duration<double>(std::min(seconds, longest_seconds)))) {}

Watchdog::~Watchdog() {
  if (!has_thread()) return;
  {
    const std::lock_guard lock(mutex_);
    quitting_ = true;
  }
  wake_.notify_one();
  ::pthread_join(thread_, nullptr);
}

bool Watchdog::has_thread() {
  if (process_ == 0) return false;
  if (process_ == ::getpid()) return true;
  // The parent's thread may have held the one and waited on the other, and will never let go.
  std::construct_at(&mutex_);
  std::construct_at(&wake_);
  process_ = 0;
  return false;
}

void Watchdog::start_thread() {
  const auto main = [](void* self) -> void* {
    static_cast<Watchdog*>(self)->watch();
    return nullptr;
  };
  running_ = false;
  const os::SignalsBlocked blocked;
  if (const int code = ::pthread_create(&thread_, nullptr, main, this); code != 0) {
    throw std::system_error(code, std::generic_category());
  }
  process_ = ::getpid();
}

void Watchdog::start() { run_until(Clock::now() + allowed_); }
void Watchdog::resume() { run_until(deadline_); }

// Deadlines only move later, so a thread that sleeps toward an old one need not be woken.
void Watchdog::run_until(Clock::time_point deadline) {
  if (!has_thread()) start_thread();
  const std::lock_guard lock(mutex_);
  deadline_ = deadline;
  running_ = true;
  if (std::exchange(parked_, false)) wake_.notify_one();
}

bool Watchdog::stop() {
  if (!has_thread()) return std::exchange(expired_, false);
  const std::lock_guard lock(mutex_);
  running_ = false;
  return std::exchange(expired_, false);
}

void Watchdog::watch() {
  std::unique_lock lock(mutex_);
  while (!quitting_) {
    if (const Clock::time_point deadline = deadline_; Clock::now() < deadline) {
      wake_.wait_until(lock, deadline);
      continue;
    }
    if (std::exchange(running_, false)) {
      expired_ = true;
      interrupt_.request();
    }
    parked_ = true;
    wake_.wait(lock);
  }
}

}  // namespace hawk::api
