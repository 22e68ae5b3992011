// What a command that is built on <hawk/hawk.hpp> needs to list the language's switches, and to
// word its own messages as the library does.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "hawk/export.h"

namespace hawk {
class Runtime;
}

namespace hawk::command {

struct Trait {
  std::string_view name;  // for Compiler::set_trait()
  bool on_by_default;     // in the Hawk dialect
  std::string_view help;  // what holds when it is on
};

HAWK_API std::span<const Trait> traits() noexcept;

// Such as NR or FS.
HAWK_API bool is_special_variable(std::string_view name) noexcept;

// In single quotes, as one harmless line of bounded length.
HAWK_API std::string quoted(std::string_view text);

// The name that a misspelt one most likely meant. Empty if none is close.
HAWK_API std::string_view nearest_name(std::string_view misspelt,
                                       std::span<const std::string_view> names);

// Has `runtime`, which is new and has one thread, count and time each line that it runs.
HAWK_API void start_profile(Runtime& runtime);
// Ends the timing and gives the report. Empty if there is none, as in a child of fork().
HAWK_API std::string finish_profile(Runtime& runtime);

// False if no libhawk-NAME.so is loaded. Then nothing is lost by ending the process without
// destroying a Runtime that has run.
HAWK_API bool may_have_loaded_modules();

}  // namespace hawk::command
