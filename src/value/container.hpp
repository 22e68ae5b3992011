// What maps and arrays share: a count, a place in the collector's lists, and a run of values
// under consecutive integer keys, which is all that an array is and most of what many maps are.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "value/value.hpp"

namespace hawk::value {

class Container : public Object, public Ring {
 public:
  [[nodiscard]] bool is_array() const { return is_array_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  // Includes holes.
  [[nodiscard]] std::span<Value> run() const { return {run_, run_size_}; }

  [[nodiscard]] [[gnu::always_inline]] Value* find_in_run(std::int64_t key) const {
    const std::uint64_t offset = static_cast<std::uint64_t>(key) - first_key_;
    return offset < run_size_ && !run_[offset].is_hole() ? run_ + offset : nullptr;
  }

  // Where machine code finds what find_in_run() reads.
  struct Addresses {
    Value* const* run;
    const std::uint64_t* first_key;
    const std::size_t* run_size;
  };
  [[nodiscard]] Addresses addresses() const { return {&run_, &first_key_, &run_size_}; }

  // The caller must hold a reference.
  void clear() noexcept;
  // Turns every undecided value that shares this map into the map.
  void decide() { decided_ = true; }

 protected:
  Container(Heap& owner, bool is_array) : Object{&owner, 0, 0}, is_array_(is_array) {}
  ~Container() = default;

  template <typename Derived>
  static Value make_empty(Heap& heap) {
    heap.collector().make_room();
    auto* container = new (heap.take(sizeof(Derived))) Derived(heap);
    heap.collector().track(*container);
    return Value::sharing(*container);
  }

  [[nodiscard]] bool run_is_full() const { return run_ + run_size_ == storage_ + capacity_; }
  void reserve_run(std::size_t size);
  void clear_run() noexcept;

  Value* run_ = nullptr;  // within the storage: a queue's front is dropped without moving the rest
  std::uint64_t first_key_ = 0;
  std::size_t run_size_ = 0;
  std::size_t size_ = 0;

 private:
  friend class Collector;
  friend class Value;

  void free_run() noexcept;
  void destroy() noexcept;

  Value* storage_ = nullptr;
  std::size_t capacity_ = 0;
  bool is_array_;
  bool decided_ = true;
  bool suspected_ = false;
};

inline Value Value::sharing(Container& container) {
  ++container.references;
  return {tag_of(container.is_array() ? Kind::Array : Kind::Map, counted_flag),
          address(static_cast<Object*>(&container) + 1)};
}

inline Container& Value::container() const { return static_cast<Container&>(object_before(body_)); }

}  // namespace hawk::value
