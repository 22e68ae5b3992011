// gawk's --dump-variables.
#pragma once

#include <string>

#include "hawk/hawk.hpp"

namespace hawk::cli {

// A line for each global, sorted by name.
std::string dump_variables(const Program& program, Runtime& runtime);

}  // namespace hawk::cli
