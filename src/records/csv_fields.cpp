// The CSV mode of the FieldSplitter.
//
// The kernel's edges leave out enclosing quotes, so most fields are views into the text like any
// others. A text with doubled or stray quotes is copied, and its fields are unquoted where they
// stand, as far as they are wanted. So a field has the same place in every split of its text.
#include <algorithm>

#include "records/field_splitter.hpp"

namespace hawk::records {
namespace {

// offsets[0], then a pair for each field and for the kernel's slack.
constexpr std::size_t offsets_for(std::size_t fields) {
  return 2 + 2 * (fields + simd::offset_slack);
}

// Turns each doubled quote into one, and returns the new end.
char* undouble(char* begin, const char* end) {
  char* to = begin;
  for (const char* from = begin; from != end; ++from) {
    *to++ = *from;
    if (*from == '"' && from + 1 != end && from[1] == '"') ++from;
  }
  return to;
}

}  // namespace

std::size_t find_lone_quote(std::string_view text, std::size_t from) {
  while (true) {
    const std::size_t quote = text.find('"', from);
    if (quote == std::string_view::npos || quote + 1 == text.size() || text[quote + 1] != '"')
      return quote;
    from = quote + 2;
  }
}

void FieldSplitter::split_csv(std::string_view text, std::size_t wanted) {
  edges_ = {.text = text.data(), .offsets = offsets_.data(), .shift = 1};
  if (text.empty()) return;
  if (offsets_.size() < offsets_for(text.size() + 1)) [[unlikely]] {
    const auto separators = static_cast<std::size_t>(std::ranges::count(text, separator_.byte));
    // For a short text, room for the worst case saves counting next time.
    const std::size_t needed = offsets_for((text.size() < 0x10000 ? text.size() : separators) + 1);
    if (offsets_.size() < needed) grow(needed, 0);
  }
  if (csv_index_ != nullptr) marked_size_limit_ = (offsets_.size() - offsets_for(1)) / 2;
  const simd::CsvFields found =
      csv_kernels_->fields(text.data(), text.size(), offsets_.data() + 1, wanted, separator_.byte);
  if (!found.valid) [[unlikely]] {
    return unquote_csv(text, wanted);
  }
  edges_.count = found.count;
  edges_.complete = found.complete;
}

void FieldSplitter::unquote_csv(std::string_view text, std::size_t wanted) {
  unquoted_.clear();
  unquoted_.append(text);
  char* const copy = unquoted_.data();
  edges_.text = copy;
  const simd::CsvFields found = csv_kernels_->fields_with_doubled_quotes(
      text.data(), text.size(), offsets_.data() + 1, wanted, separator_.byte);
  if (!found.valid) return split_stray_csv(text, wanted);
  edges_.count = std::min(found.count, wanted);
  edges_.complete = found.complete && edges_.count == found.count;
  std::uint32_t* edge = offsets_.data() + 1;
  for (std::size_t left = edges_.count; left != 0; --left, edge += 2) {
    if (edge[1] == text.size() || text[edge[1]] != '"') continue;
    edge[1] = static_cast<std::uint32_t>(undouble(copy + edge[0], copy + edge[1]) - copy);
  }
}

void FieldSplitter::split_stray_csv(std::string_view text, std::size_t wanted) {
  const char separator = separator_.byte;
  const auto closes = [&](std::size_t quote) {
    return quote == std::string_view::npos || quote + 1 == text.size() ||
           text[quote + 1] == separator;
  };
  char* const copy = unquoted_.data();
  std::size_t count = 0;
  std::size_t begin = 0;
  while (begin <= text.size() && count < wanted) {
    const bool opens = begin < text.size() && text[begin] == '"';
    std::size_t quote = opens ? find_lone_quote(text, begin + 1) : begin;
    while (opens && !separator_.forgiving && !closes(quote)) {
      quote = find_lone_quote(text, quote + 1);
    }
    if (opens && closes(quote)) {
      const std::size_t end = std::min(quote, text.size());
      add_field(count, begin + 1,
                static_cast<std::size_t>(undouble(copy + begin + 1, copy + end) - copy));
      begin = end + 2;
    } else {
      const std::size_t end = std::min(text.find(separator, quote), text.size());
      add_field(count, begin, end);
      begin = end + 1;
    }
  }
  edges_.count = count;
  edges_.complete = begin > text.size();
}

}  // namespace hawk::records
