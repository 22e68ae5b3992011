// A growing array for the parser's busiest tables.
//
// Clang allows about a million statements for one constant evaluation, and each std::vector
// subscript or push_back runs ten to twenty of them. These operations run two or three.
#pragma once

#include <cstdint>

namespace hawk::compiler {

template <typename Item>
class LeanStack {
 public:
  constexpr LeanStack() : items_(new Item[initial_capacity]) {}
  constexpr ~LeanStack() { delete[] items_; }
  LeanStack(const LeanStack&) = delete;
  LeanStack& operator=(const LeanStack&) = delete;

  [[nodiscard]] constexpr std::uint32_t size() const { return size_; }
  constexpr Item& operator[](std::uint32_t index) { return items_[index]; }
  constexpr const Item& operator[](std::uint32_t index) const { return items_[index]; }

  constexpr void push(Item item) {
    if (size_ == capacity_) grow();
    items_[size_++] = item;
  }
  constexpr Item pop() { return items_[--size_]; }
  constexpr void truncate(std::uint32_t size) { size_ = size; }

 private:
  static constexpr std::uint32_t initial_capacity = 64;

  constexpr void grow() {
    Item* larger = new Item[capacity_ * 2];
    for (std::uint32_t i = 0; i < size_; ++i) larger[i] = items_[i];
    delete[] items_;
    items_ = larger;
    capacity_ *= 2;
  }

  Item* items_;
  std::uint32_t size_ = 0;
  std::uint32_t capacity_ = initial_capacity;
};

}  // namespace hawk::compiler
