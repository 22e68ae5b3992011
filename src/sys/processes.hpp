// Starting and awaiting a child, for the module and for gawk's "fork" extension.
#pragma once

#include <sys/types.h>

#include <functional>

#include "sys/call.hpp"

namespace hawk::sys {

// A child has no thread but the one that forked. This lets a runtime's owner start its own again.
struct AfterFork final : vm::ModuleState {
  explicit AfterFork(vm::Runtime& /*runtime*/) {}

  std::function<void()> in_child;
};

pid_t fork_process(Call& call);
// As waitpid, but a halt ends the wait.
pid_t await_child(Call& call, pid_t wanted, int options, int& status);

}  // namespace hawk::sys
