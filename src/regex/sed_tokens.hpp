// Turns a pattern of GNU sed, basic or extended, into the tokens of an extended one.
//
// What a character means there depends on what is around it, so that is settled here: operators
// come out Plain, everything else Literal, and a misplaced operator is an error.
#pragma once

#include <memory_resource>
#include <optional>
#include <string_view>
#include <vector>

#include "regex/regex.hpp"
#include "regex/tokens.hpp"

namespace hawk::regex {

// If `rest`, which follows a backslash, starts with one of sed's names for a byte (such as n, x41,
// d065, o101 or cA), consumes that. Throws SyntaxError, with the offset 0.
std::optional<char> take_sed_escape(std::string_view& rest);

// The size of the bracket expression that `text` starts with, or npos if that is not closed.
std::size_t bracket_size(std::string_view text);

// The last token, and only that one, is an End. Throws SyntaxError.
std::pmr::vector<Token> tokenize_sed(std::string_view source, Options options,
                                     std::pmr::memory_resource* memory);

}  // namespace hawk::regex
