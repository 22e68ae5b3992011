// PROCINFO and ERRNO, which are kept only for a program that mentions them.
#pragma once

#include <string_view>

#include "vm/program.hpp"

namespace hawk::vm {

void load_process_info(Runtime& runtime);
// Null unless PROCINFO has this element.
Value* process_info(Runtime& runtime, std::string_view key);

// Sets ERRNO. `code` is an errno value.
void note_error(Runtime& runtime, std::string_view reason, int code = 0);

}  // namespace hawk::vm
