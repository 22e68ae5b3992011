#include "ops/substitute.hpp"

#include <array>
#include <memory_resource>
#include <vector>

#include "ops/convert.hpp"

namespace hawk::ops {
namespace {

// How many backslashes to drop at the start of `rest`; as many characters after them are literal.
// For POSIX, \& is an ampersand and \\ a backslash. gawk halves a pair only before another pair,
// & or \&.
std::size_t escapes_at(std::string_view rest, bool gawk) {
  if (rest.starts_with(R"(\&)")) return 1;
  if (!rest.starts_with(R"(\\)")) return 0;
  if (!gawk || rest.starts_with(R"(\\&)") || rest.starts_with(R"(\\\&)")) return 1;
  return rest.starts_with(R"(\\\\)") ? 2 : 0;
}

// A replacement as literal pieces, with the matched text between each two.
class Replacement {
 public:
  // `source` is padded, and outlives this.
  Replacement(std::string_view source, const Context& context)
      : last_(source), unescaped_(&context.heap), pieces_(&context.heap) {
    if (std::ranges::none_of(source, [](char byte) { return byte == '&' || byte == '\\'; })) return;
    char* start = unescaped_.room(source.size());
    char* end = start;
    for (std::size_t at = 0; at < source.size(); ++at) {
      if (source[at] == '&') {
        pieces_.emplace_back(std::exchange(start, end), end);
        continue;
      }
      const std::size_t escapes = escapes_at(source.substr(at), context.gawk);
      at += escapes;
      if (escapes == 2) *end++ = source[at++];
      *end++ = source[at];
    }
    last_ = {start, end};
  }

  void append(Buffer& out, std::string_view matched) const {
    for (const std::string_view piece : pieces_) {
      out.append_padded(piece);
      out.append_padded(matched);
    }
    out.append_padded(last_);
  }

 private:
  std::string_view last_;
  Buffer unescaped_;
  std::pmr::vector<std::string_view> pieces_;
};

// `subject` without the `matches`, if they lie at its ends.
std::optional<std::string_view> trimmed(std::string_view subject,
                                        std::span<const regex::Span> matches) {
  regex::Span kept{0, subject.size()};
  for (const regex::Span match : matches) {
    if (match.begin == kept.begin) {
      kept.begin = match.end;
    } else if (match.end == kept.end) {
      kept.end = match.begin;
    } else {
      return std::nullopt;
    }
  }
  return subject.substr(kept.begin, kept.end - kept.begin);
}

}  // namespace

Substituted substitute(Context& context, regex::Matcher& matcher, std::string_view subject,
                       const Value& replacement, bool global) {
  std::array<regex::Span, 64> matches;
  regex::Cursor cursor{.done = !global};
  std::size_t found = global ? matcher.find_all(subject, cursor, matches)
                             : (matcher.find(subject, 0, matches[0]) ? 1 : 0);
  if (found == 0 && cursor.done) return {};

  AsText source(context, replacement);
  if (source->size() == 0 && cursor.done) {
    if (const auto rest = trimmed(subject, std::span(matches).first(found))) return {found, rest};
  }
  const Replacement with(source.padded(), context);
  // No one writes gsub(/\\/, "\\\\") to change nothing.
  const bool doubles_backslash = source.view() == R"(\\)" && !context.posix && !context.gawk;
  Buffer& out = context.start();
  std::size_t count = 0;
  std::size_t copied = 0;
  while (true) {
    for (const regex::Span match : std::span(matches).first(found)) {
      out.append_padded({subject.data() + copied, match.begin - copied});
      const std::string_view matched(subject.data() + match.begin, match.end - match.begin);
      with.append(out, matched);
      if (doubles_backslash && matched == "\\") out.push('\\');
      copied = match.end;
    }
    count += found;
    if (cursor.done) break;
    context.interrupt.poll();
    found = matcher.find_all(subject, cursor, matches);
  }
  out.append_padded({subject.data() + copied, subject.size() - copied});
  return {count, std::nullopt};
}

}  // namespace hawk::ops
