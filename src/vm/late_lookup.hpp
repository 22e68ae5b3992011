// Finding a native by a name that is known only while the program runs.
#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

#include "vm/runtime.hpp"

namespace hawk::vm {

// Looking up a name may load its module, which runs that module's code. So a runtime that denies
// modules may look only into those that the library has already.
inline bool may_look_up(const Runtime& runtime, std::string_view name) {
  if (runtime.permits(Capability::modules)) return true;
  const std::string_view module = QualifiedName(name).module;
  if (module.empty()) return true;
  const std::vector<std::string_view> present = runtime.program().library->module_names();
  return std::ranges::find(present, module) != present.end();
}

}  // namespace hawk::vm
