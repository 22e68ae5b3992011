// The quick cases: inline machine code for what an instruction usually meets.
//
// A quick case stands behind tests of two sorts. A guard tests for the only type that was ever
// seen there: it leaves the generated code if it fails, so the code after it may rely on the type.
// Any other test goes to the slow path, which calls the instruction's step and carries on. All
// tests come before the instruction changes anything.
//
// To add one, write a function in the file of its subject and list it in the switch at the end of
// that file. It looks at `t.inputs`, and returns false, having written nothing, if their likely
// types do not suit it. Otherwise it guards them, computes the result, itself or by one of
// helpers.hpp, and sets that through `t.registers`. gate.hpp names the scratch registers.
#pragma once

#include "jit/translation.hpp"

namespace hawk::jit::quick {

// Each is the file of that name. It returns whether it has translated the current instruction.
bool moves(Translation& t);
bool numbers(Translation& t);
bool conditions(Translation& t);
bool strings(Translation& t);
bool fields(Translation& t);
bool elements(Translation& t);
bool calls(Translation& t);

inline bool translate(Translation& t) {
  return moves(t) || numbers(t) || conditions(t) || strings(t) || fields(t) || elements(t) ||
         calls(t);
}

}  // namespace hawk::jit::quick
