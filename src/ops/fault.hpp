// A run-time error as an operation raises it. The interpreter adds where it happened.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include "hawk/error_code.hpp"

namespace hawk::ops {

struct Fault : std::runtime_error {
  explicit Fault(const std::string& message) : Fault(ErrorCode::Runtime, message) {}
  Fault(ErrorCode category, const std::string& message, std::string advice = {})
      : std::runtime_error(message), code(category), hint(std::move(advice)) {}

  ErrorCode code;
  std::string hint;
};

// Text from the program or its input, made fit for a message: quoted, escaped and cut short.
std::string quoted(std::string_view text);

}  // namespace hawk::ops
