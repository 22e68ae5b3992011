// The built-in functions that need no module prefix, as far as the parser must know them.
//
// POSIX reserves its own. Any other is only a default: a program's function or variable of the
// same name takes its place.
#pragma once

#include <cstdint>
#include <string_view>

namespace hawk::compiler {

inline constexpr std::uint8_t any_argument_count = UINT8_MAX;

struct BuiltinName {
  std::string_view name;
  std::uint8_t min_arguments = 0;
  std::uint8_t max_arguments = 0;
  bool reserved = false;             // by POSIX
  std::uint8_t extra_arguments = 0;  // how many of max_arguments POSIX lacks
  bool in_gawk = true;
};

constexpr BuiltinName not_in_gawk(BuiltinName builtin) {
  builtin.in_gawk = false;
  return builtin;
}

inline constexpr BuiltinName builtin_names[] = {
    {"atan2", 2, 2, true},
    {"close", 1, 2, true, 1},
    {"cos", 1, 1, true},
    {"exp", 1, 1, true},
    {"fflush", 0, 1, true},
    {"gsub", 2, 3, true},
    {"index", 2, 3, true, 1},
    {"int", 1, 1, true},
    {"length", 0, 1, true},
    {"log", 1, 1, true},
    {"match", 2, 3, true, 1},
    {"rand", 0, 0, true},
    {"sin", 1, 1, true},
    {"split", 2, 4, true, 1},
    {"sprintf", 1, any_argument_count, true},
    {"sqrt", 1, 1, true},
    {"srand", 0, 1, true},
    {"sub", 2, 3, true},
    {"substr", 2, 3, true},
    {"system", 1, 1, true},
    {"tolower", 1, 1, true},
    {"toupper", 1, 1, true},

    {"and", 2, any_argument_count},
    {"asort", 1, 3},
    {"asorti", 1, 3},
    not_in_gawk({"atan", 1, 1}),
    {"bindtextdomain", 1, 2},
    {"compl", 1, 1},
    {"dcgettext", 1, 3},
    {"dcngettext", 3, 5},
    {"gensub", 3, 4},
    not_in_gawk({"getioattr", 2, 3}),
    {"isarray", 1, 1},
    not_in_gawk({"log10", 1, 1}),
    {"lshift", 2, 2},
    {"mkbool", 1, 1},
    {"mktime", 0, 2},
    {"or", 2, any_argument_count},
    {"patsplit", 2, 4},
    {"rshift", 2, 2},
    not_in_gawk({"setioattr", 3, 3}),
    {"strftime", 0, 3},
    {"strtonum", 1, 1},
    {"systime", 0, 0},
    not_in_gawk({"tan", 1, 1}),
    {"typeof", 1, 2},
    {"xor", 2, any_argument_count},
};

}  // namespace hawk::compiler
