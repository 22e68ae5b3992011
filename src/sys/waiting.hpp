// Every wait of the module. Output is flushed first; a halt throws Interrupted, and a signal that
// the program handles fails the call with RC_EINTR.
//
// A halt only sets a flag, so no system call here sleeps for more than a few milliseconds. This is
// not os::wait_until_ready, which rides out signals and counts in whole milliseconds.
#pragma once

#include <poll.h>

#include <chrono>
#include <limits>
#include <span>

#include "sys/call.hpp"

namespace hawk::sys {

class Wait {
 public:
  static constexpr double for_ever = std::numeric_limits<double>::infinity();

  explicit Wait(Call& call, double seconds = for_ever);
  // For as long as a socket's time-out for POLLIN or POLLOUT allows.
  Wait(Call& call, const File& file, short direction);

  // Whether one of them got ready in time. With none, it sleeps.
  bool until_ready(std::span<pollfd> descriptors);
  bool until_ready(const File& file, short events);

  // Between attempts at something that cannot be polled. False once the time is up.
  bool pause();

 private:
  [[nodiscard]] double seconds_left() const;
  bool poll_once(std::span<pollfd> descriptors, double seconds);

  Call& call_;
  std::chrono::steady_clock::time_point start_;
  double limit_;
  double pause_ = 20e-6;
};

[[nodiscard]] bool is_ready(const File& file, short events);
[[nodiscard]] bool is_blocking(const File& file);

// Returns once a read or an accept will not block. A socket's time-out fails with RC_EAGAIN.
void await_input(Call& call, const File& file);

// `seconds` is not negative. A time too long for the result is cut to decades.
[[nodiscard]] timespec to_timespec(double seconds);

}  // namespace hawk::sys
