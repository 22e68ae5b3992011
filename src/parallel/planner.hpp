// Chooses how each variable is shared, divides the regions, and writes the workers' program.
#pragma once

#include "parallel/plan.hpp"

namespace hawk::parallel {

// For the runtime as it is between two records. Throws Surprise if the rules cannot be divided.
Plan make_plan(vm::Runtime& runtime, const Lessons& lessons);

}  // namespace hawk::parallel
