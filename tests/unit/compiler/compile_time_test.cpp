// The front end in constant evaluation, under the compiler's default limits.
#include <cstddef>
#include <string_view>
#include <utility>
#include <vector>

#include "hawk/compiler/syntax/escapes.hpp"
#include "hawk/compiler/syntax/parse.hpp"
#include "hawk/compiler/syntax/suggest.hpp"

namespace hawk::compiler {
namespace {

constexpr Tree parse_in(Dialect dialect, Text text) {
  std::vector<SourceFile> sources(1);
  sources[0].text = std::move(text);
  Options options;
  options.dialect = dialect;
  return parse(std::move(sources), options);
}

// Ten lines for each function, which has a name and a global of its own.
constexpr Text program_of(unsigned function_count) {
  constexpr std::string_view body = R"((text, limit,    parts, i, n) {
  n = split(text, parts, /[ ,]+/)  # blanks or commas
  for (i = 1; i <= n; i++) {
    if (parts[i] in seen) continue
    seen[parts[i]] = NR
  }
  if (n > limit)
    printf "%s: %d\n", $1, n
  return total)";
  Text text;
  text.reserve(function_count * (body.size() + 32));
  for (unsigned i = 0; i < function_count; ++i) {
    append(text, "function tally");
    append(text, i);
    append(text, body);
    append(text, i);
    append(text, " += n\n}\n");
  }
  return text;
}

static_assert(parse_in(Dialect::Hawk, program_of(20)).functions.size() == 20);

constexpr std::string_view most_of_hawk = R"(@pragma xcall on
@const limit = 0xFFFFFFFFFFFFFFFF
func f(&a, ...) {
  @local m = @{'k': @[1.5, @b"\xff", @r"\n"]}
  switch (@argc) { case -1.5: return /a\
b/; default: print(a, m.k[1]) > "out" }
  if (a) for (a in m) delete m[a]; else do "date" | getline a; while (a ? m.f() : str::trim(a))
})";
static_assert(!parse_in(Dialect::Hawk, join(most_of_hawk)).error.failed());
static_assert(parse_in(Dialect::Hawk, join("@include \"file\"")).error.failed());
static_assert(parse_in(Dialect::Hawk, join("@pragma implicit off; nr")).error.failed());

// These take the paths that read a program again.
static_assert(parse_in(Dialect::Hawk, join(R"({ v(B"x") } { v = B = func() { } })")).rules.size() ==
              2);
static_assert(!parse_in(Dialect::Hawk, join("{ switch(1) } function switch(a) {}")).error.failed());

static_assert(
    parse_in(Dialect::Fawk, join("function f(a) { return [[~x~a~]]; }")).functions.size() == 1);
static_assert(parse_in(Dialect::Posix, join("{ 1 +* 2 }")).error.position.offset == 5);
static_assert(view(parse_in(Dialect::Hawk, join("@nill")).error.hint) == "did you mean '@nil'?");

static_assert(view(unescape(R"(a\tb\101\x42\u20ac\U1F600\xg\)")) == "a\tbAB€😀xg\\");
static_assert(view(unescape(R"(\ud800)")) == "\uFFFD");
static_assert(edit_distance("substr", "subtsr") == 1 && edit_distance("", "abc") == 3);

}  // namespace
}  // namespace hawk::compiler
