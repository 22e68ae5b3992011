// Holds one compilation to a host's limits on time and memory.
//
// Regexes and formats can be far larger than their text, so they take their memory from here. The
// front end must be constexpr and cannot; it is charged for its text and its nodes instead, at
// rates that cover all that is later made of them.
#pragma once

#include <chrono>
#include <cstddef>
#include <memory_resource>

namespace hawk::loader {

// Each member throws ops::Fault at a limit.
class Meter final : public std::pmr::memory_resource {
 public:
  // A limit of 0 is none.
  Meter(std::size_t bytes, double seconds);

  void charge_text(std::size_t size);
  // The nodes of the whole tree so far.
  void reach_nodes(std::size_t count);

 private:
  void check_room(std::size_t more) const;

  void* do_allocate(std::size_t size, std::size_t alignment) override;
  void do_deallocate(void* block, std::size_t size, std::size_t alignment) override;
  [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override {
    return this == &other;
  }

  std::size_t most_bytes_;
  double most_seconds_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::size_t used_ = 0;
  std::size_t nodes_ = 0;
};

}  // namespace hawk::loader
