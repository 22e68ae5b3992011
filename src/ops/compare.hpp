// Comparison: as numbers when both sides are numeric, otherwise as text.
#pragma once

#include <compare>
#include <string_view>

#include "ops/context.hpp"
#include "text/number.hpp"

namespace hawk::ops {

// Exact, also between a large integer and a float.
std::partial_ordering compare_numbers(text::Number left, text::Number right);

// By bytes, or ignoring case when IGNORECASE says so.
std::partial_ordering compare_texts(const Context& context, const Value& left, const Value& right);

std::partial_ordering compare(const Context& context, const Value& left, const Value& right);
bool equal(const Context& context, const Value& left, const Value& right);

// ===: the same type and the same value.
bool identical(const Context& context, const Value& left, const Value& right);

}  // namespace hawk::ops
