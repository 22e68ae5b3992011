// What may take over from the interpreter once a program has run for a while: the JIT.
#pragma once

#include <cstdint>
#include <memory>

#include "hawk/compiler/bytecode.hpp"

namespace hawk::vm {

class Runtime;

class Accelerator {
 public:
  Accelerator() = default;
  Accelerator(const Accelerator&) = delete;
  Accelerator& operator=(const Accelerator&) = delete;
  virtual ~Accelerator() = default;

  // Runs from `pc` as the interpreter would. Returns true when the run has finished, and false if
  // the interpreter must go on from `pc`, for good. After an exception, `pc` is what threw.
  virtual bool run(const compiler::Instruction*& pc) = 0;
};

// How a Runtime gets its Accelerator. By default it has none.
struct Acceleration {
  std::unique_ptr<Accelerator> (*make)(Runtime& runtime) = nullptr;
  std::int64_t warm_up = INT64_MAX;  // the jumps and calls that are interpreted first
};

}  // namespace hawk::vm
