// The built-in variables. They are the first globals of every program, in this order.
#pragma once

#include <cstdint>
#include <iterator>
#include <string_view>

namespace hawk::compiler {

// X(name, in POSIX, watched): the runtime must hear of each assignment to a watched one.
#define HAWK_SPECIAL_VARIABLES(X) \
  X(ARGC, true, false)            \
  X(ARGV, true, false)            \
  X(CONVFMT, true, true)          \
  X(ENVIRON, true, false)         \
  X(FILENAME, true, false)        \
  X(FNR, true, false)             \
  X(FS, true, true)               \
  X(NF, true, true)               \
  X(NR, true, false)              \
  X(OFMT, true, true)             \
  X(OFS, true, true)              \
  X(ORS, true, true)              \
  X(RLENGTH, true, false)         \
  X(RS, true, true)               \
  X(RSTART, true, false)          \
  X(SUBSEP, true, true)           \
  X(IGNORECASE, false, true)      \
  X(NUMSTRDETECT, false, true)    \
  X(OFILENAME, false, false)      \
  X(PIPECLOEXEC, false, false)    \
  X(SCRIPTNAME, false, false)     \
  X(STRIPRECSPC, false, true)     \
  X(STRIPSTRSPC, false, true)     \
  X(ARGIND, false, false)         \
  X(ERRNO, false, false)          \
  X(FIELDS, false, false)         \
  X(FIELDWIDTHS, false, true)     \
  X(FPAT, false, true)            \
  X(PROCINFO, false, false)       \
  X(RT, false, false)

enum class Special : std::uint8_t {
#define HAWK_SPECIAL(name, posix, watched) name,
  HAWK_SPECIAL_VARIABLES(HAWK_SPECIAL)
#undef HAWK_SPECIAL
};

struct SpecialInfo {
  std::string_view name;
  bool posix;
  bool watched;
};

inline constexpr SpecialInfo special_variables[] = {
#define HAWK_SPECIAL(name, posix, watched) {#name, posix, watched},
    HAWK_SPECIAL_VARIABLES(HAWK_SPECIAL)
#undef HAWK_SPECIAL
};

inline constexpr std::uint32_t special_count = std::size(special_variables);

constexpr std::uint32_t index_of(Special special) { return static_cast<std::uint32_t>(special); }

// FIELDS counts: it is left alone unless --header is given.
constexpr bool is_known_to_gawk(const SpecialInfo& special) {
  const auto index = static_cast<std::uint32_t>(&special - special_variables);
  return index <= index_of(Special::IGNORECASE) || index >= index_of(Special::ARGIND);
}

// A program that declares one of the variables from ARGIND on gets a variable of its own.
constexpr bool yields_to_declaration(std::uint32_t global) {
  return global >= index_of(Special::ARGIND) && global < special_count;
}

}  // namespace hawk::compiler
