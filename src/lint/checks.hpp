// The checks, each in the file of its name.
#pragma once

#include "lint/subject.hpp"

namespace hawk::lint {

void check_names(const Subject& subject, Findings& findings);
void check_reachability(const compiler::Tree& tree, Findings& findings);
void check_conditions(const compiler::Tree& tree, Findings& findings);

}  // namespace hawk::lint
