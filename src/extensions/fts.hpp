// fts(paths, flags, result) of "filefuncs": trees of files as nested maps.
#pragma once

#include "extensions/tables.hpp"

namespace hawk::extensions {

Value walk_trees(Call& call);

// FTS_LOGICAL and the rest.
void define_walk_flags(vm::Runtime& runtime);

}  // namespace hawk::extensions
