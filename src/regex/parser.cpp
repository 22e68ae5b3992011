// Recursive descent over the tokens of an extended regular expression.
//
// Like gawk, we read an operator that has nothing to work on as an ordinary character.
//
// What is marked noinline would otherwise widen every frame of the recursion.
#include <algorithm>
#include <array>
#include <optional>
#include <string>

#include "regex/sed_tokens.hpp"
#include "regex/syntax.hpp"
#include "regex/tokens.hpp"
#include "text/utf8.hpp"

namespace hawk::regex {
namespace {

using Kind = Node::Kind;

struct Counts {
  std::uint32_t min;
  std::uint32_t max;
};

class Parser {
 public:
  Parser(std::string_view source, Options options, std::pmr::memory_resource* memory)
      : options_(options),
        memory_(memory),
        tokens_(options.syntax == Syntax::Awk ? tokenize(source, options, memory)
                                              : tokenize_sed(source, options, memory)),
        next_(tokens_.data()),
        tree_(memory),
        pending_(memory) {
    tree_.nodes.reserve(tokens_.size());
    tree_.links.reserve(tokens_.size());
    tree_.sets.reserve(std::min<std::size_t>(source.size(), 32));
    pending_.reserve(tokens_.size());
  }

  Tree parse() && {
    choice();
    return std::move(tree_);
  }

 private:
  [[noreturn, gnu::noinline]] static void fail(const char* reason, const Token& where) {
    throw SyntaxError(reason, where.offset);
  }

  [[noreturn, gnu::noinline]] static void fail_too_deep(const Token& where) {
    throw SyntaxError("nested more than " + std::to_string(max_nesting) + " levels deep",
                      where.offset);
  }

  [[nodiscard]] bool at_end() const { return next_->kind == Token::Kind::End; }

  bool accept(char plain) {
    if (!next_->is(plain)) return false;
    ++next_;
    return true;
  }

  // Makes the last `child_count` pending nodes the children of `node`, which takes their place.
  void reduce(Node node, std::size_t child_count = 0) {
    node.first_child = static_cast<std::uint32_t>(tree_.links.size());
    node.child_count = static_cast<std::uint32_t>(child_count);
    for (const NodeId child : std::span(pending_).last(child_count)) {
      node.nesting = std::max(node.nesting, tree_.nodes[child].nesting);
      tree_.links.push_back(child);
    }
    const bool nests = node.kind == Kind::Group || node.kind == Kind::Repeat;
    if (nests && ++node.nesting > max_nesting) fail_too_deep(next_[-1]);
    pending_.resize(pending_.size() - child_count);
    pending_.push_back(static_cast<NodeId>(tree_.nodes.size()));
    tree_.nodes.push_back(node);
  }

  [[gnu::noinline]] void reduce_to(Kind kind, std::uint32_t value, std::size_t child_count) {
    reduce({kind, value}, child_count);
  }

  void choice() {
    std::size_t count = 0;
    const unsigned closed_before = closed_groups_;
    unsigned closed_within = 0;
    do {
      closed_groups_ = closed_before;
      sequence();
      closed_within |= closed_groups_;
      ++count;
    } while (accept('|'));
    closed_groups_ = closed_within;
    if (count > 1 && !merge_sets(count)) reduce_to(Kind::Choice, 0, count);
  }

  // Reads a|b as [ab], which everything later handles faster.
  [[gnu::noinline]] bool merge_sets(std::size_t count) {
    CharSet merged(options_.utf8, memory_);
    for (const NodeId id : std::span(pending_).last(count)) {
      const Node& node = tree_.nodes[id];
      if (node.kind != Kind::Set || tree_.sets[node.value].wide() != CharSet::Wide::None) {
        return false;
      }
      merged.add_narrow(tree_.sets[node.value].narrow());
    }
    pending_.resize(pending_.size() - count);
    tree_.sets.push_back(std::move(merged));
    reduce({Kind::Set, static_cast<std::uint32_t>(tree_.sets.size() - 1)});
    return true;
  }

  void sequence() {
    std::size_t count = 0;
    for (; !at_end() && !next_->is('|') && (open_groups_ == 0 || !next_->is(')')); ++count) {
      if (assertion() || case_switch()) continue;
      atom();
      repetitions();
      if (count > 0 && merge_into_loop()) --count;
    }
    if (count != 1) reduce_to(Kind::Sequence, 0, count);
  }

  [[gnu::noinline]] void repetitions() {
    while (const auto counts = repetition()) {
      reduce({.kind = Kind::Repeat, .min = counts->min, .max = counts->max}, 1);
    }
  }

  // Reads xx* as x+, which a basic pattern has no portable way to say.
  [[gnu::noinline]] bool merge_into_loop() {
    Node& loop = tree_.nodes[pending_.back()];
    if (loop.kind != Kind::Repeat || loop.min != 0 || loop.max != unbounded) return false;
    const Node& body = tree_.child(loop);
    const Node& before = tree_.nodes[pending_.end()[-2]];
    if (body.kind != Kind::Set || before.kind != Kind::Set) return false;
    const CharSet& set = tree_.sets[body.value];
    const CharSet& other = tree_.sets[before.value];
    if (set.wide() == CharSet::Wide::Some || set.wide() != other.wide() ||
        set.narrow() != other.narrow()) {
      return false;
    }
    loop.min = 1;
    pending_.erase(pending_.end() - 2);
    return true;
  }

  [[gnu::noinline]] bool case_switch() {
    if (next_->kind != Token::Kind::IgnoreCase) return false;
    ++next_;
    set_ignore_case(true);
    reduce({Kind::Sequence});
    return true;
  }

  void set_ignore_case(bool ignore) {
    if (ignore != options_.ignore_case) literal_sets_.fill(std::nullopt);
    options_.ignore_case = ignore;
  }

  [[nodiscard]] unsigned assertion_of(const Token& token) const {
    if (token.is('^')) return options_.multiline ? LineBegin : TextBegin;
    if (token.is('$')) return options_.multiline ? LineEnd : TextEnd;
    if (token.kind != Token::Kind::Escaped) return 0;
    switch (token.code) {
      case '`': return TextBegin;
      case '\'': return TextEnd;
      case '<': return WordBegin;
      case '>': return WordEnd;
      case 'y': return WordBoundary;
      case 'B': return NoWordBoundary;
      default: return 0;
    }
  }

  [[gnu::noinline]] bool assertion() {
    const unsigned which = assertion_of(*next_);
    if (which == 0) return false;
    ++next_;
    tree_.assertions |= which;
    reduce({Kind::Assert, which});
    return true;
  }

  std::optional<Counts> repetition() {
    if (accept('*')) return Counts{0, unbounded};
    if (accept('+')) return Counts{1, unbounded};
    if (accept('?')) return Counts{0, 1};
    if (options_.intervals && next_->is('{')) return interval();
    return std::nullopt;
  }

  // Consumes nothing unless the braces hold an interval.
  std::optional<Counts> interval() {
    const Token* brace = next_++;
    const auto min = number();
    const bool comma = accept(',');
    const auto max = comma ? number() : min;
    if ((!min && !comma) || !accept('}')) {
      next_ = brace;
      return std::nullopt;
    }
    if (min > max_repeat_count || max > max_repeat_count) {
      throw SyntaxError("repeat count larger than " + std::to_string(max_repeat_count),
                        brace->offset);
    }
    if (max && min > max) fail("repeat counts out of order", *brace);
    return Counts{min.value_or(0), max.value_or(unbounded)};
  }

  std::optional<std::uint32_t> number() {
    std::optional<std::uint32_t> value;
    for (; next_->kind == Token::Kind::Plain && next_->code - '0' < 10; ++next_) {
      value = std::min(value.value_or(0) * 10 + (next_->code - '0'), max_repeat_count + 1);
    }
    return value;
  }

  void atom() {
    const Token& token = *next_++;
    if (token.is('(') || token.kind == Token::Kind::PlainGroup) {
      group(token);
    } else if (options_.syntax != Syntax::Awk && token.kind == Token::Kind::Escaped &&
               token.code - '1' < 9) {
      reference(token);
    } else {
      reduce_to(Kind::Set, set_for(token), 0);
    }
  }

  void group(const Token& open) {
    if (++open_groups_ > max_nesting) fail_too_deep(open);
    const std::uint32_t number = open.is('(') ? ++tree_.group_count : 0;
    const bool ignored_case = options_.ignore_case;
    choice();
    set_ignore_case(ignored_case);
    if (!accept(')')) fail("unmatched (", open);
    --open_groups_;
    if (number == 0) {
      ++tree_.nodes[pending_.back()].nesting;  // It has no node, but the walks still go deeper.
      return;
    }
    if (number <= 9) closed_groups_ |= 1U << number;
    reduce_to(Kind::Group, number, 1);
  }

  [[gnu::noinline]] void reference(const Token& token) {
    const std::uint32_t number = token.code - '0';
    if ((closed_groups_ >> number & 1) == 0) fail("invalid back reference", token);
    tree_.referenced_groups |= 1U << number;
    tree_.sets.emplace_back(options_.utf8, memory_).negate();
    reduce({Kind::Set, static_cast<std::uint32_t>(tree_.sets.size() - 1)});
    reduce({.kind = Kind::Repeat, .max = unbounded}, 1);
    reduce({Kind::Reference, number}, 1);
  }

  [[gnu::noinline]] std::uint32_t set_for(const Token& token) {
    const auto escaped = [&](char32_t letter) {
      return token.kind == Token::Kind::Escaped && text::to_lower_ascii(token.code) == letter;
    };
    const auto index = static_cast<std::uint32_t>(tree_.sets.size());
    CharSet set(options_.utf8, memory_);
    bool negated = false;
    if (token.is('.')) {
      negated = true;
    } else if (token.is('[')) {
      negated = accept('^');
      bracket(token, set);
    } else if (escaped('s')) {
      negated = token.code == 'S';
      set.add(text::CharClass::Space);
    } else if (escaped('w')) {
      negated = token.code == 'W';
      set.add(text::CharClass::Alnum);
      set.add('_', '_');
    } else {
      if (token.code < literal_sets_.size()) {
        std::optional<std::uint32_t>& known = literal_sets_[token.code];
        if (known) return *known;
        known = index;
      }
      set.add(token.code, token.code);
    }
    if (options_.ignore_case) set.fold_case();
    if (negated && options_.multiline && token.kind == Token::Kind::Plain) {
      for (const char32_t end : {'\n', options_.line_end}) set.add(end, end);
    }
    if (negated) set.negate();
    tree_.sets.push_back(std::move(set));
    return index;
  }

  void bracket(const Token& open, CharSet& set) {
    do {
      const Token& start = *next_;
      if (start.is('[') && next_[1].is(':')) {
        set.add(named_class(open));
        refuse_stray_hyphen();
        continue;
      }
      char32_t first = bracket_character(open);
      char32_t last = first;
      if (next_->is('-') && !next_[1].is(']') && !at_three_hyphens()) {
        ++next_;
        if (next_->is('[') && next_[1].is(':')) fail("a class cannot end a range", *next_);
        last = bracket_character(open);
        if (last < first) fail("range out of order", start);
        refuse_stray_hyphen();
        // Scripts for awks that know only bytes say [\200-\377] for whatever is not ASCII.
        if (first == text::stray_byte_base + 0x80 && last == text::stray_byte_base + 0xFF)
          first = 0x80;
      }
      set.add(first, last);
    } while (!accept(']'));
  }

  // After a range or a class. gawk takes it literally.
  void refuse_stray_hyphen() const {
    if (options_.syntax == Syntax::Awk || !next_->is('-') || next_[1].is(']')) return;
    fail("invalid range end", *next_);
  }

  // In every awk, they are one hyphen.
  [[nodiscard]] bool at_three_hyphens() const {
    return options_.syntax == Syntax::Awk && next_->is('-') && next_[1].is('-') && next_[2].is('-');
  }

  char32_t bracket_character(const Token& open) {
    if (at_end()) fail("unmatched [", open);
    if (at_three_hyphens()) next_ += 2;
    const Token& start = *next_;
    if (!start.is('[') || (!next_[1].is('.') && !next_[1].is('='))) return next_++->code;
    const std::span<const Token> name = delimited_name(open);
    if (name.size() != 1) fail("invalid collating element", start);
    return name.front().code;
  }

  text::CharClass named_class(const Token& open) {
    const Token& start = *next_;
    const std::span<const Token> tokens = delimited_name(open);
    std::pmr::string name(memory_);
    for (const Token& token : tokens) {
      name += token.code < 0x80 ? static_cast<char>(token.code) : '?';
    }
    const auto which = text::find_class(name);
    if (!which) fail("unknown character class", start);
    return *which;
  }

  // Consumes [:name:], [.name.] or [=name=].
  std::span<const Token> delimited_name(const Token& open) {
    const auto delimiter = static_cast<char>(next_[1].code);
    const Token* first = next_ += 2;
    for (; !next_->is(delimiter) || !next_[1].is(']'); ++next_) {
      if (at_end()) fail("unmatched [", open);
    }
    next_ += 2;
    return {first, next_ - 2};
  }

  Options options_;
  std::pmr::memory_resource* memory_;
  std::pmr::vector<Token> tokens_;
  const Token* next_;
  Tree tree_;
  std::pmr::vector<NodeId> pending_;  // Nodes that have no parent yet.
  std::array<std::optional<std::uint32_t>, 256> literal_sets_{};
  std::uint32_t open_groups_ = 0;
  unsigned closed_groups_ = 0;  // A bit for each that a back-reference may name here.
};

}  // namespace

Tree parse(std::string_view source, Options options, std::pmr::memory_resource* memory) {
  if (source.size() > max_pattern_size) {
    throw SyntaxError("pattern longer than " + std::to_string(max_pattern_size) + " bytes", 0);
  }
  return Parser(source, options, memory).parse();
}

}  // namespace hawk::regex
