// The spelling of JSON's strings and numbers.
#pragma once

#include <string_view>

#include "support/buffer.hpp"

namespace hawk::json {

// Takes what lies between the quotes of a string that the scanner has passed.
void append_unescaped(Buffer& out, std::string_view escaped);

// Returns false if it had to write U+FFFD for bytes that are not UTF-8.
bool append_quoted(Buffer& out, std::string_view text);

// Takes a text that the scanner has passed, and drops the blanks between its tokens.
void append_compact(Buffer& out, std::string_view text);

[[nodiscard]] bool spells_number(std::string_view text);

// With the fewest digits that read back the same. The number must be finite.
void append_real(Buffer& out, double number);

}  // namespace hawk::json
