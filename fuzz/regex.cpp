// The regex engine: every way to search must tell the same story as find().
#include "regex/regex.hpp"

#include <array>
#include <optional>
#include <vector>

#include "target.hpp"

namespace hawk::fuzz {
namespace {

using regex::Matcher;
using regex::Span;

bool may_refer_back(std::string_view source) {
  const auto is_reference = [](char first, char second) {
    return first == '\\' && second >= '1' && second <= '9';
  };
  return std::ranges::adjacent_find(source, is_reference) != source.end();
}

std::vector<Span> all_matches(Matcher& matcher, std::string_view text, bool skip_empty,
                              std::size_t batch) {
  std::vector<Span> matches;
  std::vector<Span> found(batch);
  for (regex::Cursor cursor{.skip_empty = skip_empty}; !cursor.done;) {
    const std::size_t count = matcher.find_all(text, cursor, found);
    matches.insert(matches.end(), found.begin(), found.begin() + count);
  }
  return matches;
}

void check_matches(Matcher& matcher, std::string_view text, const std::vector<Span>& matches) {
  Span first{};
  require(matcher.test(text) == !matches.empty());
  require(matcher.find(text, 0, first) == !matches.empty());
  if (!matches.empty()) {
    require(first == matches.front());
    require(matcher.next_candidate(text, 0) <= first.end);
  }
  std::size_t previous_end = 0;
  for (const Span match : matches) {
    require(previous_end <= match.begin && match.begin <= match.end && match.end <= text.size());
    previous_end = match.end;
    Span again{};
    require(matcher.find(text, match.begin, again) && again == match);
    std::array<Span, 10> groups{};
    matcher.captures(text, match, groups);
    require(groups[0] == match);
    for (const Span group : groups) {
      if (group.begin == regex::unmatched) continue;
      require(match.begin <= group.begin && group.begin <= group.end && group.end <= match.end);
    }
  }
}

std::optional<Span> first_in_stream(Matcher& matcher, std::string_view text, std::size_t piece) {
  for (std::size_t size = 0;; size = std::min(size + piece, text.size())) {
    Span match{};
    const regex::StreamResult result =
        matcher.find_in_stream(text.substr(0, size), {true, size == text.size()}, match);
    if (result == regex::StreamResult::Found) return match;
    if (result == regex::StreamResult::NotFound) return std::nullopt;
    require(size < text.size());
  }
}

}  // namespace

void search(Input input) {
  regex::Options options;
  options.syntax = static_cast<regex::Syntax>(input.choose(3));
  const unsigned flags = input.choose(32);
  options.utf8 = (flags & 1) == 0;
  options.ignore_case = (flags & 2) != 0;
  options.multiline = (flags & 4) != 0;
  options.intervals = (flags & 8) == 0;
  options.perl_groups = (flags & 16) != 0;
  const std::string_view source = input.part();
  std::string_view text = input.rest();
  // Back-references can take exponential time, and their budget lasts a minute in this build.
  if (options.syntax != regex::Syntax::Awk && may_refer_back(source)) {
    if (source.size() > 32) return;
    text = text.substr(0, 10);
  }
  try {
    const regex::Pattern pattern(source, options);
    Matcher matcher(pattern);
    const std::vector<Span> matches = all_matches(matcher, text, false, 64);
    check_matches(matcher, text, matches);

    Matcher forgetful(pattern, std::pmr::new_delete_resource(), nullptr, 1);
    require(all_matches(forgetful, text, false, 1) == matches);

    if (options.syntax != regex::Syntax::Awk || options.multiline) return;
    const std::vector<Span> separators = all_matches(matcher, text, true, 64);
    const std::optional<Span> first = first_in_stream(matcher, text, 1 + (text.size() / 16));
    require(separators.empty() ? !first : first == separators.front());
  } catch (const regex::SyntaxError& error) {
    require(error.offset() <= source.size());
  } catch (const regex::TooComplex&) {
    require(options.syntax != regex::Syntax::Awk);
  }
}

}  // namespace hawk::fuzz
