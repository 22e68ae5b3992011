#include "os/wait.hpp"

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstdint>

namespace hawk::os {
namespace {

constexpr int slice_milliseconds = 5;

// Thirty years, well short of overflowing the clock.
constexpr double longest_seconds = 1e9;

}  // namespace

Deadline::Deadline(double seconds) {
  using Clock = std::chrono::steady_clock;
  if (seconds >= 0 && seconds < longest_seconds) {
    end_ = Clock::now() +
           std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(seconds));
  }
}

int Deadline::milliseconds_left() const {
  if (!end_) return -1;
  const auto left =
      std::chrono::ceil<std::chrono::milliseconds>(*end_ - std::chrono::steady_clock::now());
  return static_cast<int>(std::clamp<std::int64_t>(left.count(), 0, INT_MAX));
}

int wait_until_ready(std::span<pollfd> waits, const Interrupt* interrupt,
                     const Deadline& deadline) {
  while (true) {
    int limit = deadline.milliseconds_left();
    if (interrupt != nullptr) {
      if (limit < 0 || limit > slice_milliseconds) limit = slice_milliseconds;
      if (interrupt->requested()) limit = 0;
    }
    const int ready = ::poll(waits.data(), waits.size(), limit);
    if (ready > 0) return 0;
    if (ready < 0 && errno != EINTR) return errno;
    if (interrupt != nullptr) interrupt->poll();
    if (deadline.milliseconds_left() == 0) return ETIMEDOUT;
  }
}

}  // namespace hawk::os
