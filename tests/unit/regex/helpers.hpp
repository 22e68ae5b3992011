// Shorthands that the regex tests share.
#pragma once

#include <algorithm>
#include <optional>
#include <ostream>
#include <string_view>
#include <vector>

#include "regex/regex.hpp"

namespace hawk::regex {

inline void PrintTo(const Span& span, std::ostream* out) {
  *out << '[' << static_cast<long>(span.begin) << ',' << static_cast<long>(span.end) << ')';
}

// A text with nothing readable around it, as far as a sanitizer is concerned.
class BareText {
 public:
  explicit BareText(std::string_view text) : bytes_(text.begin(), text.end()) {}
  operator std::string_view() const { return {bytes_.data(), bytes_.size()}; }

 private:
  std::vector<char> bytes_;
};

inline std::optional<Span> first_match(Matcher& matcher, std::string_view text,
                                       std::size_t from = 0) {
  Span match{};
  return matcher.find(text, from, match) ? std::optional(match) : std::nullopt;
}

inline std::vector<Span> all_matches(Matcher& matcher, std::string_view text,
                                     bool skip_empty = false, std::size_t batch_size = 64) {
  std::vector<Span> matches;
  std::vector<Span> batch(batch_size);
  for (Cursor cursor{.skip_empty = skip_empty}; !cursor.done;) {
    const std::size_t count = matcher.find_all(text, cursor, batch);
    matches.insert(matches.end(), batch.data(), batch.data() + count);
  }
  return matches;
}

}  // namespace hawk::regex
