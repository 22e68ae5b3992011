// Finds what is valid in a program but probably a mistake.
//
// A false alarm costs more than a miss, for people stop reading the warnings. So wherever the
// program could have a reason that cannot be seen from its text, nothing is said.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "hawk/compiler/ast.hpp"
#include "vm/native.hpp"

namespace hawk::lint {

struct Subject {
  const compiler::Tree& tree;
  const vm::Library& library;  // with the extensions that the program loads
  std::size_t source_count;    // the files after these were included
  std::span<const std::string_view> host_variables;
};

using Findings = std::vector<compiler::Diagnostic>;

// In the order of the text.
Findings examine(const Subject& subject);

}  // namespace hawk::lint
