#include "text/search.hpp"

#include <algorithm>
#include <cstring>
#include <vector>

#include "os/base/library.hpp"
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

// Tries the places where the first and last byte are right. Where too many of those fail, the C
// library's search takes over, which stays linear.
std::size_t find_bytes(std::string_view text, std::string_view needle) {
  constexpr std::size_t none = std::string_view::npos;
  if (needle.size() > text.size()) return none;
  if (needle.size() <= 1) return needle.empty() ? 0 : text.find(needle[0]);
  const std::size_t last = needle.size() - 1;
  const std::size_t places = text.size() - last;
  const auto is_at = [&](std::size_t at) {
    return last == 1 || std::memcmp(text.data() + at + 1, needle.data() + 1, last - 1) == 0;
  };
  if (places < 16) {
    for (std::size_t at = 0; at < places; ++at) {
      if (text[at] == needle[0] && text[at + last] == needle[last] && is_at(at)) return at;
    }
    return none;
  }
  std::size_t from = 0;
  for (int tries_left = 32; from < places && tries_left > 0; from += 16) {
    from = std::min(from, places - 16);
    const auto hits = words_of(
        (load_sixteen(text.data() + from) == static_cast<std::uint8_t>(needle[0])) &
        (load_sixteen(text.data() + from + last) == static_cast<std::uint8_t>(needle[last])));
    if ((hits[0] | hits[1]) == 0) continue;
    for (std::size_t half = 0; half < 2; ++half) {
      for (std::uint64_t marks = hits[half] & high_bits; marks != 0;
           marks &= marks - 1, --tries_left) {
        const std::size_t at = from + half * word_size + first_marked_byte(marks);
        if (is_at(at)) return at;
      }
    }
  }
  if (from >= places) return none;
  const void* found = os::find_bytes(text.substr(from), needle);
  return found != nullptr ? static_cast<const char*>(found) - text.data() : none;
}

// The Knuth-Morris-Pratt search, on character codes.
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
