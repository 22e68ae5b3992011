// Finds character positions in UTF-8 text without counting from the start each time.
//
// For a few long texts it remembers their length and the last positions that were asked for, so a
// walk in either direction takes constant time per step. An entry also serves any part of its text,
// such as what a tokeniser has left. A text is recognised by its address: an entry holds a
// reference to counted text, and borrowed text is forgotten with its record.
#pragma once

#include <array>
#include <cstddef>
#include <utility>

#include "value/value.hpp"

namespace hawk::ops {

class CharacterIndex {
 public:
  std::size_t length(const value::Value& text);
  // The byte offset of a character, counted from 0; the size of the text past its end.
  std::size_t offset_of(const value::Value& text, std::size_t character);
  // The offset and size in bytes of `count` characters from there, or of as many as there are.
  std::pair<std::size_t, std::size_t> part(const value::Value& text, std::size_t character,
                                           std::size_t count);
  // For a text that is not short. It may say no of an ASCII part of another text.
  bool is_ascii(const value::Value& text) { return entry_for(text).ascii; }

  void record_changed() { ++record_; }

 private:
  // Up to this size, counting afresh is as quick as remembering.
  static constexpr std::size_t short_size = 32;

  struct Mark {
    std::size_t offset = 0;
    std::size_t character = 0;
  };

  struct Entry {
    // The known mark that is closest to `wanted` in this respect.
    [[nodiscard]] Mark nearest(std::size_t Mark::* respect, std::size_t wanted) const;
    [[nodiscard]] Mark at_offset(std::size_t offset) const;
    [[nodiscard]] Mark at_character(std::size_t character) const;

    value::Value text;
    std::size_t record = 0;
    std::size_t length = 0;
    bool ascii = false;
    Mark begin;  // of the part that was asked about last
    Mark end;
    Mark cursor;
  };

  // Its `begin` and `end` are those of `text`.
  Entry& entry_for(const value::Value& text) {
    Entry& last = entries_.front();
    const bool same = text.body() - last.text.body() == last.begin.offset &&
                      text.size() == last.end.offset - last.begin.offset && !is_gone(last);
    return same ? last : find_entry(text);
  }
  Entry& find_entry(const value::Value& text);
  [[nodiscard]] bool is_gone(const Entry& entry) const {
    return entry.text.is_borrowed() && entry.record != record_;
  }
  bool adopt(Entry& entry, const value::Value& text) const;

  std::array<Entry, 4> entries_;  // the most recently used first
  std::size_t record_ = 0;
};

}  // namespace hawk::ops
