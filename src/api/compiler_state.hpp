// What a public Compiler has been told.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "api/host_library.hpp"
#include "hawk/compiler/options.hpp"

namespace hawk::detail {

struct CompilerState {
  CompileOptions options;
  std::optional<Confinement> confinement;
  compiler::Traits traits;
  std::shared_ptr<const vm::Library> built_in;  // and the modules, if they may be loaded
  api::Definitions definitions;
  std::vector<std::string> globals;
};

}  // namespace hawk::detail
