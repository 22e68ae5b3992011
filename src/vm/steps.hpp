// Each instruction's handler as a plain function, for generated code and for the profiler.
// No exception can unwind through generated code, so a step keeps it and returns null.
#pragma once

#include <exception>

#include "vm/program.hpp"

namespace hawk::vm {

class Runtime;

struct Failure {
  std::exception_ptr exception;
  const Instruction* at = nullptr;
};

using Step = const Instruction* (*)(Runtime* runtime, const Instruction* pc,
                                    Failure* failure) noexcept;

Step step_for(Op op);

// What a step returns when the run has finished.
const Instruction* finished();

}  // namespace hawk::vm
