// Translates one routine to x86-64 in a single pass, inferring types as it goes.
//
// An instruction becomes its quick case (see quick/cases.hpp), or else a call of its step.
// translation.hpp lists the parts that do the work.
#pragma once

#include <deque>
#include <vector>

#include "jit/cursor.hpp"
#include "jit/flow.hpp"
#include "jit/spelling.hpp"

namespace hawk::jit {

// The code refers to the `spellings` that are added for it.
std::vector<Entry> translate(Workbench& bench, const Cursor& start,
                             std::deque<Spelling>& spellings);

}  // namespace hawk::jit
