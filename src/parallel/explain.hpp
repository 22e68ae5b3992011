// What --explain says: how much ran in parallel, and what kept the rest on one thread.
#pragma once

#include <map>
#include <string>
#include <tuple>

#include "parallel/shift.hpp"

namespace hawk::parallel {

struct Account {
  void add(const ShiftReport& report);
  // So many bytes are left to the main runtime for this reason.
  void blame(const Surprise& surprise, Offset bytes) { serial[surprise] += bytes; }

  ShiftReport total;
  std::map<Surprise, Offset> serial;
  std::string obstacle;  // one that holds for the whole run
};

// Whole lines.
std::string explanation(vm::Runtime& runtime, const Account& account);

}  // namespace hawk::parallel
