// The sed:: module, through which an AWK program runs a sed script.
#pragma once

#include "vm/native.hpp"

namespace hawk::sed {

extern const vm::Module module_table;

}  // namespace hawk::sed
