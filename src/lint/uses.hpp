// Where a program reads and sets each variable, and what it calls.
#pragma once

#include <cstdint>
#include <vector>

#include "lint/lint.hpp"

namespace hawk::lint {

// The functions in order, then the rules, then the initialisers.
using RoutineId = std::uint32_t;

struct Site {
  compiler::NodeId node;
  RoutineId routine;
};

struct VariableUses {
  std::vector<Site> reads;  // each in no particular order
  std::vector<Site> sets;
  bool excused = false;   // it may be read and set out of sight, or only be there to be filled
  bool tested = false;    // for whether it is set, as an option that -v may give would be
  bool assigned = false;  // as a whole, so it may share another's container
  bool filled = false;    // a caller would see the change, if it is a parameter
  bool given = false;     // as a parameter, by some call
  std::vector<Site> passed_on;  // as a parameter: the variables that calls give for it
};

struct RoutineUses {
  std::vector<VariableUses> locals;
  std::vector<RoutineId> callees;  // and the functions that it names as values or in strings
  bool called_blindly = false;     // with arguments that cannot be seen
  bool reachable = false;          // from a rule or the entry function
};

struct Uses {
  explicit Uses(const Subject& subject);

  std::vector<VariableUses> globals;
  std::vector<RoutineUses> routines;
  std::vector<Site> undefined_calls;
};

}  // namespace hawk::lint
