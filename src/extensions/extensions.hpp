// The extensions that gawk bundles, a file for each. vm/extensions.hpp says how @load finds them.
#pragma once

#include <span>

#include "vm/native.hpp"

namespace hawk::extensions {

std::span<const vm::Module* const> tables();

}  // namespace hawk::extensions
