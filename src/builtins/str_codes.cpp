// str:: functions that convert between text, character codes, bytes and numbers.
#include <string>
#include <string_view>

#include "builtins/tables.hpp"
#include "io/codepage.hpp"
#include "io/error.hpp"
#include "ops/convert.hpp"
#include "ops/fault.hpp"
#include "ops/strings.hpp"
#include "text/quoted.hpp"
#include "text/unicode.hpp"

namespace hawk::builtins {
namespace {

constexpr std::string_view hex_digits = "0123456789abcdef";
constexpr std::string_view base64_digits =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

template <bool bytes>
Value from_codes(NativeCall& call) {
  Buffer& out = call.context.start();
  for (const Value& code : call.arguments()) {
    text::append_character(out, {}, ops::to_integer(call.context, code),
                           bytes ? text::Encoding::Bytes : call.context.encoding);
  }
  if (call.size() == 1) return call.context.finish(bytes ? Kind::ByteChar : Kind::Char);
  return call.context.finish(bytes ? Kind::Bytes : Kind::String);
}

Value subchar(NativeCall& call) {
  const std::int64_t position = call.size() > 1 ? ops::to_integer(call.context, call[1]) : 1;
  const Value character = ops::substring(call.context, call[0], position, 1);
  if (position < 1 || character.size() == 0) return {};
  return character.as(character.is_bytes() ? Kind::ByteChar : Kind::Char);
}

Value tocharcode(NativeCall& call) {
  const Value character = subchar(call);
  if (character.is_nil()) return {};
  const std::string_view bytes = character.text();
  return Value::integer(bytes.size() == 1 ? static_cast<unsigned char>(bytes[0])
                                          : text::decode(bytes).code);
}

// tombs encodes a string as bytes, and frommbs decodes bytes. Other text only changes its kind.
template <Kind kind>
Value recode(NativeCall& call) {
  constexpr bool encodes = kind == Kind::Bytes;
  const Value text = ops::to_text(call.context, call[0]);
  if (call.size() == 1) return text.as(kind);
  const auto codepage = io::Codepage::find(ops::AsText(call.context, call[1]).view());
  if (codepage && text.is_bytes() == encodes) return text.as(kind);
  Buffer& out = call.context.start();
  try {
    if (codepage && encodes) codepage->encode(text.text(), out);
    if (codepage && !encodes) codepage->decode(text.text(), out, "the argument of str::frommbs");
  } catch (const io::Error& error) {
    throw ops::Fault(error.what());
  }
  return call.context.finish(kind);
}

Value tonum(NativeCall& call) {
  if (!call[0].is_text()) return ops::from_number(ops::to_number(call.context, call[0]));
  const std::int64_t radix = call.size() > 1 ? ops::to_integer(call.context, call[1]) : 0;
  return ops::from_number(text::parse_in_radix(call[0].text(), radix));
}

Value tohex(NativeCall& call) {
  const ops::AsText text(call.context, call[0]);
  Buffer& out = call.context.start();
  for (const char byte : text.view()) {
    out.push(hex_digits[(byte >> 4) & 15]);
    out.push(hex_digits[byte & 15]);
  }
  return call.context.finish(Kind::Bytes);
}

Value tobase64(NativeCall& call) {
  const ops::AsText text(call.context, call[0]);
  Buffer& out = call.context.start();
  unsigned bits = 0;
  int count = 0;
  for (const char byte : text.view()) {
    bits = bits << 8 | static_cast<unsigned char>(byte);
    for (count += 8; count >= 6; count -= 6) out.push(base64_digits[(bits >> (count - 6)) & 63]);
  }
  if (count > 0) out.push(base64_digits[(bits << (6 - count)) & 63]);
  out.fill('=', (4 - out.size() % 4) % 4);
  return call.context.finish(Kind::Bytes);
}

// Bits that do not fill a last byte are dropped.
template <bool base64>
Value decode(NativeCall& call) {
  const ops::AsText text(call.context, call[0]);
  Buffer& out = call.context.start();
  unsigned bits = 0;
  int count = 0;
  for (std::size_t at = 0; at < text->size(); ++at) {
    const auto byte = static_cast<unsigned char>(text.view()[at]);
    if (base64 && text::is_in_ascii_class(byte, text::CharClass::Space)) continue;
    if (base64 && byte == '=') {
      count = 0;
      continue;
    }
    const std::size_t digit = base64
                                  ? base64_digits.find(static_cast<char>(byte))
                                  : hex_digits.find(static_cast<char>(text::to_lower_ascii(byte)));
    if (digit == std::string_view::npos) {
      throw ops::Fault("byte " + std::to_string(at + 1) + " of " + text::quoted(text.view()) +
                       (base64 ? " is not base 64" : " is not a hexadecimal digit"));
    }
    constexpr int width = base64 ? 6 : 4;
    bits = bits << width | digit;
    if ((count += width) >= 8) out.push(static_cast<char>(bits >> (count -= 8)));
  }
  return call.context.finish(Kind::Bytes);
}

constexpr Native str_codes_natives[] = {
    {"fromcharcode", 0, any_number, from_codes<false>},
    {"frombcharcode", 0, any_number, from_codes<true>},
    {"tocharcode", 1, 2, tocharcode},
    {"subchar", 2, 2, subchar},
    {"tombs", 1, 2, recode<Kind::Bytes>},
    {"frommbs", 1, 2, recode<Kind::String>},
    {"tonum", 1, 2, tonum},
    {"tohex", 1, 1, tohex},
    {"fromhex", 1, 1, decode<false>},
    {"tobase64", 1, 1, tobase64},
    {"frombase64", 1, 1, decode<true>},
};

}  // namespace

constinit const Module str_codes{"str", vm::all_pure<str_codes_natives>};

}  // namespace hawk::builtins
