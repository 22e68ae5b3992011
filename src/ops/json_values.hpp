// JSON text as values, and values as JSON text. Nothing here recurses.
//
// A number that is read is input like a field, so it keeps its spelling and compares as a number.
// In turn, input is written as a number if JSON would spell one so. A string stays a string.
#pragma once

#include "json/outline.hpp"
#include "ops/context.hpp"

namespace hawk::ops {

// The value of a token in `text`. It is the caller's to keep. `outline` is scratch.
Value from_json(value::Heap& heap, const char* text, const json::Token& token,
                json::Outline& outline);

// Always writes valid JSON, and returns false if that took null for a number or U+FFFD for a byte.
// Throws Fault for a function and for a container that holds itself.
bool append_json(const Context& context, Buffer& out, const Value& value,
                 const NumberFormat& format);
// For NumberFormat::append_container.
void append_container_as_json(Buffer& out, const Value& container, const NumberFormat& format);

}  // namespace hawk::ops
