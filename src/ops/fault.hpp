// A run-time error as an operation raises it. The interpreter adds where it happened.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace hawk::ops {

struct Fault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Text from the program or its input, made fit for a message: quoted, escaped and cut short.
std::string quoted(std::string_view text);

}  // namespace hawk::ops
