// What the quick cases of several subjects know about values.
#pragma once

#include "jit/translation.hpp"

namespace hawk::jit::quick {

inline constexpr int exact_bits = 53;  // of an integer, in a double

inline constexpr unsigned text_bit = Value::tag_of(Kind::String);
static_assert(text_bit == 8, "the kinds of text are the upper half of the sixteen");

// What to test a value for, so that copying its two words copies it.
constexpr Types copyable(Types likely) {
  return likely == type::integer || likely == type::real || likely == type::short_text
             ? likely
             : type::plain;
}

// As Value::as_inlined, on the words of text that is not inlined, in rcx and rax.
void inline_borrowed(Translation& t, const Label& too_long);

// As Value::owned, on the words in rcx and rax. It may count a reference, so no test may follow.
void make_owned(Translation& t, Types likely);

// Makes the Words that a helper has returned the result, unless it has declined.
void take_short_text(Translation& t);

}  // namespace hawk::jit::quick
