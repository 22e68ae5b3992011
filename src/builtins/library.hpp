// The natives that come with the engine.
#pragma once

#include <memory>

#include "hawk/compiler/options.hpp"
#include "vm/native.hpp"

namespace hawk::builtins {

std::shared_ptr<const vm::Library> standard_library(compiler::Dialect dialect);

}  // namespace hawk::builtins
