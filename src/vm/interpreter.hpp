// The interpreter: the Machine's handlers in one function, each jumping straight to the next.
#pragma once

#include "vm/program.hpp"

namespace hawk::vm {

// Runs until the call from C++ has finished, or the Executor says that the code is warm.
void interpret(Runtime& runtime, const Instruction* pc);

}  // namespace hawk::vm
