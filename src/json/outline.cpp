#include "json/outline.hpp"

#include <algorithm>
#include <optional>

#include "json/strings.hpp"
#include "text/number.hpp"
#include "text/quoted.hpp"
#include "text/utf8.hpp"

namespace hawk::json {
namespace {

std::string cause_of(Problem problem) {
  switch (problem) {
    case Problem::NoValue: return "a value is expected";
    case Problem::NoName: return "a name in double quotes is expected";
    case Problem::NoColon: return "':' is expected";
    case Problem::ObjectGoesOn: return "',' or '}' is expected";
    case Problem::ArrayGoesOn: return "',' or ']' is expected";
    case Problem::TextGoesOn: return "more follows the value";
    case Problem::BadNumber: return "a number is malformed";
    case Problem::BadEscape: return "an escape is malformed";
    case Problem::HalfPair: return "an escape is half of a surrogate pair";
    case Problem::Control: return "a string has a control character or no closing quote";
    case Problem::NotUtf8: return "the text is not UTF-8";
    case Problem::TooDeep: return "values nest more than " + std::to_string(deepest) + " deep";
    default: return "the value is cut off";
  }
}

}  // namespace

// It shows nothing beyond the byte at fault, which may not have been read.
std::string describe(std::string_view text, const Scan& scan) {
  constexpr std::size_t shown = 30;
  std::size_t end = std::min<std::size_t>(scan.end, text.size());
  if (end < text.size() && (text[end] & 0x80) == 0) ++end;
  std::size_t begin = end - std::min(end, shown);
  while (begin < end && text::is_continuation(text[begin])) ++begin;
  if (begin == end) return cause_of(scan.problem) + " at its start";
  const char fault =
      scan.end < text.size() && scan.problem <= Problem::BadNumber ? text[scan.end] : ' ';
  return cause_of(scan.problem) + " at the end of " +
         text::quoted(text.substr(begin, end - begin)) +
         (fault == 'N' || fault == 'I'   ? " (JSON has no NaN, None or Infinity)"
          : fault == '/' || fault == '#' ? " (JSON has no comments)"
                                         : "");
}

Scan Outline::parse(std::string_view text, Lines lines) {
  for (;;) {
    const Scan scan = scanner_.parse(text, lines, nodes_);
    if (scan.problem != Problem::NoRoom && !nodes_.empty()) return scan;
    const std::size_t size = std::max<std::size_t>(nodes_.size() * 2, 64);
    nodes_.clear();
    nodes_.resize(size);
  }
}

Scan Outline::parse_whole(std::string_view text) {
  Scan scan = parse(text, Lines::Many);
  if (scan.problem != Problem::None) return scan;
  while (scan.end < text.size() && is_blank(text[scan.end])) ++scan.end;
  if (scan.end < text.size()) scan.problem = Problem::TextGoesOn;
  return scan;
}

std::size_t Outline::member_count(std::uint32_t container) const {
  std::size_t count = 0;
  for (std::uint32_t at = container + 1; at < nodes_[container].next; at = nodes_[at].next) ++count;
  return count;
}

std::string_view Outline::decode(std::string_view escaped) {
  decoded_.clear();
  append_unescaped(decoded_, escaped);
  return decoded_.view();
}

// Each node is visited at most once, and each level of recursion takes a dot of the name.
struct Outline::Search {
  // The member of an object whose name is the longest start of `name` under `limit` bytes, or 0.
  std::uint32_t named(std::uint32_t object, std::string_view name, std::size_t& limit) const {
    std::uint32_t best = 0;
    std::size_t longest = 0;
    for (std::uint32_t at = object + 1; at < outline[object].next; at = outline[at].next) {
      const std::string_view key = outline.characters(text, outline[at].name);
      const std::size_t size = key.size();
      if (size >= limit || size < longest || (size != name.size() && name[size] != '.')) continue;
      if (!name.starts_with(key)) continue;
      best = at;
      longest = size;
    }
    limit = longest;
    return best;
  }

  std::uint32_t numbered(std::uint32_t array, std::string_view name, std::size_t& limit) const {
    const std::string_view digits = name.substr(0, name.find('.'));
    std::int64_t left =
        digits.size() < limit ? text::parse_canonical_integer(digits).value_or(0) : 0;
    limit = digits.size();
    for (std::uint32_t at = array + 1; left > 0 && at < outline[array].next;
         at = outline[at].next) {
      if (--left == 0) return at;
    }
    return 0;
  }

  bool look_in(std::uint32_t node, std::string_view name) {
    if (entered != nullptr) entered->push_back(node);
    if (name.size() < place.rest.size()) place = {node, false, name};
    const Token& holder = outline[node].value;
    for (std::size_t size = name.size() + 1; holder.is_container();) {
      const std::uint32_t member =
          holder.type == Type::Object ? named(node, name, size) : numbered(node, name, size);
      if (member == 0) break;
      if (size == name.size()) place = {member, true};
      if (place.found || look_in(member, name.substr(size + 1))) return true;
    }
    return false;
  }

  Outline& outline;
  const char* text;
  std::pmr::vector<std::uint32_t>* entered;
  Place place;
};

Outline::Place Outline::find(const char* text, std::string_view name,
                             std::pmr::vector<std::uint32_t>* entered) {
  Search search{*this, text, entered, {0, false, name}};
  return search.look_in(0, name) || name != "." ? search.place : Place{0, true};
}

}  // namespace hawk::json
