// The one way in which the SystemHost waits.
//
// An Interrupt is only a flag, which wakes nobody. So a wait that has one is cut into slices, and
// looks at it between them. Without one it sleeps undisturbed.
#pragma once

#include <poll.h>

#include <chrono>
#include <optional>
#include <span>

#include "support/interrupt.hpp"

namespace hawk::os {

class Deadline {
 public:
  Deadline() = default;
  // From now. A negative time means never.
  explicit Deadline(double seconds);

  // Rounded up, or -1 for never.
  [[nodiscard]] int milliseconds_left() const;

 private:
  std::optional<std::chrono::steady_clock::time_point> end_;
};

// Returns 0 once one of `waits` is ready, or else ETIMEDOUT or another errno value. Throws
// Interrupted, but only instead of waiting. With no descriptors it sleeps until the deadline.
int wait_until_ready(std::span<pollfd> waits, const Interrupt* interrupt,
                     const Deadline& deadline = {});

}  // namespace hawk::os
