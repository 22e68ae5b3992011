// What generated code remembers from one run of an instruction to the next. It outlasts that code.
#pragma once

#include <cstdint>
#include <deque>

#include "jit/helpers.hpp"
#include "jit/spelling.hpp"

namespace hawk::jit {

struct Notes {
  std::deque<Spelling> spellings;
  std::deque<helpers::ByteVerdicts> verdicts;
  std::deque<std::uint32_t> turns;  // see Map::at_in_turn()
};

}  // namespace hawk::jit
