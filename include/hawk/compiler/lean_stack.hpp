// A growing array for the front end's busiest tables. Its items must be trivially copyable.
//
// Clang allows about a million statements for one constant evaluation, and each std::vector
// subscript or push_back runs ten to twenty of them. These operations run two or three.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

namespace hawk::compiler {

template <typename Item>
constexpr void copy_items(const Item* from, std::size_t count, Item* to) {
#ifdef __clang__  // it evaluates this in one step, and g++ not at all
  if (count > 0) __builtin_memcpy(to, from, count * sizeof(Item));
#else
  for (std::size_t index = 0; index < count; ++index) to[index] = from[index];
#endif
}

template <typename Item>
class LeanStack {
 public:
  constexpr LeanStack() = default;
  constexpr LeanStack(std::size_t count, Item item)
      : items_(new Item[count]), capacity_(static_cast<std::uint32_t>(count)) {
    while (size_ < capacity_) items_[size_++] = item;
  }
  constexpr LeanStack(LeanStack&& other) noexcept { swap(other); }
  constexpr LeanStack& operator=(LeanStack&& other) noexcept {
    swap(other);
    return *this;
  }
  LeanStack(const LeanStack&) = delete;
  LeanStack& operator=(const LeanStack&) = delete;
  constexpr ~LeanStack() { delete[] items_; }

  [[nodiscard]] constexpr std::uint32_t size() const { return size_; }
  [[nodiscard]] constexpr const Item* begin() const { return items_; }
  [[nodiscard]] constexpr const Item* end() const { return items_ + size_; }
  constexpr Item& operator[](std::uint32_t index) { return items_[index]; }
  constexpr const Item& operator[](std::uint32_t index) const { return items_[index]; }

  constexpr void push(Item item) {
    if (size_ == capacity_) grow();
    items_[size_++] = item;
  }
  constexpr Item pop() { return items_[--size_]; }
  constexpr void truncate(std::uint32_t size) { size_ = size; }

 private:
  constexpr void swap(LeanStack& other) noexcept {
    std::swap(items_, other.items_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }

  [[gnu::noinline]] constexpr void grow() {
    const std::uint32_t capacity = capacity_ < 16 ? 32 : capacity_ * 2;
    Item* larger = new Item[capacity];
    copy_items(items_, size_, larger);
    delete[] items_;
    items_ = larger;
    capacity_ = capacity;
  }

  Item* items_ = nullptr;
  std::uint32_t size_ = 0;
  std::uint32_t capacity_ = 0;
};

}  // namespace hawk::compiler
