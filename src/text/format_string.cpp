// The conversions of printf that take text. They pad with spaces only, whatever the flags say.
#include <algorithm>
#include <cstring>

#include "text/format.hpp"

namespace hawk::text {
namespace {

std::string_view first_characters(std::string_view text, std::size_t count, Encoding encoding) {
  if (encoding == Encoding::Bytes) return text.substr(0, count);
  return {text.data(), advance(text.data(), text.data() + text.size(), count)};
}

std::string_view cut_to_precision(std::string_view text, const Spec& spec, Encoding encoding) {
  if (spec.precision < 0) return text;
  return first_characters(text, static_cast<std::size_t>(spec.precision), encoding);
}

std::size_t spaces_needed(std::string_view text, const Spec& spec, Encoding encoding) {
  const auto width = static_cast<std::size_t>(spec.width);
  if (text.size() / max_encoded_size >= width) return 0;
  return width - std::min(width, encoding == Encoding::Utf8 ? count_characters(text) : text.size());
}

void append_aligned(Buffer& out, const Spec& spec, std::string_view text, std::size_t spaces) {
  char* to = out.room(text.size() + spaces);
  // A fixed-size fill needs no call; what it overshoots is overwritten or lies in the padding.
  constexpr std::size_t block = 32;
  char* gap = spec.left_align ? to + text.size() : to;
  std::memset(gap, ' ', block);
  if (spaces > block) out.set_in_steps(gap, ' ', spaces);
  char* place = spec.left_align ? to : to + spaces;
  if (text.size() > Buffer::step) [[unlikely]] {
    out.move_in_steps(place, text.data(), text.size());
  } else {
    copy_bytes(place, text.data(), text.size());
  }
  out.commit(to + text.size() + spaces);
}

void append_one_character(Buffer& out, const Spec& spec, std::string_view character) {
  append_aligned(out, spec, character, static_cast<std::size_t>(std::max(spec.width - 1, 0)));
}

void append_escape(Buffer& out, char32_t code, bool capitals) {
  const int count = code <= 0xFF ? 2 : code <= 0xFFFF ? 4 : 8;
  const char* digits = capitals ? "0123456789ABCDEF" : "0123456789abcdef";
  char* to = out.room(2 + count);
  *to++ = '\\';
  *to++ = count == 2 ? 'x' : count == 4 ? 'u' : 'U';
  for (int shift = 4 * (count - 1); shift >= 0; shift -= 4) *to++ = digits[code >> shift & 0xF];
  out.commit(to);
}

}  // namespace

void append_string(Buffer& out, const Spec& spec, std::string_view text, Encoding encoding) {
  text = cut_to_precision(text, spec, encoding);
  append_aligned(out, spec, text, spaces_needed(text, spec, encoding));
}

void append_character(Buffer& out, const Spec& spec, std::int64_t code, Encoding encoding) {
  char bytes[max_encoded_size] = {static_cast<char>(code)};
  const bool encodable = encoding == Encoding::Utf8 && code >= 0 && code <= max_code_point &&
                         !is_surrogate(static_cast<char32_t>(code));
  char* end = encodable ? encode(bytes, static_cast<char32_t>(code)) : bytes + 1;
  append_one_character(out, spec, {bytes, end});
}

void append_first_character(Buffer& out, const Spec& spec, std::string_view text,
                            Encoding encoding) {
  append_one_character(
      out, spec, text.empty() ? std::string_view("\0", 1) : first_characters(text, 1, encoding));
}

void append_escaped(Buffer& out, const Spec& spec, std::string_view text, Encoding encoding) {
  const bool capitals = spec.verb == 'K' || spec.verb == 'W';
  const bool escape_all = spec.verb == 'w' || spec.verb == 'W';
  text = cut_to_precision(text, spec, encoding);
  const std::size_t spaces = spaces_needed(text, spec, encoding);
  if (!spec.left_align) out.fill(' ', spaces);
  while (!text.empty()) {
    out.poll();
    Decoded character = decode(text);
    if (encoding == Encoding::Bytes || is_stray_byte(character.code)) {
      character = {static_cast<unsigned char>(text[0]), 1};
    }
    if (escape_all || character.code < ' ' || character.code > '~' || character.code == '\\') {
      append_escape(out, character.code, capitals);
    } else {
      out.push(text[0]);
    }
    text.remove_prefix(character.size);
  }
  if (spec.left_align) out.fill(' ', spaces);
}

}  // namespace hawk::text
