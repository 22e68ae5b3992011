// A pseudo-terminal for a command that buffers its output, or will not talk, without one.
#pragma once

#include <string>

#include "os/descriptor.hpp"

namespace hawk::os {

struct Terminal {
  // Typed at the start of a line, it ends the command's input.
  static constexpr char end_of_input = '\x04';

  // One that does not echo, and leaves the command's output alone. Returns 0 or an errno value.
  int open();

  Descriptor ours;
  Descriptor theirs;  // It keeps the settings until the command has opened `path`.
  std::string path;
};

}  // namespace hawk::os
