// Everything that can be known about a pattern without seeing a text. Never changes once built.
#pragma once

#include <array>
#include <cstdint>
#include <memory_resource>
#include <optional>
#include <string_view>

#include "regex/filter.hpp"
#include "regex/nfa.hpp"

namespace hawk::regex {

// The columns of a DFA's table. Characters that no part of the pattern tells apart share one.
using Column = std::uint32_t;
inline constexpr Column wide_column = 0;  // The byte starts a wide character: decode it.
inline constexpr Column edge_column = 1;  // The text ends here.
inline constexpr Column cut_column = 2;   // The text goes on, but with nothing that we can see.
inline constexpr Column first_narrow_column = 3;

// A pattern that is nothing but x, x+ or x* for a set x.
struct LoneSet {
  ByteTable members;
  bool repeated;
  bool nullable;
  bool needs_ascii;  // `members` tells the truth only about ASCII.
};

struct Compiled {
  Compiled(std::string_view source, Options options, std::pmr::memory_resource* resource);

  [[nodiscard]] const Nfa& nfa(Direction direction) const {
    return direction == Direction::Forward ? forward : backward;
  }
  [[nodiscard]] bool sees_words() const { return (tree.assertions & word_assertions) != 0; }
  [[nodiscard]] bool sees_lines() const { return (tree.assertions & line_assertions) != 0; }
  [[nodiscard]] bool sees_neighbours() const { return sees_words() || sees_lines(); }

  // Word and Line are the answer only if the pattern can tell.
  [[nodiscard]] Side side_of(char32_t code) const {
    if (sees_lines() && code == line_end) return Side::Line;
    return sees_words() && is_word_character(code, utf8) ? Side::Word : Side::Other;
  }

  // The character that a scan standing at `position` reads next. There must be one.
  template <Direction Way>
  [[nodiscard]] text::Decoded character(std::string_view text, std::size_t position) const {
    const char* at = text.data() + position;
    const auto byte = static_cast<std::uint8_t>(Way == Direction::Forward ? at[0] : at[-1]);
    if (byte < 0x80 || !utf8) return {byte, 1};
    if (Way == Direction::Forward) return text::decode(at, text.data() + text.size());
    return text::decode(text::step_back(text.data(), at), at);
  }

  [[nodiscard]] Side side_before(std::string_view text, std::size_t position) const {
    if (position == 0) return Side::Edge;
    if (!sees_neighbours()) return Side::Other;
    return side_of(character<Direction::Backward>(text, position).code);
  }
  [[nodiscard]] Side side_after(std::string_view text, std::size_t position) const {
    if (position == text.size()) return Side::Edge;
    if (!sees_neighbours()) return Side::Other;
    return side_of(character<Direction::Forward>(text, position).code);
  }
  [[nodiscard]] unsigned assertions_at(std::string_view text, std::size_t position) const {
    return assertions_between(side_before(text, position), side_after(text, position));
  }

  // The start of the character that holds the byte at `position`.
  [[nodiscard]] std::size_t character_start(std::string_view text, std::size_t position) const {
    if (!utf8 || position == text.size() || !text::is_continuation(text[position])) return position;
    for (std::size_t back = 1; back < text::max_encoded_size && back <= position; ++back) {
      if (text::decode(text.substr(position - back)).size > back) return position - back;
    }
    return position;
  }

  std::pmr::memory_resource* memory;
  bool utf8;
  bool ignore_case;
  std::uint8_t line_end;
  Tree tree;
  Nfa forward;
  Nfa backward;
  std::optional<Nfa> with_references;  // If there are any.

  bool always_at_begin;  // Every match starts where the text does.
  bool always_at_end;
  bool always_at_an_edge;  // Every match does one or the other.
  bool has_broad_loop;     // Such as .*, which keeps a scan alive through most texts.
  bool wide_alike;         // Nothing tells one wide character from another.

  Filter filter;
  std::pmr::vector<Filter> chain;
  std::optional<LoneSet> lone_set;

  std::array<std::uint16_t, 256> column_of_byte{};
  Column narrow_columns_end = first_narrow_column;
};

}  // namespace hawk::regex
