// What the checks are given, and what they give.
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

}  // namespace hawk::lint
