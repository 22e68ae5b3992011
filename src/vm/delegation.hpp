// Work that an instruction hands to code outside the machine, which is how a worker thread's copy
// of a program notes what it may not do itself. See Executor::delegate_to().
#pragma once

#include <cstdint>

#include "hawk/compiler/bytecode.hpp"

namespace hawk::vm {

// Its owner derives from this to add what the work needs. The work may change any register.
struct Delegation {
  void (*perform)(const Delegation& self, const compiler::Instruction& code);
};

// A Tally adds integers by itself while the sum stays within this many bits and a sign.
inline constexpr int tally_bits = 61;

constexpr bool fits_tally(std::int64_t sum) {
  return sum >> tally_bits == 0 || sum >> tally_bits == -1;
}

}  // namespace hawk::vm
