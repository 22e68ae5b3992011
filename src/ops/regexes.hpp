// The matchers of one runtime: one for each regex literal that it has used, and a cache for
// regexes that are computed or that need other options than the program was linked with.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <memory_resource>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "ops/cache.hpp"
#include "ops/context.hpp"
#include "regex/regex.hpp"

namespace hawk::ops {

// A regex literal's text is preceded by this: its number among the program's literals.
using LiteralNumber = std::uint32_t;

// A regex compiled at run time. Throws Fault for a malformed one.
struct DynamicRegex {
  DynamicRegex(std::string_view source, std::pmr::memory_resource* memory, const Context& context,
               text::Encoding encoding);

  regex::Pattern pattern;
  regex::Matcher matcher;
};

// Valid until Regexes is asked again.
struct Regex {
  regex::Matcher& matcher;
  const regex::Pattern& pattern;
};

class Regexes {
 public:
  explicit Regexes(Context& context, std::span<const regex::Pattern> literals = {});

  // For searching `subject`, whose kind says whether to go by bytes.
  Regex get(const Value& source, const Value& subject) {
    if (source.is_regex_literal() && !context_.ignore_case && !subject.is_bytes()) [[likely]] {
      LiteralNumber number = 0;
      std::memcpy(&number, source.text().data() - sizeof number, sizeof number);
      std::optional<regex::Matcher>& matcher = matchers_[number];
      if (!matcher) make_matcher(number);
      return {*matcher, literals_[number]};
    }
    return get_dynamic(source, context_.encoding_of(subject));
  }
  Regex get_dynamic(const Value& source, text::Encoding encoding);

 private:
  void make_matcher(LiteralNumber number);

  Context& context_;
  std::span<const regex::Pattern> literals_;
  std::pmr::vector<std::optional<regex::Matcher>> matchers_;
  std::array<Cache<DynamicRegex>, 4> dynamic_;  // by encoding and case
};

}  // namespace hawk::ops
