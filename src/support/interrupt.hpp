// How long-running work learns that it must stop.
#pragma once

#include <atomic>
#include <exception>

namespace hawk {

struct Interrupted : std::exception {
  [[nodiscard]] const char* what() const noexcept override { return "halted"; }
};

// request() is safe from another thread and from a signal handler. Loops that can run for more
// than about a millisecond call poll().
class Interrupt {
 public:
  void request() noexcept { requested_.store(true, std::memory_order_relaxed); }
  void clear() noexcept { requested_.store(false, std::memory_order_relaxed); }
  [[nodiscard]] bool requested() const noexcept {
    return requested_.load(std::memory_order_relaxed);
  }
  void poll() const {
    if (requested()) [[unlikely]] {
      throw Interrupted();
    }
  }

 private:
  std::atomic<bool> requested_{false};
};

}  // namespace hawk
