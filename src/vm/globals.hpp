// Globals as the host and the built-ins see them, and the special ones: their first values, and
// what follows when one is assigned.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "hawk/compiler/special_variables.hpp"
#include "vm/program.hpp"

namespace hawk::vm {

void initialise_specials(Runtime& runtime);
void special_changed(Runtime& runtime, compiler::Special which);
// Fills ENVIRON, if the program's text has not caused that.
void load_environment(Runtime& runtime);

// `index` is from Program::find_global().
Value global(Runtime& runtime, std::int32_t index);
void set_global(Runtime& runtime, std::int32_t index, Value value);

// The name in an operand of the form name=value, or nothing.
std::optional<std::string_view> assigned_name(std::string_view operand);
// Does what such an operand does.
void assign(Runtime& runtime, std::string_view assignment);

// A line for each global of the program's own, with its value.
std::string list_globals(Runtime& runtime);

}  // namespace hawk::vm
