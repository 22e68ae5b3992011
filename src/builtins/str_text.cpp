// str:: functions that test, trim and search text.
#include <algorithm>
#include <string_view>

#include "builtins/tables.hpp"
#include "ops/convert.hpp"
#include "ops/strings.hpp"
#include "text/unicode.hpp"

namespace hawk::builtins {
namespace {

using text::CharClass;
using text::Encoding;

constexpr std::int64_t pack_spaces = 1;

struct Character {
  std::size_t size;
  bool is_member;
};

Character first_character(std::string_view text, Encoding encoding, CharClass which) {
  if (encoding == Encoding::Bytes) {
    return {1, text::is_in_ascii_class(static_cast<unsigned char>(text[0]), which)};
  }
  const text::Decoded decoded = text::decode(text);
  return {decoded.size, text::is_in_class(decoded.code, which)};
}

// The size of the longest prefix whose characters are all in the class.
std::size_t leading(std::string_view text, Encoding encoding, CharClass which) {
  std::size_t size = 0;
  while (size < text.size()) {
    const Character next = first_character(text.substr(size), encoding, which);
    if (!next.is_member) break;
    size += next.size;
  }
  return size;
}

std::string_view without_leading_space(std::string_view text, Encoding encoding) {
  return text.substr(leading(text, encoding, CharClass::Space));
}

std::string_view without_trailing_space(std::string_view text, Encoding encoding) {
  while (!text.empty()) {
    const char* end = text.data() + text.size();
    const char* last = encoding == Encoding::Bytes ? end - 1 : text::step_back(text.data(), end);
    if (!first_character({last, end}, encoding, CharClass::Space).is_member) break;
    text = {text.data(), last};
  }
  return text;
}

template <CharClass which>
Value is_all(NativeCall& call) {
  const ops::AsText text(call.context, call[0]);
  return truth(text->size() != 0 &&
               leading(text.view(), call.context.encoding_of(*text), which) == text->size());
}

template <std::string_view (*cut)(std::string_view, Encoding)>
Value trimmed(NativeCall& call) {
  const ops::AsText text(call.context, call[0]);
  return Value::copy_of(call.context.heap, cut(text.view(), call.context.encoding_of(*text)),
                        ops::derived_kind(*text));
}

std::string_view without_outer_space(std::string_view text, Encoding encoding) {
  return without_trailing_space(without_leading_space(text, encoding), encoding);
}

Value normspace(NativeCall& call) {
  const ops::AsText text(call.context, call[0]);
  const Encoding encoding = call.context.encoding_of(*text);
  Buffer& out = call.context.start();
  for (std::string_view rest = without_outer_space(text.view(), encoding); !rest.empty();) {
    const Character next = first_character(rest, encoding, CharClass::Space);
    out.append(rest.substr(0, next.size));
    rest = next.is_member ? without_leading_space(rest, encoding) : rest.substr(next.size);
  }
  return call.context.finish(ops::derived_kind(*text));
}

Value trim(NativeCall& call) {
  const bool pack = call.size() > 1 && (ops::to_integer(call.context, call[1]) & pack_spaces) != 0;
  return pack ? normspace(call) : trimmed<without_outer_space>(call);
}

Value rindex(NativeCall& call) {
  ops::Context& context = call.context;
  const ops::AsText text(context, call[0]);
  std::size_t characters = ops::text_length(context, *text);
  if (call.size() > 2) {
    const auto skipped = ops::characters_skipped(context, *text, ops::to_integer(context, call[2]));
    if (!skipped) return Value::integer(0);
    characters = std::min(characters, *skipped + 1);
  }
  return Value::count(
      ops::last_index(context, *text, ops::AsText(context, call[1]).view(), characters));
}

constexpr Native str_text_natives[] = {
    {"isalnum", 1, 1, is_all<CharClass::Alnum>},
    {"isalpha", 1, 1, is_all<CharClass::Alpha>},
    {"isblank", 1, 1, is_all<CharClass::Blank>},
    {"iscntrl", 1, 1, is_all<CharClass::Cntrl>},
    {"isdigit", 1, 1, is_all<CharClass::Digit>},
    {"isgraph", 1, 1, is_all<CharClass::Graph>},
    {"islower", 1, 1, is_all<CharClass::Lower>},
    {"isprint", 1, 1, is_all<CharClass::Print>},
    {"ispunct", 1, 1, is_all<CharClass::Punct>},
    {"isspace", 1, 1, is_all<CharClass::Space>},
    {"isupper", 1, 1, is_all<CharClass::Upper>},
    {"isxdigit", 1, 1, is_all<CharClass::Xdigit>},
    {"ltrim", 1, 1, trimmed<without_leading_space>},
    {"rtrim", 1, 1, trimmed<without_trailing_space>},
    {"trim", 1, 2, trim},
    {"normspace", 1, 1, normspace},
    {"rindex", 2, 3, rindex},
};

constexpr NativeConstant str_text_constants[] = {{"TRIM_PAC_SPACES", pack_spaces}};

}  // namespace

constinit const Module str_text{"str", vm::all_pure<str_text_natives>, str_text_constants};

}  // namespace hawk::builtins
