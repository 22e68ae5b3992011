// A run-time error as an operation raises it. The interpreter adds where it happened.
#pragma once

#include <stdexcept>
#include <string>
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

}  // namespace hawk::ops
