#include "ops/character_index.hpp"

#include <algorithm>

#include "text/utf8.hpp"

namespace hawk::ops {

CharacterIndex::Entry& CharacterIndex::entry_for(const value::Value& text) {
  const std::string_view bytes = text.text();
  auto* found = std::ranges::find_if(entries_, [&](const Entry& entry) {
    if (entry.text.body() != text.body() || entry.text.size() > bytes.size()) return false;
    if (entry.text.is_borrowed() && entry.record != record_) return false;
    // A text that was appended to keeps its old characters, unless it completes the last one.
    return entry.text.size() == bytes.size() || !text::is_continuation(bytes[entry.text.size()]);
  });
  if (found == entries_.end()) *--found = {};
  std::rotate(entries_.begin(), found, found + 1);

  Entry& entry = entries_.front();
  if (entry.text.size() != bytes.size()) {
    entry.length += text::count_characters(bytes.substr(entry.text.size()));
    entry.text = text;
    entry.record = record_;
  }
  return entry;
}

std::size_t CharacterIndex::length(const value::Value& text) {
  return text.size() <= short_size ? text::count_characters(text.text()) : entry_for(text).length;
}

std::size_t CharacterIndex::offset_of(const value::Value& text, std::size_t character) {
  const char* begin = text.text().data();
  const char* end = begin + text.size();
  if (text.size() <= short_size) return text::advance(begin, end, character) - begin;

  Entry& entry = entry_for(text);
  if (character >= entry.length) return text.size();
  if (entry.length == text.size()) return character;
  // Go from whichever is nearest: the start, the last position or the end.
  if (character <= entry.character / 2) {
    entry.character = entry.offset = 0;
  } else if (character > (entry.character + entry.length) / 2) {
    entry.character = entry.length;
    entry.offset = text.size();
  }
  const char* at = begin + entry.offset;
  for (; entry.character > character; --entry.character) at = text::step_back(begin, at);
  entry.offset = text::advance(at, end, character - entry.character) - begin;
  entry.character = character;
  return entry.offset;
}

}  // namespace hawk::ops
