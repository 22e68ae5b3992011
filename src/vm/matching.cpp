#include "vm/matching.hpp"

#include "ops/convert.hpp"
#include "ops/strings.hpp"
#include "ops/substitute.hpp"
#include "vm/runtime.hpp"

namespace hawk::vm {

std::size_t note_match(Runtime& runtime, const Value& text, std::optional<regex::Span> match) {
  ops::Context& context = runtime.context();
  std::size_t start = 0;
  std::int64_t length = -1;
  if (match) {
    const std::string_view matched = text.text().substr(match->begin, match->end - match->begin);
    start = ops::characters_before(context, text, match->begin) + 1;
    length = static_cast<std::int64_t>(
        ops::counts_bytes(context, text) ? matched.size() : text::count_characters(matched));
  }
  runtime.special(Special::RSTART) = Value::count(start);
  runtime.special(Special::RLENGTH) = Value::integer(length);
  return start;
}

std::size_t substitute(Runtime& runtime, const Value& regex, const Value& replacement,
                       Value& subject, bool global) {
  ops::Context& context = runtime.context();
  ops::AsText text(context, subject);
  const std::size_t count = ops::substitute(context, runtime.regexes().get(regex, subject).matcher,
                                            text.padded(), replacement, global);
  if (count == 0) return 0;
  subject =
      context.finish(subject.kind() == Kind::Regex ? Kind::Regex : ops::derived_kind(subject));
  return count;
}

std::size_t substitute_record(Runtime& runtime, const Value& regex, const Value& replacement,
                              bool global) {
  ops::Context& context = runtime.context();
  regex::Matcher& matcher = runtime.regexes().get(regex, runtime.record().whole()).matcher;
  const std::size_t count =
      ops::substitute(context, matcher, runtime.record().text(), replacement, global);
  if (count != 0) runtime.record().assign_scratch(Kind::String);
  return count;
}

}  // namespace hawk::vm
