// Gives each distinct text a small number, in constant time and at compile time too.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "hawk/compiler/text.hpp"

namespace hawk::compiler {

// Counts from 0 in order of first appearance, so it can index a vector.
using TextId = std::uint32_t;

class Interner {
 public:
  static constexpr TextId absent = UINT32_MAX;

  constexpr TextId intern(std::string_view text) {
    if (texts_.size() * 2 >= slots_.size()) grow();
    TextId& slot = slots_[slot_of(text)];
    if (slot == absent) {
      slot = static_cast<TextId>(texts_.size());
      texts_.push_back(join(text));
    }
    return slot;
  }

  [[nodiscard]] constexpr TextId find(std::string_view text) const {
    return slots_.empty() ? absent : slots_[slot_of(text)];
  }

  // The view stays valid as long as the Interner.
  constexpr std::string_view operator[](TextId id) const { return view(texts_[id]); }
  [[nodiscard]] constexpr std::size_t size() const { return texts_.size(); }

 private:
  [[nodiscard]] constexpr std::size_t slot_of(std::string_view text) const {
    std::uint64_t hash = 0xcbf29ce484222325;  // FNV-1a
    for (const char byte : text) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
    const std::size_t mask = slots_.size() - 1;
    std::size_t slot = (hash ^ (hash >> 32)) & mask;
    while (slots_[slot] != absent && view(texts_[slots_[slot]]) != text) slot = (slot + 1) & mask;
    return slot;
  }

  constexpr void grow() {
    slots_ = std::vector<TextId>(slots_.empty() ? 128 : slots_.size() * 2, absent);
    for (TextId id = 0; id < texts_.size(); ++id) slots_[slot_of(view(texts_[id]))] = id;
  }

  std::vector<Text> texts_;
  std::vector<TextId> slots_;
};

}  // namespace hawk::compiler
