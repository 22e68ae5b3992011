#include "ops/character_index.hpp"

#include <algorithm>

#include "text/utf8.hpp"

namespace hawk::ops {

CharacterIndex::Mark CharacterIndex::Entry::nearest(std::size_t Mark::* respect,
                                                    std::size_t wanted) const {
  const auto distance = [&](const Mark& mark) {
    return std::max(mark.*respect, wanted) - std::min(mark.*respect, wanted);
  };
  return std::ranges::min({cursor, begin, end, Mark{}, Mark{text.size(), length}}, {}, distance);
}

CharacterIndex::Mark CharacterIndex::Entry::at_offset(std::size_t offset) const {
  if (length == text.size()) return {offset, offset};
  const Mark from = nearest(&Mark::offset, offset);
  const auto [low, high] = std::minmax(from.offset, offset);
  const std::size_t between = text::count_characters(text.text().substr(low, high - low));
  return {offset, offset < from.offset ? from.character - between : from.character + between};
}

CharacterIndex::Mark CharacterIndex::Entry::at_character(std::size_t character) const {
  if (length == text.size()) return {character, character};
  Mark from = character - cursor.character <= short_size && character >= cursor.character
                  ? cursor
                  : nearest(&Mark::character, character);
  const char* first = text.text().data();
  const char* at = first + from.offset;
  for (; from.character > character; --from.character) at = text::step_back(first, at);
  at = text::advance(at, first + text.size(), character - from.character);
  return {static_cast<std::size_t>(at - first), character};
}

// Makes `entry` serve `text`, if that starts within the entry's text and splits into the same
// characters.
bool CharacterIndex::adopt(Entry& entry, const value::Value& text) const {
  const std::string_view known = entry.text.text();
  const std::size_t begin = text.body() - entry.text.body();
  if (begin >= known.size() || is_gone(entry)) return false;
  const std::size_t end = begin + text.size();
  if (begin == entry.begin.offset && end == entry.end.offset) return true;
  if (!text::is_character_boundary(known, begin)) return false;
  if (end <= known.size()) {
    if (!text::is_character_boundary(known, end)) return false;
    if (begin != entry.begin.offset) entry.begin = entry.at_offset(begin);
    if (end != entry.end.offset) entry.end = entry.at_offset(end);
    return true;
  }

  // It was appended to, which may have completed the last character.
  std::size_t kept = known.size() - begin;
  while (!text::is_character_boundary(text.text(), kept)) --kept;
  const std::string_view added = text.text().substr(kept);
  const Mark start = entry.at_offset(begin);
  const std::size_t length =
      entry.at_offset(begin + kept).character - start.character + text::count_characters(added);
  const Mark cursor =
      entry.cursor.offset >= begin && entry.cursor.offset <= begin + kept
          ? Mark{entry.cursor.offset - begin, entry.cursor.character - start.character}
          : Mark{};
  entry = {text,  record_, length, entry.ascii && text::is_ascii(added), {}, {text.size(), length},
           cursor};
  return true;
}

CharacterIndex::Entry& CharacterIndex::find_entry(const value::Value& text) {
  auto* found = std::ranges::find_if(entries_, [&](Entry& entry) { return adopt(entry, text); });
  if (found == entries_.end()) {
    const bool ascii = text::is_ascii(text.text());
    const std::size_t length = ascii ? text.size() : text::count_characters(text.text());
    // An entry for a record that has gone makes way first.
    found = std::find_if(entries_.begin(), found - 1,
                         [&](const Entry& entry) { return is_gone(entry); });
    *found = {text, record_, length, ascii, {}, {text.size(), length}, {}};
  }
  if (found != entries_.begin()) std::rotate(entries_.begin(), found, found + 1);
  return entries_.front();
}

std::size_t CharacterIndex::length(const value::Value& text) {
  if (text.size() <= short_size) return text::count_characters(text.text());
  const Entry& entry = entry_for(text);
  return entry.end.character - entry.begin.character;
}

std::size_t CharacterIndex::offset_of(const value::Value& text, std::size_t character) {
  const char* begin = text.text().data();
  if (text.size() <= short_size || character < 4) {
    return text::advance(begin, begin + text.size(), character) - begin;
  }
  Entry& entry = entry_for(text);
  if (character >= entry.end.character - entry.begin.character) return text.size();
  entry.cursor = entry.at_character(entry.begin.character + character);
  return entry.cursor.offset - entry.begin.offset;
}

std::pair<std::size_t, std::size_t> CharacterIndex::part(const value::Value& text,
                                                         std::size_t character, std::size_t count) {
  constexpr std::size_t longest_walk = 256;
  const char* const first = text.text().data();
  const char* const end = first + text.size();
  const bool to_end = count >= text.size() - std::min(character, text.size());
  if (!to_end && count > longest_walk) {
    const std::size_t begin = offset_of(text, character);
    return {begin, offset_of(text, character + count) - begin};
  }
  // One character after another is the usual walk.
  Entry* entry =
      count == 1 && text.size() > short_size && character >= 4 ? &entry_for(text) : nullptr;
  if (entry != nullptr && entry->cursor.character + 1 == entry->begin.character + character &&
      entry->cursor.character + 1 < entry->end.character) {
    const char* at = first + (entry->cursor.offset - entry->begin.offset);
    at += text::decode(at, end).size;
    entry->cursor = {entry->begin.offset + (at - first), entry->cursor.character + 1};
    return {at - first, text::decode(at, end).size};
  }
  const char* const from = first + offset_of(text, character);
  return {from - first, (to_end ? end : text::advance(from, end, count)) - from};
}

}  // namespace hawk::ops
