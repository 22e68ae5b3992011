// Frees containers: at once when the last reference goes, and by trial deletion when they
// only refer to each other.
//
// Every container is on the list of one generation. A collection subtracts the references that
// those containers hold on each other; what keeps a count is held from outside, and what cannot
// be reached from there is garbage. So the collector needs no roots and no write barrier, and it
// neither recurses nor allocates.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace hawk::value {

class Container;

// A member, or the head, of a circular list.
class Ring {
 public:
  Ring() = default;
  Ring(const Ring&) = delete;
  Ring& operator=(const Ring&) = delete;
  ~Ring() = default;

 private:
  friend class Collector;

  [[nodiscard]] bool alone() const { return next_ == this; }
  void move_to_end_of(Ring& list);
  void take_all_from(Ring& list);
  void unlink();

  Ring* previous_ = this;
  Ring* next_ = this;
};

class Collector {
 public:
  static constexpr int generations = 3;

  // Called before a container is made; collects if enough have piled up.
  void make_room() {
    if (pressure_[0] >= threshold_[0]) collect(generation_due());
  }
  void track(Container& container);
  // Frees a container that lost its last reference.
  void dispose(Container& container) noexcept;

  // Collects `generation` and the younger ones.
  void collect(int generation) noexcept;
  [[nodiscard]] int generation_due() const;

  // The youngest generation's pressure is the net number of new containers; an older one's is
  // the number of collections of the generation below it.
  [[nodiscard]] std::int64_t pressure(int generation) const { return pressure_.at(generation); }
  [[nodiscard]] std::int64_t threshold(int generation) const { return threshold_.at(generation); }
  void set_threshold(int generation, std::int64_t count) { threshold_.at(generation) = count; }

 private:
  static void subtract_inner_references(Ring& candidates);
  static std::size_t separate_garbage(Ring& candidates, Ring& garbage);

  std::array<Ring, generations> members_;
  std::array<std::int64_t, generations> pressure_{};
  std::array<std::int64_t, generations> threshold_{100, 20, 10};
  // Counted in elements. A full collection waits until the oldest generation has grown by a
  // quarter, which keeps the total work linear.
  std::size_t old_weight_ = 0;
  std::size_t promoted_weight_ = 0;
  Ring dying_;
  bool disposing_ = false;
};

}  // namespace hawk::value
