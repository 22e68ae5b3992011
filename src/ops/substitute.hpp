// sub and gsub.
#pragma once

#include <cstddef>
#include <string_view>

#include "ops/context.hpp"
#include "regex/regex.hpp"

namespace hawk::ops {

// Returns the number of replacements. If there were any, the scratch buffer holds the new text.
// `subject` must be followed by 16 readable bytes.
std::size_t substitute(Context& context, regex::Matcher& matcher, std::string_view subject,
                       const Value& replacement, bool global);

}  // namespace hawk::ops
