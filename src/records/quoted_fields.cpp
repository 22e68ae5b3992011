// A field is scanned one character at a time: white space around it goes unless it is quoted or
// escaped, a quoted part may start anywhere, and one that is never closed runs to the end.
#include "records/quoted_fields.hpp"

#include <initializer_list>

#include "records/white_space.hpp"

namespace hawk::records {
namespace {

text::Decoded first_character(std::string_view text, text::Encoding encoding) {
  return text::decode(encoding == text::Encoding::Utf8 ? text : text.substr(0, 1));
}

void append(Buffer& out, char32_t code) {
  out.commit(text::encode(out.room(text::max_encoded_size), code));
}

}  // namespace

std::optional<Quoting> Quoting::parse(std::string_view fs, text::Encoding encoding) {
  if (!fs.starts_with('?')) return std::nullopt;
  fs.remove_prefix(1);
  Quoting quoting{.encoding = encoding};
  for (char32_t* code : {&quoting.separator, &quoting.escaper, &quoting.open, &quoting.close}) {
    if (fs.empty()) return std::nullopt;
    const text::Decoded character = first_character(fs, encoding);
    *code = character.code;
    fs.remove_prefix(character.size);
  }
  if (!fs.empty()) return std::nullopt;
  return quoting;
}

bool QuotedFieldScanner::next(Buffer& out) {
  while (!rest_.empty() && is_white_space(peek())) take();
  if (!field_due_ || (rest_.empty() && is_white_space(quoting_.separator))) return false;
  field_due_ = false;

  const bool doubles = quoting_.doubles_quotes();
  bool quoted = false;
  std::size_t trimmed_size = out.size();
  while (!rest_.empty()) {
    const char32_t code = take();
    if (!doubles && code == quoting_.escaper) {
      append(out, rest_.empty() ? code : take());
    } else if (quoted) {
      const bool doubled = doubles && code == quoting_.close && !rest_.empty() && peek() == code;
      if (doubled) take();
      quoted = doubled || code != quoting_.close;
      if (quoted) append(out, code);
    } else if (code == quoting_.open) {
      quoted = true;
    } else if (code == quoting_.separator) {
      field_due_ = true;
      break;
    } else {
      append(out, code);
      if (is_white_space(code)) continue;
    }
    trimmed_size = out.size();
  }
  out.truncate(trimmed_size);
  return true;
}

char32_t QuotedFieldScanner::peek() const { return first_character(rest_, quoting_.encoding).code; }

char32_t QuotedFieldScanner::take() {
  const text::Decoded character = first_character(rest_, quoting_.encoding);
  rest_.remove_prefix(character.size);
  return character.code;
}

}  // namespace hawk::records
