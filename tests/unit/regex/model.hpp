// Random patterns and texts, and what a match means, written without any of the engine's parts.
//
// A text is a list of characters from a small alphabet. A pattern maps the set of positions at
// which it starts to the set at which it can end.
#pragma once

#include <array>
#include <bitset>
#include <optional>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "regex/regex.hpp"

namespace hawk::regex::model {

// Each character has a one-letter name. No two stray bytes here can form a valid sequence.
struct Character {
  char name;
  std::string_view bytes;
};
inline constexpr std::array<Character, 12> alphabet{{{'a', "a"},
                                                     {'b', "b"},
                                                     {'c', "c"},
                                                     {'A', "A"},
                                                     {'1', "1"},
                                                     {' ', " "},
                                                     {'0', {"\0", 1}},
                                                     {'e', "é"},
                                                     {'E', "É"},
                                                     {'$', "€"},
                                                     {'x', "\xA9"},
                                                     {'y', "\xFF"}}};
inline constexpr std::size_t ascii_count = 7;
inline constexpr std::string_view word_names = "abcA1eE";

struct Atom {
  std::string_view source;
  std::string_view members;
  std::string_view folded_members;
};
inline constexpr std::array<Atom, 17> atoms{{{"a", "a", "aA"},
                                             {"b", "b", "b"},
                                             {"c", "c", "c"},
                                             {"[ab]", "ab", "abA"},
                                             {".", "abcA1 0eE$xy", "abcA1 0eE$xy"},
                                             {"[^a]", "bcA1 0eE$xy", "bc1 0eE$xy"},
                                             {" ", " ", " "},
                                             {"[0-9]", "1", "1"},
                                             {"\\0", "0", "0"},
                                             {"\\w", "abcA1eE", "abcA1eE"},
                                             {"[[:upper:]]", "AE", "abcAeE"},
                                             {"\\S", "abcA10eE$xy", "abcA10eE$xy"},
                                             {"é", "e", "eE"},
                                             {"€", "$", "$"},
                                             {"[^é ]", "abcA10E$xy", "abcA10$xy"},
                                             {"[b€]", "b$", "b$"},
                                             {"\\xA9", "x", "x"}}};
inline constexpr std::size_t ascii_atom_count = 12;
inline constexpr std::array<std::string_view, 6> assertions{"^", "$", "\\<", "\\>", "\\y", "\\B"};

inline constexpr std::size_t max_length = 191;
using Positions = std::bitset<max_length + 1>;

struct Text {
  void add(const Character& character) {
    names += character.name;
    bytes += character.bytes;
    offsets.push_back(bytes.size());
  }

  std::string names;
  std::string bytes;
  std::vector<std::size_t> offsets{0};
};

struct Expression {
  enum class Kind { Atom, Assertion, Sequence, Choice, Repeat };

  Kind kind = Kind::Sequence;
  std::size_t index = 0;
  int min = 0;
  int max = 0;  // Negative for no limit.
  std::vector<Expression> parts{};
  std::string source{};
};

class Generator {
 public:
  Generator(unsigned seed, bool ascii) : random_(seed), ascii_(ascii) {}

  std::size_t below(std::size_t limit) { return random_() % limit; }

  // Anchors at the ends choose the strategy, so they get extra weight.
  Expression pattern() {
    plain_ = below(2) == 0;
    const auto branch = [&](bool begin, bool end) {
      Expression result;
      if (begin) append(result, assertion(0));
      append(result, sequence(2));
      if (end) append(result, assertion(1));
      return result;
    };
    if (below(12) != 0) return branch(below(8) == 0, below(8) == 0);
    Expression either{Expression::Kind::Choice};
    either.parts = {branch(true, false), branch(false, true)};
    either.source = either.parts[0].source + "|" + either.parts[1].source;
    return either;
  }

  Text text() {
    Text result;
    const std::size_t length = below(below(4) == 0 ? max_length : 12);
    const std::size_t variety = 1 + below(ascii_ ? ascii_count : alphabet.size());
    while (result.names.size() < length) {
      const Character& character = alphabet[below(below(3) == 0 ? 3 : variety)];
      const std::size_t copies = below(16) == 0 ? 1 + below(length - result.names.size()) : 1;
      for (std::size_t i = 0; i < copies; ++i) result.add(character);
    }
    return result;
  }

 private:
  static void append(Expression& whole, const Expression& part) {
    whole.parts.push_back(part);
    whole.source += part.source;
  }

  static Expression assertion(std::size_t index) {
    return {.kind = Expression::Kind::Assertion,
            .index = index,
            .source = std::string(assertions[index])};
  }

  Expression sequence(int depth) {
    Expression result;
    for (std::size_t count = below(16) == 0 ? 0 : 1 + below(2 + depth); count > 0; --count) {
      append(result, !plain_ && below(6) == 0 ? assertion(below(assertions.size())) : piece(depth));
    }
    return result;
  }

  Expression piece(int depth) {
    Expression body = depth > 0 && below(4) == 0 ? group(depth - 1) : atom();
    if (below(3) != 0) return body;
    struct Operator {
      const char* source;
      int min;
      int max;
    };
    constexpr std::array<Operator, 9> operators{{{"*", 0, -1},
                                                 {"*", 0, -1},
                                                 {"+", 1, -1},
                                                 {"+", 1, -1},
                                                 {"?", 0, 1},
                                                 {"{3}", 3, 3},
                                                 {"{2,}", 2, -1},
                                                 {"{,2}", 0, 2},
                                                 {"{1,9}", 1, 9}}};
    const Operator& chosen = operators[below(operators.size())];
    return {Expression::Kind::Repeat,   0, chosen.min, chosen.max, {body},
            body.source + chosen.source};
  }

  Expression group(int depth) {
    Expression result{Expression::Kind::Choice};
    for (std::size_t count = 1 + below(3); count > 0; --count) {
      result.source += result.parts.empty() ? "(" : "|";
      append(result, sequence(depth));
    }
    result.source += ")";
    return result;
  }

  Expression atom() {
    const std::size_t index = below(below(2) == 0 ? 4 : ascii_ ? ascii_atom_count : atoms.size());
    return {
        .kind = Expression::Kind::Atom, .index = index, .source = std::string(atoms[index].source)};
  }

  std::mt19937 random_;
  bool ascii_;
  bool plain_ = false;
};

// Positions given to it count characters; the spans it returns count bytes.
class Oracle {
 public:
  Oracle(const Expression& pattern, const Text& text, bool ignore_case, bool at_start = true)
      : text_(text) {
    for (std::size_t i = 0; i < atoms.size(); ++i) {
      before_atom_[i] = before(ignore_case ? atoms[i].folded_members : atoms[i].members);
    }
    const Positions word_ahead = before(word_names);
    const Positions word_behind = word_ahead << 1;
    holds_ = {Positions().set(0, at_start), Positions().set(length()), word_ahead & ~word_behind,
              word_behind & ~word_ahead,    word_ahead ^ word_behind,  ~(word_ahead ^ word_behind)};
    for (std::size_t start = 0; start <= length(); ++start) {
      const Positions reached = ends(pattern, Positions().set(start));
      longest_.emplace_back();
      for (std::size_t end = length(); reached.any() && !longest_.back(); --end) {
        if (reached[end]) longest_.back() = end;
      }
    }
  }

  [[nodiscard]] std::optional<Span> find(std::size_t from) const {
    for (; from <= length(); ++from) {
      if (longest_[from]) return span(from);
    }
    return std::nullopt;
  }

  [[nodiscard]] std::vector<Span> find_all(bool skip_empty) const {
    std::vector<Span> matches;
    std::optional<std::size_t> last_end;
    for (std::size_t start = 0; start <= length(); ++start) {
      if (!longest_[start] || last_end > start) continue;
      if (longest_[start] == start && (skip_empty || last_end == start)) continue;
      matches.push_back(span(start));
      last_end = longest_[start];
    }
    return matches;
  }

 private:
  [[nodiscard]] std::size_t length() const { return text_.names.size(); }
  [[nodiscard]] Span span(std::size_t start) const {
    return {text_.offsets[start], text_.offsets[*longest_[start]]};
  }

  [[nodiscard]] Positions before(std::string_view names) const {
    Positions result;
    for (std::size_t i = 0; i < length(); ++i) {
      result[i] = names.find(text_.names[i]) != std::string_view::npos;
    }
    return result;
  }

  [[nodiscard]] Positions ends(const Expression& expression, Positions starts) const {
    Positions result;
    if (starts.none()) return result;
    switch (expression.kind) {
      case Expression::Kind::Atom: return (starts & before_atom_[expression.index]) << 1;
      case Expression::Kind::Assertion: return starts & holds_[expression.index];
      case Expression::Kind::Sequence:
        for (const Expression& part : expression.parts) starts = ends(part, starts);
        return starts;
      case Expression::Kind::Choice:
        for (const Expression& part : expression.parts) result |= ends(part, starts);
        return result;
      case Expression::Kind::Repeat: break;
    }
    for (int count = 0; starts.any(); ++count) {
      if (count >= expression.min) result |= starts;
      if (count == expression.max) break;
      starts = ends(expression.parts.front(), starts) & ~result;
    }
    return result;
  }

  const Text& text_;
  std::array<Positions, atoms.size()> before_atom_;
  std::array<Positions, assertions.size()> holds_;
  std::vector<std::optional<std::size_t>> longest_;
};

}  // namespace hawk::regex::model
