#include "sys/waiting.hpp"

#include <fcntl.h>
#include <sys/socket.h>
#include <sys/time.h>

#include <algorithm>
#include <cmath>

#include "os/calls.hpp"

namespace hawk::sys {
namespace {

constexpr double longest_sleep = 0.005;

double time_out_of(const File& file, short direction) {
  timeval limit{};
  socklen_t size = sizeof limit;
  if (file.is_socket()) {
    const int option = direction == POLLIN ? SO_RCVTIMEO : SO_SNDTIMEO;
    check(::getsockopt(file.descriptor(), SOL_SOCKET, option, &limit, &size));
  }
  const double seconds =
      static_cast<double>(limit.tv_sec) + static_cast<double>(limit.tv_usec) / 1e6;
  return seconds > 0 ? seconds : Wait::for_ever;
}

}  // namespace

Wait::Wait(Call& call, double seconds) : call_(call), limit_(seconds) {
  call.flush_output();
  start_ = std::chrono::steady_clock::now();
}

Wait::Wait(Call& call, const File& file, short direction)
    : Wait(call, time_out_of(file, direction)) {}

double Wait::seconds_left() const {
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
  return std::max(limit_ - elapsed.count(), 0.0);
}

bool Wait::poll_once(std::span<pollfd> descriptors, double seconds) {
  call_.context.interrupt.poll();
  if (call_.session.signals.due()) fail(EINTR);
  const timespec limit = to_timespec(std::min(seconds, longest_sleep));
  const int ready = os::poll_briefly(descriptors, limit);
  if (ready < 0 && errno != EINTR) fail(errno);
  return ready > 0;
}

bool Wait::until_ready(std::span<pollfd> descriptors) {
  while (!poll_once(descriptors, seconds_left())) {
    if (seconds_left() == 0) return false;
  }
  return true;
}

bool Wait::until_ready(const File& file, short events) {
  pollfd one{file.descriptor(), events, 0};
  return until_ready({&one, 1});
}

bool Wait::pause() {
  poll_once({}, std::min(pause_, seconds_left()));
  pause_ = std::min(pause_ * 1.5, longest_sleep);
  return seconds_left() > 0;
}

bool is_ready(const File& file, short events) {
  pollfd one{file.descriptor(), events, 0};
  return file.is_regular() || ::poll(&one, 1, 0) > 0;
}

bool is_blocking(const File& file) {
  return (check(::fcntl(file.descriptor(), F_GETFL)) & O_NONBLOCK) == 0;
}

void await_input(Call& call, const File& file) {
  if (is_ready(file, POLLIN)) return;
  // In both cases the call itself fails at once.
  const int flags = check(::fcntl(file.descriptor(), F_GETFL));
  if ((flags & O_NONBLOCK) != 0 || (flags & O_ACCMODE) == O_WRONLY) return;
  if (!Wait(call, file, POLLIN).until_ready(file, POLLIN)) fail(EAGAIN);
}

timespec to_timespec(double seconds) {
  double whole = 0;
  const double fraction = std::modf(std::min(seconds, double{INT32_MAX}), &whole);
  return {static_cast<time_t>(whole), static_cast<long>(fraction * 1e9)};
}

}  // namespace hawk::sys
