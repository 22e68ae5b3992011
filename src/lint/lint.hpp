// Finds what is valid in a program but probably a mistake.
//
// A false alarm costs more than a miss, for people stop reading the warnings. So wherever the
// program could have a reason that cannot be seen from its text, nothing is said.
#pragma once

#include "lint/subject.hpp"

namespace hawk::lint {

// In the order of the text.
Findings examine(const Subject& subject);

}  // namespace hawk::lint
