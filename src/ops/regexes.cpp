#include "ops/regexes.hpp"

#include <string>

#include "ops/convert.hpp"
#include "ops/fault.hpp"
#include "text/quoted.hpp"

namespace hawk::ops {
namespace {

regex::Pattern compile(std::string_view source, std::pmr::memory_resource* memory,
                       const Context& context, text::Encoding encoding) {
  try {
    return regex::Pattern(source,
                          {.utf8 = encoding == text::Encoding::Utf8,
                           .ignore_case = context.ignore_case,
                           .intervals = context.regex_intervals,
                           .unicode_escapes = !context.posix && !context.gawk},
                          memory);
  } catch (const regex::SyntaxError& error) {
    throw Fault("invalid regex " + text::quoted(source) + ": " + error.what());
  }
}

}  // namespace

DynamicRegex::DynamicRegex(std::string_view source, std::pmr::memory_resource* memory,
                           const Context& context, text::Encoding encoding)
    : pattern(compile(source, memory, context, encoding)),
      matcher(pattern, memory, &context.interrupt,
              regex::Matcher::cache_bytes_within(context.heap.limit(), 1)) {}

Regexes::Regexes(Context& context, std::span<const regex::Pattern> literals)
    : context_(context),
      literals_(literals),
      matchers_(literals.size(), &context.heap),
      dynamic_{Cache<DynamicRegex>(context.heap), Cache<DynamicRegex>(context.heap),
               Cache<DynamicRegex>(context.heap), Cache<DynamicRegex>(context.heap)} {}

void Regexes::make_matcher(LiteralNumber number) {
  matchers_[number].emplace(
      literals_[number], &context_.heap, &context_.interrupt,
      regex::Matcher::cache_bytes_within(context_.heap.limit(), literals_.size()));
}

Regex Regexes::get_dynamic(const Value& source, text::Encoding encoding) {
  Cache<DynamicRegex>& cache =
      dynamic_[(context_.ignore_case ? 2 : 0) + (encoding == text::Encoding::Utf8 ? 1 : 0)];
  DynamicRegex& found = cache.get(*AsText(context_, source), context_, encoding);
  return {found.matcher, found.pattern};
}

}  // namespace hawk::ops
