// Gives each distinct text a small number, in constant time and at compile time too.
//
// At run time the hash is seeded by where the system has put the stack and the heap, so that a
// program cannot be written for its names or constants to collide. No number depends on the seed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <type_traits>
#include <utility>

#include "hawk/compiler/lean_stack.hpp"
#include "hawk/compiler/text.hpp"

namespace hawk::compiler {

// Counts from 0 in order of first appearance, so it can index a vector.
using TextId = std::uint32_t;

class Interner {
 public:
  static constexpr TextId absent = UINT32_MAX;

  constexpr Interner() = default;
  constexpr Interner(const Interner& other) {
    for (const Entry& entry : other.entries_) intern({entry.bytes, entry.size});
  }
  constexpr Interner(Interner&& other) noexcept = default;
  constexpr Interner& operator=(const Interner& other) { return *this = Interner(other); }
  // A LeanStack swaps, so `other` frees the old texts.
  constexpr Interner& operator=(Interner&& other) noexcept = default;
  constexpr ~Interner() {
    for (const Entry& entry : entries_) delete[] entry.bytes;
  }

  constexpr TextId intern(std::string_view text) {
    if (entries_.size() * 2 >= slots_.size()) grow();
    Entry entry = entry_for(text);
    TextId& slot = slots_[slot_of(entry)];
    if (slot == absent) {
      // The entry comes first, so that a failed allocation leaks nothing.
      entries_.push({nullptr, 0, 0});
      char* bytes = new char[entry.size];
      copy_items(entry.bytes, entry.size, bytes);
      entry.bytes = bytes;
      slot = entries_.size() - 1;
      entries_[slot] = entry;
    }
    return slot;
  }

  [[nodiscard]] constexpr TextId find(std::string_view text) const {
    return slots_.size() == 0 ? absent : slots_[slot_of(entry_for(text))];
  }

  // The view stays valid as long as the Interner.
  constexpr std::string_view operator[](TextId id) const {
    const Entry& entry = entries_[id];
    return {entry.bytes, entry.size};
  }
  [[nodiscard]] constexpr std::size_t size() const { return entries_.size(); }

 private:
  static constexpr std::uint64_t multiplier = 0x9e3779b97f4a7c15;

  struct Entry {
    const char* bytes;
    std::size_t size;
    std::uint32_t hash;
  };

  [[nodiscard]] constexpr Entry entry_for(std::string_view text) const {
    const char* bytes = text.data();
    const std::size_t size = text.size();
    std::uint64_t hash = seed_;
    for (std::size_t index = 0; index < size; ++index) {
      hash = (hash ^ (hash >> 32) ^ static_cast<unsigned char>(bytes[index])) * multiplier;
    }
    return {bytes, size, static_cast<std::uint32_t>(hash >> 32)};
  }

  static constexpr bool same(const Entry& x, const Entry& y) {
    if (x.hash != y.hash || x.size != y.size) return false;
    std::size_t index = 0;
    while (index < x.size && x.bytes[index] == y.bytes[index]) ++index;
    return index == x.size;
  }

  [[nodiscard]] constexpr std::uint32_t slot_of(const Entry& entry) const {
    const std::uint32_t mask = slots_.size() - 1;
    std::uint32_t slot = entry.hash & mask;
    while (slots_[slot] != absent && !same(entries_[slots_[slot]], entry)) slot = (slot + 1) & mask;
    return slot;
  }

  constexpr void grow() {
    slots_ = LeanStack<TextId>(slots_.size() == 0 ? 128 : std::size_t{slots_.size()} * 4, absent);
    if (entries_.size() == 0 && !std::is_constant_evaluated()) choose_seed();
    for (TextId id = 0; id < entries_.size(); ++id) slots_[slot_of(entries_[id])] = id;
  }

  void choose_seed() {
    const void* const heap = slots_.begin();
    seed_ = (reinterpret_cast<std::uintptr_t>(heap) * multiplier) ^
            reinterpret_cast<std::uintptr_t>(&heap);
  }

  std::uint64_t seed_ = multiplier;
  LeanStack<Entry> entries_;  // their bytes are owned
  LeanStack<TextId> slots_;
};

}  // namespace hawk::compiler
