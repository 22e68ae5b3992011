// Runs the rules on several threads, with the effects of one. docs/threads.md has the whole idea.
#pragma once

#include <cstddef>

#include "vm/team.hpp"

namespace hawk::parallel {

// `threads` is 0 for as many as the process may use. With `chunk_bytes`, which is for tests, chunks
// have that size and threads start on any input.
vm::Teamwork teamwork(std::size_t threads, std::size_t chunk_bytes);

}  // namespace hawk::parallel
