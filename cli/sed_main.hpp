// The sed and cut modes of the command.
#pragma once

#include <span>

namespace hawk::cli {

// `arguments` leaves out the command's name and the --sed or --cut. Each reports its own failures,
// and returns the exit status.
int sed_main(std::span<const char* const> arguments);
int cut_main(std::span<const char* const> arguments);

}  // namespace hawk::cli
