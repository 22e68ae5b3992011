#include "ops/fault.hpp"

#include "text/utf8.hpp"

namespace hawk::ops {

std::string quoted(std::string_view text) {
  constexpr std::size_t longest = 120;
  constexpr std::string_view hex = "0123456789abcdef";
  const char* begin = text.data();
  const std::string_view shown(begin, text::advance(begin, begin + text.size(), longest));
  std::string result = "'";
  for (const char byte : shown) {
    const auto code = static_cast<unsigned char>(byte);
    if (code >= ' ' && code != 0x7f) {
      result += byte;
    } else if (byte == '\n' || byte == '\t') {
      result += byte == '\n' ? "\\n" : "\\t";
    } else {
      result += {'\\', 'x', hex[code >> 4], hex[code & 15]};
    }
  }
  return result + (shown.size() < text.size() ? "...'" : "'");
}

}  // namespace hawk::ops
