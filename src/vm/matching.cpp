#include "vm/matching.hpp"

#include "ops/convert.hpp"
#include "ops/strings.hpp"
#include "ops/substitute.hpp"
#include "vm/runtime.hpp"

namespace hawk::vm {
namespace {

[[gnu::noinline]] std::size_t replace_in(ops::Context& context, regex::Matcher& matcher,
                                         const Value& replacement, Value& subject, bool global) {
  ops::AsText text(context, subject);
  const auto [count, rest] = ops::substitute(context, matcher, text.padded(), replacement, global);
  if (count == 0) return 0;
  const Kind kind = subject.kind() == Kind::Regex ? Kind::Regex : ops::derived_kind(subject);
  const bool ascii = text->known_ascii() && replacement.is_text() && replacement.known_ascii();
  subject = rest ? text->part(context.heap, *rest, kind) : context.finish(kind);
  if (ascii) subject.note_ascii();
  return count;
}

}  // namespace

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
  regex::Matcher& matcher = runtime.regexes().get(regex, subject).matcher;
  if (subject.is_text() && matcher.rules_out(subject.text())) return 0;
  return replace_in(runtime.context(), matcher, replacement, subject, global);
}

std::size_t substitute_record(Runtime& runtime, const Value& regex, const Value& replacement,
                              bool global) {
  ops::Context& context = runtime.context();
  regex::Matcher& matcher = runtime.regexes().get(regex, runtime.record().whole()).matcher;
  if (matcher.rules_out(runtime.record().text())) return 0;
  const auto [count, rest] =
      ops::substitute(context, matcher, runtime.record().text(), replacement, global);
  if (count == 0) return 0;
  const Value old = runtime.record().whole();
  const unsigned ascii = old.is_text() ? old.tag() & Value::ascii_flag : 0;
  if (rest) {
    runtime.record().assign(Value::view(*rest, Kind::String, Value::borrowed_flag | ascii));
  } else {
    runtime.record().assign_scratch(
        Kind::String, ascii != 0 && replacement.is_text() && replacement.known_ascii());
  }
  return count;
}

}  // namespace hawk::vm
