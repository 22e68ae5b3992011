// Keeps what was compiled from a text, such as a dynamic regex, for a bounded number of texts.
//
// When it is full, a random entry goes: a program that cycles through slightly more texts than
// fit would never find one under "least recently used". Under a memory limit it is full as soon
// as it has a small share of what the program leaves free.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <utility>
#include <vector>

#include "value/map.hpp"

namespace hawk::ops {

// It is also the memory of its entries, so that it knows their size as they grow.
template <typename Compiled>
class Cache final : std::pmr::memory_resource {
 public:
  explicit Cache(value::Heap& heap) : heap_(heap), entries_(&heap) {}
  Cache(const Cache&) = delete;
  Cache& operator=(const Cache&) = delete;
  ~Cache() override {
    for (const Entry& entry : entries_) discard(entry.compiled);
  }

  // On a miss, constructs from the text, a memory resource and `arguments`. The result lasts until
  // the next call.
  template <typename... Arguments>
  Compiled& get(const value::Value& text, Arguments&&... arguments) {
    std::uint16_t& hint =
        hints_[(text.head() + text.body()) * 0x9e3779b97f4a7c15 >> (64 - hint_bits)];
    if (hint >= entries_.size() || !entries_[hint].text.same_words(text) || is_too_large()) {
      hint = static_cast<std::uint16_t>(find_or_add(text, std::forward<Arguments>(arguments)...));
    }
    return *entries_[hint].compiled;
  }

 private:
  template <typename... Arguments>
  [[gnu::noinline]] std::size_t find_or_add(const value::Value& text, Arguments&&... arguments) {
    while (is_too_large() && entries_.size() > 1) evict();
    if (numbers_.is_nil()) numbers_ = value::Map::make(heap_);
    if (const value::Value* number = value::Map::of(numbers_).find(text)) {
      return number->as_integer();
    }
    add(text.owned(heap_), std::forward<Arguments>(arguments)...);
    return entries_.size() - 1;
  }

  static constexpr int hint_bits = 6;
  static constexpr std::size_t capacity = 1024;
  static constexpr std::size_t share_of_free_memory = 8;

  struct Entry {
    value::Value text;
    Compiled* compiled;
  };

  [[nodiscard]] bool is_too_large() const {
    return size_ > (heap_.limit() - heap_.footprint()) / share_of_free_memory;
  }

  template <typename... Arguments>
  void add(value::Value text, Arguments&&... arguments) {
    if (entries_.size() == capacity) evict();
    if (entries_.size() == entries_.capacity()) entries_.reserve(entries_.size() * 2 + 1);
    Entry entry{std::move(text), nullptr};
    entry.compiled = allocator().template new_object<Compiled>(
        entry.text.text(), memory(), std::forward<Arguments>(arguments)...);
    try {
      value::Map::of(numbers_).at(entry.text) = value::Value::count(entries_.size());
    } catch (...) {
      discard(entry.compiled);
      throw;
    }
    size_ += entry.text.size();
    entries_.push_back(std::move(entry));
  }

  // The last entry takes the place of the one that goes.
  void evict() {
    random_ = random_ * 6364136223846793005 + 1442695040888963407;
    const std::size_t number = (random_ >> 33) % entries_.size();
    value::Map& numbers = value::Map::of(numbers_);
    numbers.erase(entries_[number].text);
    std::swap(entries_[number], entries_.back());
    size_ -= entries_.back().text.size();
    discard(entries_.back().compiled);
    entries_.pop_back();
    if (number < entries_.size())
      *numbers.find(entries_[number].text) = value::Value::count(number);
  }

  std::pmr::memory_resource* memory() { return this; }
  std::pmr::polymorphic_allocator<> allocator() { return memory(); }
  void discard(Compiled* compiled) { allocator().delete_object(compiled); }

  void* do_allocate(std::size_t size, std::size_t alignment) override {
    void* const block = heap_.allocate(size, alignment);
    size_ += size;
    return block;
  }
  void do_deallocate(void* block, std::size_t size, std::size_t alignment) override {
    heap_.deallocate(block, size, alignment);
    size_ -= size;
  }
  [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override {
    return this == &other;
  }

  value::Heap& heap_;
  std::pmr::vector<Entry> entries_;
  value::Value numbers_;  // a map from text to its place in entries_
  // By the two words of a text, its likely place: the same value again needs no hashing.
  std::array<std::uint16_t, std::size_t{1} << hint_bits> hints_{};
  std::size_t size_ = 0;  // in bytes, of the entries and their texts
  std::uint64_t random_ = 0;
};

}  // namespace hawk::ops
