// How long-running work learns that it must stop.
#pragma once

#include <atomic>
#include <cstdint>
#include <exception>

namespace hawk {

struct Interrupted : std::exception {
  [[nodiscard]] const char* what() const noexcept override { return "halted"; }
};

// request() is safe from another thread and from a signal handler. Loops that can run for more
// than about a millisecond call poll().
class Interrupt {
 public:
  void request() noexcept { flags_.fetch_or(halt, std::memory_order_relaxed); }
  void clear() noexcept { flags_.fetch_and(attention, std::memory_order_relaxed); }
  [[nodiscard]] bool requested() const noexcept {
    return (flags_.load(std::memory_order_relaxed) & halt) != 0;
  }
  void poll() const {
    if (requested()) [[unlikely]] {
      throw Interrupted();
    }
  }

  // A milder request, which only a script heeds: to pause between two statements and go on.
  void ask_for_attention() noexcept { flags_.fetch_or(attention, std::memory_order_relaxed); }
  bool take_attention() noexcept {
    return (flags_.fetch_and(halt, std::memory_order_relaxed) & attention) != 0;
  }
  [[nodiscard]] bool any() const noexcept { return flags_.load(std::memory_order_relaxed) != 0; }

 private:
  static constexpr std::uint8_t halt = 1;
  static constexpr std::uint8_t attention = 2;

  std::atomic<std::uint8_t> flags_{0};
};

}  // namespace hawk
