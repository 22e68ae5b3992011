// What match, sub and gsub do to variables and to the record.
#include "ops/convert.hpp"
#include "ops/strings.hpp"
#include "ops/substitute.hpp"
#include "vm/runtime.hpp"

namespace hawk::vm {

std::size_t Runtime::note_match(const Value& text, std::optional<regex::Span> match) {
  std::size_t start = 0;
  std::int64_t length = -1;
  if (match) {
    const std::string_view matched = text.text().substr(match->begin, match->end - match->begin);
    start = ops::characters_before(context_, text, match->begin) + 1;
    length = static_cast<std::int64_t>(
        ops::counts_bytes(context_, text) ? matched.size() : text::count_characters(matched));
  }
  special(Special::RSTART) = Value::count(start);
  special(Special::RLENGTH) = Value::integer(length);
  return start;
}

std::size_t Runtime::substitute(const Value& regex, const Value& replacement, Value& subject,
                                bool global) {
  ops::AsText text(context_, subject);
  const std::size_t count = ops::substitute(context_, regexes_.get(regex, subject).matcher,
                                            text.padded(), replacement, global);
  if (count == 0) return 0;
  subject =
      context_.finish(subject.kind() == Kind::Regex ? Kind::Regex : ops::derived_kind(subject));
  return count;
}

std::size_t Runtime::substitute_record(const Value& regex, const Value& replacement, bool global) {
  regex::Matcher& matcher = regexes_.get(regex, record_.whole()).matcher;
  const std::size_t count = ops::substitute(context_, matcher, record_.text(), replacement, global);
  if (count != 0) record_.assign_scratch(Kind::String);
  return count;
}

}  // namespace hawk::vm
