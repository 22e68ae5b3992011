// Concatenation and the string functions that need no regex. Positions count characters, or
// bytes for a byte string.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "ops/context.hpp"
#include "ops/operands.hpp"

namespace hawk::ops {

Value concat(Context& context, const Value& left, const Value& right);
// With `borrow`, the result is a view of the scratch buffer.
Value concat(Context& context, Operands parts, bool borrow = false);
// The same, with SUBSEP between the parts.
Value subscript(Context& context, Operands parts, bool borrow = false);

// These three take text.
inline bool counts_bytes(const Context& context, const Value& text) {
  return text.known_ascii() || context.encoding_of(text) == text::Encoding::Bytes;
}
std::size_t text_length(Context& context, const Value& text);
// The number of characters in the first `offset` bytes.
std::size_t characters_before(const Context& context, const Value& text, std::size_t offset);

// Notes in a text whether it is ASCII.
inline void look_for_ascii(Context& context, Value& text) {
  if (context.encoding_of(text) == text::Encoding::Utf8 &&
      (text.size() <= 256 ? text::is_ascii(text.text()) : context.characters.is_ascii(text))) {
    text.note_ascii();
  }
}

// The number of elements or characters. Notes in `value` when it turns out to be ASCII.
std::size_t length(Context& context, Value& value);

// `start` counts from 1. The result is borrowed if the text is and `may_borrow`.
Value substring(Context& context, const Value& value, std::int64_t start, std::int64_t count,
                bool may_borrow = false);

// Where `needle` first stands, counted from 1; or 0.
std::size_t index(Context& context, const Value& haystack, const Value& needle);

// The next three take text, and no more `characters` than it has.

// Where `needle` last stands within the first `characters`; or 0.
std::size_t last_index(Context& context, const Value& text, std::string_view needle,
                       std::size_t characters);
// The characters before one of Hawk's start positions: 0 means 1, and -1 is the last character.
// Nothing outside the text, except that an empty text has a position 1.
std::optional<std::size_t> characters_skipped(Context& context, const Value& text,
                                              std::int64_t start);
// A view for searching in. It is not padded, and must not be kept or given to text_length().
Value rest_after(Context& context, const Value& text, std::size_t characters);

Value change_case(Context& context, const Value& value, bool to_upper);

}  // namespace hawk::ops
