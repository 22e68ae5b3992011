#include "value/container.hpp"

#include <algorithm>
#include <cstring>
#include <memory>

#include "value/array.hpp"
#include "value/map.hpp"

namespace hawk::value {

void Container::reserve_run(std::size_t size) {
  const auto dropped = static_cast<std::size_t>(run_ - storage_);
  if (dropped + size <= capacity_) return;
  if (dropped > 0) {
    std::memmove(static_cast<void*>(storage_), static_cast<const void*>(run_),
                 run_size_ * sizeof(Value));
    run_ = storage_;
    if (size <= capacity_ / 2) return;
  }
  if (size > PTRDIFF_MAX / sizeof(Value)) throw std::bad_alloc();
  const std::size_t capacity = std::max({size, capacity_ * 2, std::size_t{4}});
  run_ = storage_ = static_cast<Value*>(
      heap->resize(storage_, capacity_ * sizeof(Value), capacity * sizeof(Value)));
  capacity_ = capacity;
}

void Container::clear_run() noexcept {
  std::destroy_n(run_, run_size_);
  run_ = storage_;
  run_size_ = 0;
  // Modest storage is kept, for the next split into the same map.
  if (capacity_ > 4096) free_run();
}

void Container::free_run() noexcept {
  if (storage_ != nullptr) heap->give(storage_, capacity_ * sizeof(Value));
  run_ = storage_ = nullptr;
  capacity_ = 0;
}

void Container::clear() noexcept {
  size_ = 0;
  clear_run();
  if (!is_array_) static_cast<Map*>(this)->clear_entries();
}

void Container::destroy() noexcept {
  clear();
  free_run();
  if (!is_array_) static_cast<Map*>(this)->free_entries();
  heap->give(static_cast<Object*>(this), is_array_ ? sizeof(Array) : sizeof(Map));
}

}  // namespace hawk::value
