// The backslash escapes of string literals, which -v and operand assignments share.
//
// Decoding never fails: an unknown escape stands for its second character, and a backslash at
// the very end for itself.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "hawk/compiler/syntax/characters.hpp"
#include "hawk/compiler/text.hpp"

namespace hawk::compiler {

// Whether \u and \U name code points. They do not in byte strings, POSIX awk and gawk.
enum class UnicodeEscapes : bool { Off, On };

// A value that is no Unicode scalar becomes the replacement character.
constexpr void append_utf8(Text& text, std::uint32_t code) {
  if (code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) code = 0xFFFD;
  if (code < 0x80) {
    text.push_back(static_cast<char>(code));
    return;
  }
  unsigned trailing = 1U + (code >= 0x800 ? 1U : 0U) + (code >= 0x10000 ? 1U : 0U);
  text.push_back(static_cast<char>((0xFF80U >> trailing) | (code >> (6 * trailing))));
  while (trailing-- > 0) {
    text.push_back(static_cast<char>(0x80U | ((code >> (6 * trailing)) & 0x3FU)));
  }
}

// The letters of the one-letter escapes, and at the same index the bytes they stand for.
inline constexpr std::string_view escape_letters = "abfnrtv";
inline constexpr std::string_view escaped_controls = "\a\b\f\n\r\t\v";

// Decodes the escape whose backslash is at text[at] onto `out`, and returns where it ends.
constexpr std::size_t decode_escape(std::string_view text, std::size_t at, UnicodeEscapes unicode,
                                    Text& out) {
  if (++at == text.size()) {
    out.push_back('\\');
    return at;
  }
  const char letter = text[at];
  if (letter == '\n') return at + 1;
  if (letter == '\r' && text.substr(at + 1).starts_with('\n')) return at + 2;

  const bool octal = digit_value(letter) < 8;
  const bool code_point = unicode == UnicodeEscapes::On && to_lower(letter) == 'u';
  if (octal || code_point || letter == 'x') {
    const unsigned radix = octal ? 8 : 16;
    const std::size_t first = octal ? at : at + 1;
    std::size_t most = octal ? 3 : 2;
    if (code_point) most = letter == 'u' ? 4 : 8;
    std::uint32_t code = 0;
    std::size_t end = first;
    for (; end < text.size() && end - first < most && digit_value(text[end]) < radix; ++end) {
      code = code * radix + digit_value(text[end]);
    }
    // In "C:\ubuntu" the few letters that are digits only begin a word.
    const bool in_word = code_point && end - first < most && end < text.size() &&
                         !is_digit(text[first]) && is_name_start(text[end]);
    if (end > first && !in_word) {
      if (code_point) {
        append_utf8(out, code);
      } else {
        out.push_back(static_cast<char>(code));
      }
      return end;
    }
  }
  const std::size_t control = escape_letters.find(letter);
  out.push_back(control == std::string_view::npos ? letter : escaped_controls[control]);
  return at + 1;
}

constexpr Text unescape(std::string_view text, UnicodeEscapes unicode = UnicodeEscapes::On) {
  Text out;
  out.reserve(text.size());
  for (std::size_t at = 0; at < text.size();) {
    if (text[at] == '\\') {
      at = decode_escape(text, at, unicode, out);
    } else {
      out.push_back(text[at++]);
    }
  }
  return out;
}

}  // namespace hawk::compiler
