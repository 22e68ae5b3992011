// Makes allocations fail on request, and counts what is held.
#pragma once

#include <cstdint>

namespace hawk::faults {

enum class Span : std::uint8_t {
  Once,      // only the nth allocation fails
  FromThen,  // and all that follow it, until stop()
};

// Counts from 0. With `trace`, a sanitizer build shows the stack of that allocation.
void start(long nth, Span span, bool trace = false);
// Returns whether it had started.
bool stop();
void resume();
// Whether one has failed since start().
bool struck();

// Blocks and mappings.
long held();

}  // namespace hawk::faults
