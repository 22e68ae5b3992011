// Whether a program wants to hear of a failed write through ERRNO, and go on.
#pragma once

#include <string_view>

#include "vm/runtime.hpp"

namespace hawk::vm {

// gawk's PROCINFO["NONFATAL"] and PROCINFO[name, "NONFATAL"].
[[nodiscard]] bool is_nonfatal(Runtime& runtime, std::string_view name);

}  // namespace hawk::vm
