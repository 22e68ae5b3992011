// What match, sub and gsub do to variables and to the record.
#pragma once

#include <cstddef>
#include <optional>

#include "regex/regex.hpp"
#include "vm/program.hpp"

namespace hawk::vm {

// Sets RSTART and RLENGTH for a search of `text`, and returns RSTART.
std::size_t note_match(Runtime& runtime, const Value& text, std::optional<regex::Span> match);

std::size_t substitute(Runtime& runtime, const Value& regex, const Value& replacement,
                       Value& subject, bool global);
std::size_t substitute_record(Runtime& runtime, const Value& regex, const Value& replacement,
                              bool global);

}  // namespace hawk::vm
