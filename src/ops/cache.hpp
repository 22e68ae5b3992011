// Keeps what was compiled from a text, such as a dynamic regex, for a bounded number of texts.
//
// When it is full, a random entry goes: a program that cycles through slightly more texts than
// fit would never find one under "least recently used".
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <utility>
#include <vector>

#include "value/map.hpp"

namespace hawk::ops {

template <typename Compiled>
class Cache {
 public:
  explicit Cache(value::Heap& heap) : heap_(heap), entries_(&heap) {}
  Cache(const Cache&) = delete;
  Cache& operator=(const Cache&) = delete;
  ~Cache() {
    for (const Entry& entry : entries_) discard(entry.compiled);
  }

  // On a miss, constructs from the text and `arguments`. The result lasts until the next call.
  template <typename... Arguments>
  Compiled& get(const value::Value& text, Arguments&&... arguments) {
    if (last_ < entries_.size() && entries_[last_].text.same_words(text)) {
      return *entries_[last_].compiled;
    }
    if (numbers_.is_nil()) numbers_ = value::Map::make(heap_);
    if (const value::Value* number = value::Map::of(numbers_).find(text)) {
      last_ = number->as_integer();
    } else {
      add(text.owned(heap_), std::forward<Arguments>(arguments)...);
    }
    return *entries_[last_].compiled;
  }

 private:
  static constexpr std::size_t capacity = 1024;

  struct Entry {
    value::Value text;
    Compiled* compiled;
  };

  template <typename... Arguments>
  void add(value::Value text, Arguments&&... arguments) {
    if (entries_.size() == entries_.capacity()) entries_.reserve(entries_.size() * 2 + 1);
    Entry entry{std::move(text), nullptr};
    entry.compiled = allocator().template new_object<Compiled>(
        entry.text.text(), std::forward<Arguments>(arguments)...);
    value::Map& numbers = value::Map::of(numbers_);
    random_ = random_ * 6364136223846793005 + 1442695040888963407;
    const std::size_t number =
        entries_.size() < capacity ? entries_.size() : (random_ >> 33) % capacity;
    try {
      numbers.at(entry.text) = value::Value::count(number);
    } catch (...) {
      discard(entry.compiled);
      throw;
    }
    if (number == entries_.size()) {
      entries_.push_back(std::move(entry));
    } else {
      numbers.erase(entries_[number].text);
      discard(std::exchange(entries_[number], std::move(entry)).compiled);
    }
    last_ = number;
  }

  std::pmr::polymorphic_allocator<> allocator() { return &heap_; }
  void discard(Compiled* compiled) { allocator().delete_object(compiled); }

  value::Heap& heap_;
  std::pmr::vector<Entry> entries_;
  value::Value numbers_;  // a map from text to its place in entries_
  std::size_t last_ = 0;
  std::uint64_t random_ = 0;
};

}  // namespace hawk::ops
