#include "json/strings.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "json/scanner.hpp"
#include "text/utf8.hpp"

namespace hawk::json {
namespace {

constexpr std::string_view escape_letters = "\"\\bfnrt/";
constexpr std::string_view escaped_bytes = "\"\\\b\f\n\r\t/";

char32_t code_unit(const char* escape) {
  unsigned unit = 0;
  std::from_chars(escape + 2, escape + 6, unit, 16);
  return unit;
}

}  // namespace

void append_unescaped(Buffer& out, std::string_view escaped) {
  char* to = out.room(escaped.size());
  for (const char *at = escaped.data(), *end = at + escaped.size(); at != end;) {
    if (*at != '\\') {
      *to++ = *at++;
    } else if (at[1] != 'u') {
      *to++ = escaped_bytes[escape_letters.find(at[1])];
      at += 2;
    } else {
      char32_t code = code_unit(at);
      if (text::is_surrogate(code))
        code = 0x10000 + ((code & 0x3FF) << 10 | (code_unit(at += 6) & 0x3FF));
      to = text::encode(to, code);
      at += 6;
    }
  }
  out.commit(to);
}

bool append_quoted(Buffer& out, std::string_view text) {
  bool exact = true;
  out.push('"');
  const char* const end = text.data() + text.size();
  const char* plain = text.data();  // from here on, nothing has been written
  for (const char* at = plain; at != end;) {
    const auto [code, size] = text::decode(at, end);
    at += size;
    if (code >= ' ' && code != '"' && code != '\\' && !text::is_stray_byte(code)) continue;
    out.append({std::exchange(plain, at), at - 1});
    if (text::is_stray_byte(code)) {
      out.append("\uFFFD");
      exact = false;
    } else if (const std::size_t which = escaped_bytes.find(at[-1]); which != text.npos) {
      out.push('\\');
      out.push(escape_letters[which]);
    } else {
      out.append(code < 16 ? "\\u000" : "\\u001");
      out.push("0123456789abcdef"[code & 15]);
    }
  }
  out.append({plain, end});
  out.push('"');
  return exact;
}

void append_compact(Buffer& out, std::string_view text) {
  char* to = out.room(text.size());
  bool in_string = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '"') in_string = !in_string;
    if (text[at] == '\\') *to++ = text[at++];
    if (in_string || !is_blank(text[at])) *to++ = text[at];
  }
  out.commit(to);
}

bool spells_number(std::string_view text) {
  std::size_t at = 0;
  const auto take = [&](char one, char other) {
    const bool there = at < text.size() && (text[at] == one || text[at] == other);
    at += there ? 1 : 0;
    return there;
  };
  const auto take_digits = [&] {
    const std::size_t first = at;
    while (at < text.size() && text[at] >= '0' && text[at] <= '9') ++at;
    return at != first;
  };
  take('-', '-');
  if (!take('0', '0') && !take_digits()) return false;
  if (take('.', '.') && !take_digits()) return false;
  if (!take('e', 'E')) return at == text.size();
  take('+', '-');
  return take_digits() && at == text.size();
}

void append_real(Buffer& out, double number) {
  constexpr std::size_t longest = 32;
  // Left to itself, to_chars would write 100000 as 1e+05.
  const bool plain = number == 0 || (std::abs(number) >= 1e-6 && std::abs(number) < 1e16);
  const auto form = plain ? std::chars_format::fixed : std::chars_format::scientific;
  char* const to = out.room(longest);
  out.commit(std::to_chars(to, to + longest, number, form).ptr);
}

}  // namespace hawk::json
