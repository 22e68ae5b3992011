// The categories of Error. Part of <hawk/hawk.hpp>.
#pragma once

#include <cstdint>

namespace hawk {

// Later releases may add codes at the end.
enum class ErrorCode : std::uint8_t {
  Runtime,         // any failure that has no code of its own
  Syntax,          // the program is malformed
  NotFound,        // no such function, variable, module or trait
  ArgumentCount,   // a call with too few or too many arguments
  DivisionByZero,  // also by `%`
  Stack,           // calls are nested too deeply
  Memory,          // the memory limit, or a failed allocation
  Halted,          // Runtime::halt()
  TimeLimit,       // RuntimeOptions::time_limit
  Denied,          // the sandbox refused
  Io,              // a file, a command or a socket failed
  OutputLimit,     // RuntimeOptions::output_limit
};

}  // namespace hawk
