// What --profile finds out about a run, and the report on it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "vm/program.hpp"

namespace hawk::profile {

using vm::Instruction;
using vm::Op;

// Each list has an entry for each instruction.
struct Profile {
  std::vector<std::uint64_t> counts;
  std::vector<std::uint64_t> calls;  // of the routine that starts there; or the records it has read
  std::vector<double> seconds;
};

// The hottest lines and functions, and then the source with a count and a share beside each line.
std::string report(const vm::Program& program, const Profile& profile);

}  // namespace hawk::profile
