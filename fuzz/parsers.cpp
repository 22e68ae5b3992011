// The front ends: a text compiles or is refused with a position, and deparsing keeps it valid.
#include "hawk/compiler/options.hpp"
#include "hawk/static_program.hpp"
#include "target.hpp"

namespace hawk::fuzz {
namespace {

template <typename Compile>
bool compiles(Compile compile) {
  try {
    require(!compile().disassemble().empty());
    return true;
  } catch (const Error& error) {
    require(error.place().line > 0);
    require(!error.report().empty());
    return false;
  }
}

// Two choices turn traits around, and the second text is what any include gives.
void parse(Dialect dialect, Input input) {
  constexpr unsigned trait_count = std::size(compiler::all_traits);
  const bool utf8 = !input.flag();
  const unsigned flipped[] = {input.choose(2 * trait_count), input.choose(2 * trait_count)};
  const Source source[] = {{"main", std::string(input.part())}};
  const std::string_view included = input.rest();

  Compiler compiler({.dialect = dialect,
                     .utf8 = utf8,
                     .deny = Deny::All,
                     .include = [&](std::string_view /*name*/) { return std::string(included); }});
  for (const unsigned index : flipped) {
    if (index < trait_count) continue;
    const compiler::TraitInfo& trait = compiler::all_traits[index - trait_count];
    compiler.set_trait(trait.name, !(compiler::Traits().*trait.member));
  }
  if (!compiles([&] { return compiler.compile(source); }) || dialect == Dialect::Fawk) return;

  const Source deparsed[] = {{"deparsed", compiler.deparse(source)}};
  try {
    static_cast<void>(compiler.compile(deparsed));
  } catch (const Error& error) {
    // Deparsing may add parentheses.
    const bool too_deep = error.message().find("levels deep") != std::string_view::npos;
    if (!too_deep) std::fprintf(stderr, "%s\n", error.report().c_str());
    require(too_deep);
  }
}

}  // namespace

void parse_hawk(Input input) { parse(Dialect::Hawk, input); }
void parse_posix(Input input) { parse(Dialect::Posix, input); }
void parse_qse(Input input) { parse(Dialect::Qse, input); }
void parse_fawk(Input input) { parse(Dialect::Fawk, input); }

// An image of another format is compiled afresh, by the parser that a "..."_awk literal uses.
void parse_awk_literal(Input input) {
  compiler::Image image{};
  image.format = compiler::image_format + 1;
  image.source = input.rest();
  compiles([&] { return detail::link_awk_image(image, nullptr); });
}

}  // namespace hawk::fuzz
