// getline in all its forms.
#pragma once

#include "vm/program.hpp"

namespace hawk::vm {

// Gives its result. Throws Leaving if the run is to wait for pushed input.
int getline(Runtime& runtime, const Instruction& instruction);

}  // namespace hawk::vm
