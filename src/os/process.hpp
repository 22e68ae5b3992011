// Shell commands as child processes.
#pragma once

#include <memory>
#include <memory_resource>
#include <string_view>

#include "io/host.hpp"
#include "support/interrupt.hpp"

namespace hawk::os {

// As Host::start_command. Destroying the stream closes its pipes and waits for the command.
// An interrupt ends any wait for a command by killing it.
std::unique_ptr<io::Stream> start_process(std::string_view command, io::CommandMode mode,
                                          const io::CommandOptions& options,
                                          std::pmr::memory_resource* memory,
                                          const Interrupt* interrupt);

// As Host::run_command. Like system(), it leaves the keyboard's SIGINT and SIGQUIT to the command,
// unless the application handles them or has another thread that takes them.
int run_process(std::string_view command, const io::CommandOptions& options,
                const Interrupt* interrupt = nullptr);

}  // namespace hawk::os
