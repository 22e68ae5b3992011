// The traits that @pragma can switch, and how far each switch reaches.
#pragma once

#include <cstdint>
#include <string_view>

#include "hawk/compiler/options.hpp"

namespace hawk::compiler {

enum class PragmaScope : std::uint8_t {
  File,    // to the end of its file, and in what that includes
  Global,  // the whole run; ignored in an included file
};

struct TraitPragma {
  std::string_view name;
  bool Traits::* trait;
  PragmaScope scope;
};

inline constexpr TraitPragma trait_pragmas[] = {
    {"defermodsym", &Traits::defermodsym, PragmaScope::File},
    {"implicit", &Traits::implicit, PragmaScope::File},
    {"multilinestr", &Traits::multilinestr, PragmaScope::File},
    {"pedantic", &Traits::pedantic, PragmaScope::File},
    {"rwpipe", &Traits::rwpipe, PragmaScope::File},
    {"xcall", &Traits::xcall, PragmaScope::File},
    {"numstrdetect", &Traits::numstrdetect, PragmaScope::Global},
    {"pipecloexec", &Traits::pipecloexec, PragmaScope::Global},
    {"striprecspc", &Traits::striprecspc, PragmaScope::Global},
    {"stripstrspc", &Traits::stripstrspc, PragmaScope::Global},
};

// A smaller @pragma stack_limit is raised to this.
inline constexpr std::uint32_t min_stack_limit = 512;

}  // namespace hawk::compiler
