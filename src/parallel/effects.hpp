// What each instruction needs in order to run, and what it can change beyond its operands.
#pragma once

#include <cstdint>

#include "parallel/flow.hpp"

namespace hawk::parallel {

enum class Effect : std::uint8_t {
  Computes,       // from its operands alone, so it can run anywhere
  Indexes,        // the same, on a container that it may change
  ReadsRecord,    // or calls a pure native
  ChangesRecord,  // or the state of a match or a for-in
  Prints,
  Branches,  // on its operands
  Loops,     // or otherwise steers in a way that only the worker knows
  Calls,
  Returns,
  NeedsMain,
};

[[nodiscard]] Effect effect_of(const vm::Program& program, const Instruction& code);

}  // namespace hawk::parallel
