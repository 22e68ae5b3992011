// What generated code remembers from one run of an instruction to the next. It outlasts that code.
#pragma once

#include <deque>

#include "jit/helpers.hpp"
#include "jit/spelling.hpp"

namespace hawk::jit {

struct Notes {
  std::deque<Spelling> spellings;
  std::deque<helpers::ByteVerdicts> verdicts;
};

}  // namespace hawk::jit
