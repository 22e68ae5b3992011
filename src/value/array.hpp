// Hawk's array: values under the indices 0 and up, with holes where nothing was stored.
#pragma once

#include <cstddef>
#include <new>
#include <utility>

#include "value/container.hpp"

namespace hawk::value {

class Array final : public Container {
 public:
  static Value make(Heap& heap) { return make_empty<Array>(heap); }
  static Array& of(const Value& array) { return static_cast<Array&>(array.container()); }

  // The element, made nil if it is missing. The reference lasts until the array grows.
  Value& at(std::size_t index) {
    if (index >= run_size_) {
      reserve_run(index + 1);
      while (run_size_ <= index) new (run_ + run_size_++) Value(Value::hole());
    }
    if (run_[index].is_hole()) {
      run_[index].reset();
      ++size_;
    }
    return run_[index];
  }

  void push(Value element) {
    if (run_is_full()) reserve_run(run_size_ + 1);
    new (run_ + run_size_++) Value(std::move(element));
    ++size_;
  }

  void reserve(std::size_t size) { reserve_run(size); }

  void erase(std::int64_t index) {
    Value* element = find_in_run(index);
    if (element == nullptr) return;
    if (--size_ == 0) {
      clear();
    } else {
      *element = Value::hole();
    }
  }

 private:
  friend class Container;

  explicit Array(Heap& owner) : Container(owner, true) {}
};

}  // namespace hawk::value
