#include "ops/substitute.hpp"

#include <algorithm>
#include <array>
#include <cstring>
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

constexpr std::size_t longest_plain = 16;

bool is_literal(std::string_view replacement) {
  return std::ranges::none_of(replacement, [](char byte) { return byte == '&' || byte == '\\'; });
}

// A replacement as literal pieces, with the matched text between each two.
class Replacement {
 public:
  // `source` is padded, and outlives this.
  Replacement(std::string_view source, const Context& context)
      : last_(source), unescaped_(&context.heap), pieces_(&context.heap) {
    if (is_literal(source)) return;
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

// The matches of a subject, a batch at a time.
class Matches {
 public:
  Matches(regex::Matcher& matcher, std::string_view subject, bool global)
      : matcher_(matcher), subject_(subject), cursor_{.done = !global} {
    size_ = global ? matcher.find_all(subject, cursor_, spans_)
                   : (matcher.find(subject, 0, spans_[0]) ? 1 : 0);
  }

  [[nodiscard]] std::span<const regex::Span> batch() const { return {spans_.data(), size_}; }
  [[nodiscard]] bool is_last() const { return cursor_.done; }

  // Writes the subject, with `replace(batch, copied)` for all up to the end of each batch. `copied`
  // is the end of the batch before. Returns the number of matches.
  template <typename Replace>
  std::size_t rewrite(Context& context, Buffer& out, Replace replace) {
    std::size_t count = 0;
    std::size_t copied = 0;
    while (true) {
      if (size_ != 0) {
        replace(batch(), copied);
        copied = batch().back().end;
        count += size_;
      }
      if (cursor_.done) break;
      context.interrupt.poll();
      size_ = matcher_.find_all(subject_, cursor_, spans_);
    }
    out.append_padded({subject_.data() + copied, subject_.size() - copied});
    return count;
  }

 private:
  regex::Matcher& matcher_;
  std::string_view subject_;
  regex::Cursor cursor_;
  std::size_t size_;
  std::array<regex::Span, 64> spans_;
};

// A short replacement that stands for itself needs one look at the room for a whole batch.
std::size_t replace_plainly(Context& context, Matches& matches, std::string_view subject,
                            std::string_view with) {
  Buffer& out = context.start();
  return matches.rewrite(context, out, [&](std::span<const regex::Span> batch, std::size_t copied) {
    const char* const text = subject.data();
    const std::string_view plain = with;
    char* to = out.room(batch.back().end - copied + batch.size() * plain.size());
    for (const regex::Span match : batch) {
      copy_padded(to, text + copied, match.begin - copied);
      to += match.begin - copied;
      std::memcpy(to, plain.data(), longest_plain);
      to += plain.size();
      copied = match.end;
    }
    out.commit(to);
  });
}

[[gnu::noinline]] std::size_t replace_in_pieces(Context& context, Matches& matches,
                                                std::string_view subject, std::string_view source) {
  const Replacement with(source, context);
  // No one writes gsub(/\\/, "\\\\") to change nothing.
  const bool doubles_backslash = source == R"(\\)" && !context.posix && !context.gawk;
  Buffer& out = context.start();
  return matches.rewrite(context, out, [&](std::span<const regex::Span> batch, std::size_t copied) {
    for (const regex::Span match : batch) {
      out.append_padded({subject.data() + copied, match.begin - copied});
      const std::string_view matched(subject.data() + match.begin, match.end - match.begin);
      with.append(out, matched);
      if (doubles_backslash && matched == "\\") out.push('\\');
      copied = match.end;
    }
  });
}

}  // namespace

Substituted substitute(Context& context, regex::Matcher& matcher, std::string_view subject,
                       const Value& replacement, bool global) {
  Matches matches(matcher, subject, global);
  if (matches.batch().empty() && matches.is_last()) return {};

  AsText source(context, replacement);
  const std::string_view with = source.padded();
  if (with.empty() && matches.is_last()) {
    if (const auto rest = trimmed(subject, matches.batch())) return {matches.batch().size(), rest};
  }
  const bool plain = with.size() <= longest_plain && is_literal(with);
  return {(plain ? replace_plainly : replace_in_pieces)(context, matches, subject, with),
          std::nullopt};
}

}  // namespace hawk::ops
