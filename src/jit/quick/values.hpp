// What the quick cases of several subjects know about values.
#pragma once

#include "jit/types.hpp"

namespace hawk::jit::quick {

inline constexpr int exact_bits = 53;  // of an integer, in a double

// What to test a value for, so that copying its two words copies it.
constexpr Types copyable(Types likely) {
  return likely == type::integer || likely == type::real || likely == type::short_text
             ? likely
             : type::plain;
}

}  // namespace hawk::jit::quick
