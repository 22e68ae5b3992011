#include "ops/strings.hpp"

#include <algorithm>
#include <cstring>
#include <tuple>

#include "ops/convert.hpp"
#include "ops/joiner.hpp"
#include "text/search.hpp"
#include "text/unicode.hpp"
#include "value/container.hpp"

namespace hawk::ops {
namespace {

Value borrowed_scratch(const Context& context) {
  const std::string_view text = context.scratch.view();
  return text.size() <= Value::inline_capacity
             ? Value::inlined_padded(text, Kind::String)
             : Value::view(text, Kind::String, Value::borrowed_flag);
}

// Of a part of `text`.
std::size_t count_in(const Context& context, const Value& text, std::string_view part) {
  return counts_bytes(context, text) ? part.size() : text::count_characters(part);
}

std::size_t offset_of(Context& context, const Value& text, std::size_t character) {
  return counts_bytes(context, text) ? character : context.characters.offset_of(text, character);
}

text::Search search_in(const Context& context, const Value& text, bool last = false) {
  return {context.encoding_of(text), context.ignore_case, last, &context.heap};
}

std::size_t find_text(const Context& context, const Value& haystack, std::string_view needle) {
  const std::string_view text = haystack.text();
  if (!context.ignore_case) {
    const std::size_t offset = text::find_bytes(text, needle);
    if (offset == std::string_view::npos) return offset;
    if (counts_bytes(context, haystack) ||
        (text::is_character_boundary(text, offset) &&
         text::is_character_boundary(text, offset + needle.size()))) {
      return offset;
    }
  }
  return text::find_characters(text, needle, search_in(context, haystack));
}

}  // namespace

Value concat(Context& context, const Value& left, const Value& right) {
  const AsText start(context, left);
  const AsText more(context, right);
  if (start->size() + more->size() <= Value::inline_capacity) {
    return Value::joined(start->as_inlined(), more->as_inlined(), derived_kind(left));
  }
  return Value::appended(context.heap, *start, more.view(), derived_kind(left));
}

Value concat(Context& context, Operands parts, bool borrow) {
  const Value& first = parts[0];
  const bool may_append = !borrow && first.is_text() && first.is_counted();
  Joiner out(context.start(), context.conversion_format);
  for (std::size_t part = may_append ? 1 : 0; part < parts.size(); ++part) out.add(parts[part]);
  out.finish();
  if (borrow) return borrowed_scratch(context);
  return may_append
             ? Value::appended(context.heap, first, context.scratch.view(), derived_kind(first))
             : context.finish(derived_kind(first));
}

Value subscript(Context& context, Operands parts, bool borrow) {
  Joiner out(context.start(), context.conversion_format);
  out.add(parts[0]);
  for (std::size_t part = 1; part < parts.size(); ++part) {
    out.add_text(context.subscript_separator);
    out.add(parts[part]);
  }
  out.finish();
  return borrow ? borrowed_scratch(context) : context.finish();
}

std::size_t text_length(Context& context, const Value& text) {
  return counts_bytes(context, text) ? text.size() : context.characters.length(text);
}

std::size_t characters_before(const Context& context, const Value& text, std::size_t offset) {
  return counts_bytes(context, text) ? offset
                                     : text::count_characters(text.text().substr(0, offset));
}

std::size_t length(Context& context, Value& value) {
  if (value.refers_to_container()) return value.container().size();
  if (!value.is_text()) return text_length(context, to_text(context, value));
  if (counts_bytes(context, value)) return value.size();
  look_for_ascii(context, value);
  return text_length(context, value);
}

Value substring(Context& context, const Value& value, std::int64_t start, std::int64_t count,
                bool may_borrow) {
  AsText source(context, value);
  const std::string_view whole = source.padded();
  std::size_t begin = std::min<std::size_t>(std::max<std::int64_t>(start, 1) - 1, whole.size());
  std::size_t size = std::min<std::size_t>(std::max<std::int64_t>(count, 0), whole.size() - begin);
  if (!counts_bytes(context, *source)) {
    std::tie(begin, size) = context.characters.part(*source, begin, size);
  }
  const std::string_view part(whole.data() + begin, size);
  if (size <= Value::inline_capacity) return Value::inlined_padded(part, derived_kind(*source));
  if (may_borrow && source->is_borrowed()) {
    return Value::view(part, derived_kind(*source),
                       source->tag() & (Value::borrowed_flag | Value::ascii_flag));
  }
  return source->part(context.heap, part, derived_kind(*source));
}

std::size_t index(Context& context, const Value& haystack, const Value& needle) {
  const AsText text(context, haystack);
  const std::size_t offset = find_text(context, *text, AsText(context, needle).view());
  return offset == std::string_view::npos ? 0 : characters_before(context, *text, offset) + 1;
}

// Searches ever longer stretches before the end, so the time follows the distance to the match.
std::size_t last_index(Context& context, const Value& text, std::string_view needle,
                       std::size_t characters) {
  const std::string_view part = text.text().substr(0, offset_of(context, text, characters));
  for (std::size_t size = 32 + 2 * needle.size();; size *= 2) {
    std::size_t from = part.size() - std::min(size, part.size());
    while (!text::is_character_boundary(part, from)) --from;
    const std::size_t found =
        text::find_characters(part.substr(from), needle, search_in(context, text, true));
    if (found != std::string_view::npos) {
      return characters - count_in(context, text, part.substr(from + found)) + 1;
    }
    if (from == 0) return 0;
  }
}

std::optional<std::size_t> characters_skipped(Context& context, const Value& text,
                                              std::int64_t start) {
  if (start == 0 || start == 1) return 0;
  const auto characters = static_cast<std::int64_t>(text_length(context, text));
  const std::int64_t skipped = start < 0 ? characters + start : start - 1;
  if (skipped < 0 || skipped >= characters) return std::nullopt;
  return skipped;
}

Value rest_after(Context& context, const Value& text, std::size_t characters) {
  return Value::view(text.text().substr(characters == 0 ? 0 : offset_of(context, text, characters)),
                     derived_kind(text),
                     Value::borrowed_flag | (text.known_ascii() ? Value::ascii_flag : 0));
}

Value change_case(Context& context, const Value& value, bool to_upper) {
  AsText source(context, value);
  const bool is_character = value.kind() == Kind::Char || value.kind() == Kind::ByteChar;
  const Kind kind = is_character ? value.kind() : derived_kind(value);
  if (source->size() <= Value::inline_capacity) {
    const Value small = source->as_inlined();
    if (counts_bytes(context, small)) {
      const auto map = [&](std::uint64_t word) {
        return to_upper ? text::to_upper_word(word) : text::to_lower_word(word);
      };
      return Value::inlined_words(map(small.head()), map(small.body()), small.size(), kind);
    }
  }
  const auto append = to_upper ? text::append_upper : text::append_lower;
  append(context.start(), source.view(), context.encoding_of(value));
  Value result = context.finish(kind);
  if (source->known_ascii()) result.note_ascii();
  return result;
}

}  // namespace hawk::ops
