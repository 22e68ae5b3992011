// Translates one routine to x86-64 in a single pass, inferring types as it goes.
//
// An instruction becomes its quick case (see quick/cases.hpp), or else a call of its step.
// translation.hpp lists the parts that do the work.
#pragma once

#include <vector>

#include "jit/cursor.hpp"
#include "jit/flow.hpp"
#include "jit/notes.hpp"

namespace hawk::jit {

// The code refers to the `notes` that are added for it.
std::vector<Entry> translate(Workbench& bench, const Cursor& start, Notes& notes);

}  // namespace hawk::jit
