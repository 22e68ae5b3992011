// The Knuth-Morris-Pratt search, on character codes.
#include "text/search.hpp"

#include <vector>

#include "text/unicode.hpp"

namespace hawk::text {
namespace {

struct NeedleEntry {
  char32_t code;
  std::size_t border;  // the longest proper prefix of the needle that also ends here
};

std::size_t extend_match(const NeedleEntry* needle, std::size_t matched, char32_t code) {
  while (matched > 0 && needle[matched].code != code) matched = needle[matched - 1].border;
  return needle[matched].code == code ? matched + 1 : 0;
}

}  // namespace

std::size_t find_characters(std::string_view text, std::string_view needle, const Search& search) {
  if (needle.empty()) return search.last ? text.size() : 0;
  if (needle.size() > text.size() * max_encoded_size) return std::string_view::npos;

  alignas(NeedleEntry) std::byte local[1024];
  std::pmr::monotonic_buffer_resource memory(local, sizeof local, search.memory);
  std::pmr::vector<NeedleEntry> entries(&memory);
  entries.reserve(needle.size());
  while (!needle.empty()) {
    const char32_t code = take_character(needle, search.encoding, search.ignore_case);
    entries.push_back(
        {code, entries.empty() ? 0 : extend_match(entries.data(), entries.back().border, code)});
  }

  const char* found = nullptr;  // the end of the match
  std::size_t matched = 0;
  for (std::string_view rest = text; !rest.empty();) {
    matched = extend_match(entries.data(), matched,
                           take_character(rest, search.encoding, search.ignore_case));
    if (matched < entries.size()) continue;
    found = rest.data();
    if (!search.last) break;
    matched = entries.back().border;
  }
  if (found == nullptr) return std::string_view::npos;
  // The two cases of a letter may differ in size.
  for (std::size_t left = entries.size(); left > 0; --left) {
    found = search.encoding == Encoding::Utf8 ? step_back(text.data(), found) : found - 1;
  }
  return static_cast<std::size_t>(found - text.data());
}

}  // namespace hawk::text
