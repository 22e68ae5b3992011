// What decides how a program is read.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "hawk/compiler/source.hpp"

namespace hawk::compiler {

enum class Dialect : std::uint8_t { Hawk, Posix, Qse, Fawk, Gawk };

// Hawk's on/off traits, under the names of their flags: X(name, default, what "on" means).
#define HAWK_TRAITS(X)                                                    \
  X(blankconcat, true, "adjacent operands concatenate")                   \
  X(crlf, false, "lines end in CR LF")                                    \
  X(defermodsym, false, "module names are looked up when reached")        \
  X(flexmap, true, "containers can be assigned and returned")             \
  X(implicit, true, "variables need no declaration")                      \
  X(multilinestr, false, "strings and regexes may span lines")            \
  X(ncmponstr, false, "a number and any numeric text compare as numbers") \
  X(newline, true, "a newline ends a statement")                          \
  X(nextofile, true, "nextofile and OFILENAME exist")                     \
  X(numstrdetect, true, "input that looks numeric compares as a number")  \
  X(pablock, true, "BEGIN, END and rules are allowed")                    \
  X(pedantic, false, "an unused declaration is an error")                 \
  X(pipecloexec, false, "commands inherit only the standard descriptors") \
  X(rexbound, true, "{n,m} repeats in a regex")                           \
  X(rio, true, "print, getline and the other I/O words exist")            \
  X(rwpipe, true, "the two-way pipe exists")                              \
  X(strictnaming, true, "a parameter may not share its function's name")  \
  X(striprecspc, false, "a regex separator ignores blanks at both ends")  \
  X(stripstrspc, true, "blanks before a number are skipped")              \
  X(tolerant, false, "a failed print statement is not fatal")             \
  X(xcall, false, "an element followed by ( is a call")

struct Traits {
#define HAWK_TRAIT(name, initial, help) bool name = initial;
  HAWK_TRAITS(HAWK_TRAIT)
#undef HAWK_TRAIT
};

struct TraitInfo {
  std::string_view name;
  bool Traits::* member;
  std::string_view help;
};

inline constexpr TraitInfo all_traits[] = {
#define HAWK_TRAIT(name, initial, help) {#name, &Traits::name, help},
    HAWK_TRAITS(HAWK_TRAIT)
#undef HAWK_TRAIT
};

constexpr Traits default_traits(Dialect dialect) {
  Traits traits;
  traits.tolerant = dialect == Dialect::Qse;
  traits.flexmap = dialect != Dialect::Gawk;
  return traits;
}

struct Options {
  Dialect dialect = Dialect::Hawk;
  Traits traits;
  bool utf8 = true;  // text is UTF-8 characters rather than bytes
  // Globals that the command line or the host sets. They count as declared and used.
  std::span<const std::string_view> host_variables;
  // Functions that the host adds. Like a built-in, one can be called with a blank before "(".
  std::span<const std::string_view> host_functions;
  SourceLoader* loader = nullptr;  // without one, an include is an error
  // If not empty, the text of the first source: copying it there is dear at compile time.
  std::string_view borrowed_text = {};
};

}  // namespace hawk::compiler
