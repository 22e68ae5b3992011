// The entry point of the code generator.
#pragma once

#include <utility>

#include "hawk/compiler/codegen/generator.hpp"

namespace hawk::compiler {

// Passes the parser's error on, if there is one.
constexpr Bytecode generate(Tree tree, bool utf8) {
  if (!tree.error.failed()) return Generator(tree).generate(utf8);
  Bytecode failed;
  failed.files = std::move(tree.files);
  failed.error = std::move(tree.error);
  return failed;
}

}  // namespace hawk::compiler
