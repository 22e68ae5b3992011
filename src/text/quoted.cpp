#include "text/quoted.hpp"

#include "text/utf8.hpp"

namespace hawk::text {
namespace {

constexpr std::size_t characters_at_each_end = 80;

void append_visibly(std::string& out, std::string_view text) {
  constexpr std::string_view hex = "0123456789abcdef";
  for (const char byte : text) {
    const auto code = static_cast<unsigned char>(byte);
    if (code >= ' ' && code != 0x7f) {
      out += byte;
    } else if (byte == '\n' || byte == '\t') {
      out += byte == '\n' ? "\\n" : "\\t";
    } else {
      out += {'\\', 'x', hex[code >> 4], hex[code & 15]};
    }
  }
}

}  // namespace

std::string quoted(std::string_view text) {
  const char* begin = text.data();
  const char* end = begin + text.size();
  const char* gap = advance(begin, end, characters_at_each_end);
  const char* rest = end;
  for (std::size_t kept = 0; kept < characters_at_each_end && rest != gap; ++kept) {
    rest = step_back(gap, rest);
  }
  std::string result = "'";
  append_visibly(result, {begin, gap});
  if (rest != gap) result += "...";
  append_visibly(result, {rest, end});
  return result + "'";
}

}  // namespace hawk::text
