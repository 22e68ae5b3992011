// Finds a word in a constant table of entries that have a `name`.
//
// The hash index is built while the header compiles, so a look-up costs a few steps at run time
// and, what matters more, of the budget for evaluating a program at compile time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace hawk::compiler {

inline constexpr std::uint32_t no_index = UINT32_MAX;

template <typename Entry>
class NameIndex {
 public:
  template <std::size_t Count>
  constexpr explicit NameIndex(const Entry (&table)[Count]) : table_(table) {
    static_assert(Count * 2 <= slot_count);
    for (std::size_t i = 0; i < Count; ++i) {
      std::size_t slot = first_slot(table[i].name);
      while (slots_[slot] != 0) slot = (slot + 1) % slot_count;
      slots_[slot] = static_cast<std::uint8_t>(i + 1);
    }
  }

  constexpr const Entry& operator[](std::uint32_t index) const { return table_[index]; }

  // The index in the table, or no_index; `name` is not empty. A pointer would not do: with
  // sanitizers on, g++ cannot compare one with null at compile time.
  [[nodiscard]] constexpr std::uint32_t find(std::string_view name) const {
    for (std::size_t slot = first_slot(name); slots_[slot] != 0; slot = (slot + 1) % slot_count) {
      const std::uint32_t index = slots_[slot] - 1U;
      if (table_[index].name == name) return index;
    }
    return no_index;
  }

 private:
  static constexpr std::size_t slot_count = 128;

  static constexpr std::size_t first_slot(std::string_view name) {
    return (static_cast<std::size_t>((name.front() * 7) + (name.back() * 3)) + name.size()) %
           slot_count;
  }

  const Entry* table_;
  std::uint8_t slots_[slot_count] = {};  // an index into the table plus one, or 0
};

}  // namespace hawk::compiler
