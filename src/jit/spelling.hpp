// Text that is used as a number, such as a field, the n of `-v n=100`, or an element that came from
// a field. It must stay text, so generated code keeps the number beside it: each use remembers the
// last short text that it met, and reads it again only when it has changed.
#pragma once

#include <cstddef>
#include <cstdint>

#include "jit/types.hpp"

namespace hawk::jit {

struct Spelling {
  static constexpr std::uint64_t no_text = UINT64_MAX;

  // The two words of the text.
  std::uint64_t head = no_text;
  std::uint64_t body = 0;
  Value number;
  const ops::Context* context;
  Op user;
};

// Whether the instruction wants no more of this operand than its number, if it spells one.
bool takes_spelled(Op op, std::size_t operand);

// Fills in `spelling` and returns true, if the value acts as a plain number.
// To an instruction that compares, only text from the input does.
bool spell(Spelling* spelling, const Value* value) noexcept;

}  // namespace hawk::jit
