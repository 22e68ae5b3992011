// Finds character positions in UTF-8 text without counting from the start each time.
//
// For a few long texts it remembers their length and the last position that was asked for, so a
// walk in either direction takes constant time per step. A text is recognised by its address:
// an entry holds a reference to counted text, and borrowed text is forgotten with its record.
#pragma once

#include <array>
#include <cstddef>

#include "value/value.hpp"

namespace hawk::ops {

class CharacterIndex {
 public:
  std::size_t length(const value::Value& text);
  // The byte offset of a character, counted from 0; the size of the text past its end.
  std::size_t offset_of(const value::Value& text, std::size_t character);

  void record_changed() { ++record_; }

 private:
  // Up to this size, counting afresh is as quick as remembering.
  static constexpr std::size_t short_size = 32;

  struct Entry {
    value::Value text;
    std::size_t record = 0;
    std::size_t length = 0;
    std::size_t character = 0;
    std::size_t offset = 0;
  };

  Entry& entry_for(const value::Value& text);

  std::array<Entry, 4> entries_;  // the most recently used first
  std::size_t record_ = 0;
};

}  // namespace hawk::ops
