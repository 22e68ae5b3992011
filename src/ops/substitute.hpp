// sub and gsub.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "ops/context.hpp"
#include "regex/regex.hpp"

namespace hawk::ops {

struct Substituted {
  std::size_t count = 0;
  // If only the ends of the subject were cut off, what is left of it.
  std::optional<std::string_view> rest;
};

// If anything was replaced and there is no `rest`, the scratch buffer holds the new text.
// `subject` must be followed by 16 readable bytes.
Substituted substitute(Context& context, regex::Matcher& matcher, std::string_view subject,
                       const Value& replacement, bool global);

}  // namespace hawk::ops
