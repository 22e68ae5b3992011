// The just-in-time compiler, as a Runtime's options take it.
#pragma once

#include <cstdint>

#include "vm/accelerator.hpp"

namespace hawk::jit {

enum class Mode : std::uint8_t {
  Off,
  Auto,    // compile what has become hot
  Always,  // compile whatever has run once
};

// No acceleration, whatever the mode, in a build or on a processor without the JIT.
vm::Acceleration acceleration(Mode mode);

}  // namespace hawk::jit
