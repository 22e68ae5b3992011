// Hawk's quoted FS: `?` followed by a separator, an escaper, an opening and a closing quote.
//
// Quotes and escapers vanish from a field, so unlike other fields these are copies, not views.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "support/buffer.hpp"
#include "text/utf8.hpp"

namespace hawk::records {

// The characters are codes as in text/utf8.hpp. With Encoding::Bytes, every byte beyond ASCII is
// a stray byte.
struct Quoting {
  // Nothing unless `fs` is a `?` and exactly four more characters.
  static std::optional<Quoting> parse(std::string_view fs, text::Encoding encoding);

  // Whether a quote is escaped by doubling it, as in CSV. Only then may a record span lines.
  [[nodiscard]] bool doubles_quotes() const { return escaper == open && open == close; }

  char32_t separator = 0;
  char32_t escaper = 0;
  char32_t open = 0;
  char32_t close = 0;
  text::Encoding encoding = text::Encoding::Bytes;
};

class QuotedFieldScanner {
 public:
  QuotedFieldScanner(std::string_view text, const Quoting& quoting)
      : quoting_(quoting), rest_(text), field_due_(!text.empty()) {}

  // Appends the next field to `out`, which must not hold the text. False if there is none.
  bool next(Buffer& out);

 private:
  [[nodiscard]] char32_t peek() const;
  char32_t take();

  Quoting quoting_;
  std::string_view rest_;
  bool field_due_;
};

}  // namespace hawk::records
