// @load "fnmatch": the shell's wildcards.
#include <fnmatch.h>

#include <clocale>
#include <utility>

#include "extensions/tables.hpp"

namespace hawk::extensions {
namespace {

// None is for glibc's extended patterns, which can take exponential time.
constexpr std::pair<std::string_view, int> wildcard_flags[] = {
#ifdef FNM_CASEFOLD
    {"CASEFOLD", FNM_CASEFOLD},
#endif
    {"FILE_NAME", FNM_PATHNAME},
#ifdef FNM_LEADING_DIR
    {"LEADING_DIR", FNM_LEADING_DIR},
#endif
    {"NOESCAPE", FNM_NOESCAPE},       {"PATHNAME", FNM_PATHNAME}, {"PERIOD", FNM_PERIOD},
};

constexpr int every_wildcard_flag = [] {
  int all = 0;
  for (const auto& [name, flag] : wildcard_flags) all |= flag;
  return all;
}();

// The C library takes "?" for one character only under a UTF-8 locale.
struct Utf8Locale final : vm::ModuleState {
  explicit Utf8Locale(vm::Runtime& /*runtime*/) {}
  ~Utf8Locale() override {
    if (locale != nullptr) ::freelocale(locale);
  }

  locale_t locale = ::newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
};

Value match_wildcard(Call& call) {
  const auto pattern = call.name(0);
  const auto name = call.name(1);
  const int flags = call.integer(2);
  const bool wide = call.context.encoding == text::Encoding::Utf8 &&
                    !(text::is_ascii(pattern) && text::is_ascii(name));
  // A null locale changes nothing.
  locale_t before = ::uselocale(wide ? call.runtime.state<Utf8Locale>().locale : nullptr);
  const int result = ::fnmatch(pattern.c_str(), name.c_str(), flags & every_wildcard_flag);
  ::uselocale(before);
  return Value::integer(result);
}

void define_wildcard_flags(vm::Runtime& runtime) {
  Value map = Map::make(runtime.context().heap);
  for (const auto& [name, flag] : wildcard_flags) member(Map::of(map), name) = Value::integer(flag);
  set_variable(runtime, "FNM", std::move(map));
  set_variable(runtime, "FNM_NOMATCH", Value::integer(FNM_NOMATCH));
}

constexpr Native fnmatch_natives[] = {row<match_wildcard>("fnmatch", 3, 3)};

}  // namespace

constinit const Module fnmatch_table{"@fnmatch", fnmatch_natives, {}, define_wildcard_flags};

}  // namespace hawk::extensions
