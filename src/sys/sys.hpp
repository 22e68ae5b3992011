// The sys:: module, and the time functions that need no prefix.
#pragma once

#include <span>

#include "vm/native.hpp"

namespace hawk::sys {

// One table for each subject. Those with the same module name are adjacent.
std::span<const vm::Module* const> tables();

}  // namespace hawk::sys
