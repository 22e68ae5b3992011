// Keeps a table's warnings exact when the main runtime performs steps.
//
// A warning about text that is used as a number looks for that text in the current record, which
// the main runtime does not have during a shift. So no text that could be warned of may reach a
// step that computes: not from a variable as the shift starts, and not from a worker.
#pragma once

#include "parallel/plan.hpp"
#include "parallel/variables.hpp"

namespace hawk::parallel {

// Marks the notes that the workers must check. Throws Surprise if that would not be enough.
void guard_cells(Plan& plan, const Flow& flow, const Variables& variables, vm::Runtime& runtime);

}  // namespace hawk::parallel
