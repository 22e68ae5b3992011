// iconv stops at whatever it cannot convert; what happens then is decided here.
#include "io/codepage.hpp"

#include <algorithm>
#include <bit>
#include <cerrno>
#include <new>

#include "io/error.hpp"
#include "os/base/linking.hpp"
#include "text/quoted.hpp"
#include "text/unicode.hpp"
#include "text/utf8.hpp"

namespace hawk::io {
namespace {

bool is_open(iconv_t state) { return reinterpret_cast<std::intptr_t>(state) != -1; }

// A lack of memory must not pass for an unknown encoding.
iconv_t open_iconv(const char* to, const char* from) {
  iconv_t state = ::iconv_open(to, from);
  if (!is_open(state) && errno == ENOMEM) throw std::bad_alloc();
  return state;
}

bool iconv_converts(const char* to, const char* from) {
  iconv_t state = open_iconv(to, from);
  if (is_open(state)) ::iconv_close(state);
  return is_open(state);
}

// iconv skips other characters, takes an empty name for the locale's encoding, and would drop
// text for the suffix //IGNORE.
bool is_plain_name(std::string_view name) {
  return !name.empty() && std::ranges::all_of(name, [](unsigned char byte) {
    return text::is_in_ascii_class(byte, text::CharClass::Alnum) ||
           std::string_view("-_.:").find(static_cast<char>(byte)) != std::string_view::npos;
  });
}

// The size of a code unit: what one more ASCII character adds.
std::size_t unit_size(const Codepage& codepage) {
  Buffer one;
  Buffer two;
  codepage.encode("a", one);
  codepage.encode("aa", two);
  return std::max<std::size_t>(two.size() - one.size(), 1);
}

}  // namespace

std::optional<Codepage> Codepage::find(std::string_view name) {
  if (!is_plain_name(name)) return std::nullopt;
  std::string lower(name);
  for (char& byte : lower) {
    byte = static_cast<char>(text::to_lower_ascii(static_cast<unsigned char>(byte)));
  }
  if (lower == "utf8" || lower == "utf-8") return Codepage(name, "UTF-8");
  if (lower == "utf16") lower = std::endian::native == std::endian::big ? "utf-16be" : "utf-16le";
  if (lower == "mb8") lower = "iso-8859-1";
  if (os::is_self_contained() || !iconv_converts("UTF-8", lower.c_str())) return std::nullopt;
  return Codepage(name, lower);
}

std::string Codepage::why_missing() {
  return os::is_self_contained() ? ": a static hawk has only UTF-8" : "";
}

void Codepage::decode(std::string_view bytes, Buffer& out, std::string_view subject) const {
  if (is_utf8()) return out.append(bytes);
  Converter converter(*this, Converter::Direction::Decode);
  if (!converter.convert(bytes, out, true)) converter.reject(bytes, out, subject);
}

void Codepage::encode(std::string_view utf8, Buffer& out) const {
  if (is_utf8()) return out.append(utf8);
  Converter(*this, Converter::Direction::Encode).convert(utf8, out, true);
}

Converter::Converter(const Codepage& codepage, Direction direction)
    : codepage_(codepage),
      state_(direction == Direction::Decode ? open_iconv("UTF-8", codepage.iconv_name().c_str())
                                            : open_iconv(codepage.iconv_name().c_str(), "UTF-8")),
      direction_(direction) {
  if (is_open(state_)) return;
  const int code = errno;
  throw Error(describe_failure("load the encoding", text::quoted(codepage.name()), code), code);
}

Converter::~Converter() { ::iconv_close(state_); }

bool Converter::convert(std::string_view& text, Buffer& out, bool last) {
  while (!text.empty()) {
    const int code = run(&text, out);
    if (code == 0) break;
    if (code == EINVAL && !last) return true;
    if (direction_ == Direction::Decode) return false;
    text.remove_prefix(text::decode(text).size);
    std::string_view stand_in = "?";
    run(&stand_in, out);
    has_substituted_ = true;
  }
  if (last) run(nullptr, out);
  return true;
}

void Converter::reject(std::string_view& text, Buffer& out, std::string_view subject) {
  const std::string message = "byte " + std::to_string(position_ + 1) + " of " +
                              std::string(subject) + " is not valid " + codepage_.name();
  const std::size_t skipped = std::min(unit_size(codepage_), text.size());
  text.remove_prefix(skipped);
  position_ += skipped;
  out.append("\xEF\xBF\xBD");
  throw InputError(message, EILSEQ);
}

// Converts as much of `text` as it can, or without one returns to the initial shift state. The
// result is 0, EINVAL for an incomplete character or EILSEQ for an impossible one.
int Converter::run(std::string_view* text, Buffer& out) {
  // glibc converts ahead in batches and redoes a batch that does not fit, so room is generous.
  constexpr std::size_t max_piece_room = std::size_t{256} << 10;
  constexpr std::size_t min_room = 64;
  while (true) {
    char* from = text != nullptr ? const_cast<char*>(text->data()) : nullptr;
    std::size_t left = text != nullptr ? text->size() : 0;
    std::size_t room = std::min(left * 4, max_piece_room) + min_room;
    char* to = out.room(room);
    const std::size_t result = ::iconv(state_, &from, &left, &to, &room);
    const int code = result == static_cast<std::size_t>(-1) ? errno : 0;
    out.commit(to);
    if (text != nullptr) {
      position_ += text->size() - left;
      text->remove_prefix(text->size() - left);
    }
    if (code != E2BIG) return code;
  }
}

}  // namespace hawk::io
