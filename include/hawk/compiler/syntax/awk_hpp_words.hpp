// The text of a "..."_awk literal: its blocks, and the words of its commands.
//
// White space separates words, and a word is whatever lies between: `a=1` is one. A quote opens a
// string only at the start of a word.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "hawk/compiler/syntax/characters.hpp"

namespace hawk::compiler::awk_hpp {

constexpr bool is_space(char byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }

constexpr bool ends_word(char byte) {
  return is_space(byte) || byte == ';' || byte == '{' || byte == '}';
}

// An optional minus, then digits with at most one point before, among or after them.
constexpr bool is_number(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  std::size_t points = 0;
  for (const char byte : text) {
    if (!is_digit(byte) && (byte != '.' || ++points > 1)) return false;
  }
  return text.size() > points;
}

struct Word {
  enum class Kind : std::uint8_t { End, Semicolon, Open, Close, Plain, String, UnclosedString };

  Kind kind = Kind::End;
  std::uint32_t start = 0;
  std::uint32_t end = 0;
};

constexpr Word word_from(std::string_view source, std::uint32_t start) {
  using enum Word::Kind;
  const char* text = source.data();
  const auto size = static_cast<std::uint32_t>(source.size());
  while (start < size && is_space(text[start])) ++start;
  if (start == size) return {End, size, size};
  std::uint32_t end = start + 1;
  if (text[start] == ';') return {Semicolon, start, end};
  if (text[start] == '{') return {Open, start, end};
  if (text[start] == '}') return {Close, start, end};
  if (text[start] == '\'') {
    while (end < size && text[end] != '\'') ++end;
    return end == size ? Word{UnclosedString, start, start + 1} : Word{String, start, end + 1};
  }
  while (end < size && !ends_word(text[end])) ++end;
  return {Plain, start, end};
}

// Whether it is made of blocks, rather than being the commands of one. Only a command can hold a
// string, so a brace in quotes is text only if a command could have begun.
constexpr bool has_blocks(std::string_view source) {
  Word word = word_from(source, 0);
  if (word.kind == Word::Kind::String) return find_in(source, "{") != std::string_view::npos;
  while (word.kind != Word::Kind::End && word.kind != Word::Kind::Open) {
    word = word_from(source, word.end);
  }
  return word.kind == Word::Kind::Open;
}

}  // namespace hawk::compiler::awk_hpp
