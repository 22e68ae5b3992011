// What the lexers of all dialects share: the current token, the place in the text, and the
// reading of names, numbers and the common operators.
//
// There is one token at a time and `at_` is just past it, so a parser can still change how the
// text that follows is read: as a regex, under a new pragma, or from another file.
#pragma once

#include <cstdint>
#include <string_view>

#include "hawk/compiler/syntax/characters.hpp"
#include "hawk/compiler/syntax/scopes.hpp"
#include "hawk/compiler/syntax/source_stack.hpp"
#include "hawk/compiler/syntax/token.hpp"
#include "hawk/compiler/syntax/tree_builder.hpp"

namespace hawk::compiler {

// The decimal digits of a number of any size and radix.
constexpr Text to_decimal(std::string_view digits, unsigned radix) {
  while (digits.starts_with('0')) digits.remove_prefix(1);
  // Conversion is quadratic, and in any radix this many digits are beyond a double.
  if (digits.size() > 1024) return join("1e999");
  Text reversed;
  for (const char digit : digits) {
    unsigned carry = digit_value(digit);
    for (char& decimal : reversed) {
      carry += digit_value(decimal) * radix;
      decimal = static_cast<char>('0' + (carry % 10));
      carry /= 10;
    }
    for (; carry > 0; carry /= 10) reversed.push_back(static_cast<char>('0' + (carry % 10)));
  }
  return {reversed.rbegin(), reversed.rend()};
}

class Scanner {
 protected:
  constexpr Scanner(Tree& tree, const Options& options, const Hindsight& hindsight)
      : options_(options),
        tree_(tree),
        builder_(tree, options),
        scopes_(builder_, options, hindsight),
        source_(builder_, options),
        at_(source_.start()) {}
  ~Scanner() = default;

  // Makes the next token the current one.
  constexpr virtual void advance() = 0;

  constexpr bool accept(TokenKind kind) {
    if (token_.kind != kind) return false;
    advance();
    return true;
  }

  constexpr void expect(TokenKind kind, const char* description) {
    if (!accept(kind)) fail_expecting(description);
  }

  constexpr void close_brace(Position opening) {
    if (!accept(TokenKind::RightBrace)) fail(opening, "this '{' is never closed");
  }

  [[nodiscard]] constexpr Position position_at(std::uint32_t offset) const {
    return {source_.file(), offset};
  }
  [[nodiscard]] constexpr std::string_view token_text() const {
    return source_.slice(token_.position.offset, token_.end);
  }
  [[nodiscard]] constexpr TextId token_name() const { return static_cast<TextId>(token_.value); }

  [[nodiscard]] constexpr std::uint32_t end_of_digits(std::uint32_t from, unsigned radix) const {
    while (digit_value(source_[from]) < radix) ++from;
    return from;
  }

  constexpr bool skip(char expected) {
    if (source_[at_] != expected) return false;
    ++at_;
    return true;
  }

  constexpr void set(TokenKind kind, Operator op = Operator::None) {
    token_.kind = kind;
    token_.op = op;
  }
  constexpr void set_literal(NodeKind kind, std::int64_t value) {
    set(TokenKind::Literal);
    token_.literal = kind;
    token_.value = value;
  }
  constexpr void set_text(NodeKind kind, std::string_view text) {
    set_literal(kind, scopes_.intern(text));
  }
  // An operator that has just been passed, or its assigning form.
  constexpr void set_arithmetic(Operator op) {
    set(skip('=') ? TokenKind::Assign : TokenKind::Infix, op);
  }

  constexpr void scan_word() {
    const std::uint32_t start = at_;
    at_ = source_.end_of_name(start);
    const char* spelling = source_.bytes() + start;
    const std::uint32_t size = at_ - start;
    RecentWord& recent =
        recent_words_[((spelling[0] * 5U) + (spelling[size - 1] * 3U) + size) % recent_word_count];
    std::uint32_t same = 0;
    while (recent.size == size && same < size && recent.spelling[same] == spelling[same]) ++same;
    if (same < size) {
      const TextId word = scopes_.intern_word({spelling, size});
      recent = {spelling, size, word, scopes_[word].token};
    }
    set(recent.kind);
    token_.value = recent.word;
  }

  // Reads the digits from `at_` on; none are worth 0.
  constexpr void scan_integer(unsigned radix) {
    const std::uint32_t start = at_;
    std::int64_t value = 0;
    for (unsigned digit = 0; (digit = digit_value(source_[at_])) < radix; ++at_) {
      if (value > (INT64_MAX - digit) / radix) {
        at_ = end_of_digits(at_, radix);
        const std::string_view digits = source_.slice(start, at_);
        set_text(NodeKind::Float, view(to_decimal(digits, radix)));
        return;
      }
      value = value * radix + digit;
    }
    set_literal(NodeKind::Integer, value);
  }

  // The end of the longest decimal number at `at_`, with its fraction and exponent.
  [[nodiscard]] constexpr std::uint32_t end_of_decimal() const {
    std::uint32_t end = end_of_digits(at_, 10);
    if (source_[end] == '.') end = end_of_digits(end + 1, 10);
    if (to_lower(source_[end]) != 'e') return end;
    const std::uint32_t digits = end + (source_[end + 1] == '+' || source_[end + 1] == '-' ? 2 : 1);
    return is_digit(source_[digits]) ? end_of_digits(digits, 10) : end;
  }

  constexpr void scan_float(std::uint32_t end) {
    set_text(NodeKind::Float, source_.slice(at_, end));
    at_ = end;
  }

  constexpr bool scan_separator(char byte) {
    const TokenKind kind = separators.kinds[static_cast<unsigned char>(byte)];
    if (kind == TokenKind::EndOfProgram) return false;
    ++at_;
    set(kind);
    return true;
  }

  // Finishes a token that starts with `first`, which has been passed, as every dialect reads it.
  constexpr void scan_common_punctuation(char first) {
    using enum TokenKind;
    switch (first) {
      case '*': return set_arithmetic(Operator::Multiply);
      case '/': return set_arithmetic(Operator::Divide);
      case '%': return set_arithmetic(Operator::Modulo);
      case '+':
        return skip('+') ? set(Step, Operator::PreIncrement) : set_arithmetic(Operator::Add);
      case '-':
        return skip('-') ? set(Step, Operator::PreDecrement) : set_arithmetic(Operator::Subtract);
      case '=': return skip('=') ? set(Infix, Operator::Equal) : set(Assign);
      case '!': return skip('=') ? set(Infix, Operator::NotEqual) : set(Not);
      case '<': return set(Infix, skip('=') ? Operator::LessEqual : Operator::Less);
      case '>': return set(Infix, skip('=') ? Operator::GreaterEqual : Operator::Greater);
      case '&': return skip('&') ? set(And) : set(Infix, Operator::BitAnd);
      case '|': return skip('|') ? set(Or) : set(Infix, Operator::BitOr);
      case '.':
        if (source_[at_] != '.' || source_[at_ + 1] != '.') return set(Dot);
        at_ += 2;
        return set(Ellipsis);
      default: return fail_on_character(at_ - 1);
    }
  }

  // Reports an error, and ends the program at once so that nothing goes on to use the token.
  [[gnu::noinline, gnu::cold]] constexpr NodeId fail(Position position, const char* message,
                                                     std::string_view subject = {},
                                                     const char* hint = "") {
    set(TokenKind::EndOfProgram);
    return builder_.fail(position, message, subject, hint);
  }

  [[gnu::noinline, gnu::cold]] constexpr NodeId fail_expecting(const char* expected,
                                                               const char* hint = "") {
    if (!builder_.failed()) {
      builder_.report(token_.position, join("expected ", expected, ", found ", describe_token()),
                      join(hint));
    }
    return fail(token_.position, "");
  }

  // Parsers call this on the way into each recursion and decrement `depth` on the way out.
  constexpr void descend(std::uint32_t& depth) {
    if (++depth <= max_nesting) return;
    builder_.fail_too_deep(token_.position);
    set(TokenKind::EndOfProgram);
  }

  const Options& options_;
  Tree& tree_;
  TreeBuilder builder_;
  Scopes scopes_;
  SourceStack source_;
  Token token_;
  std::uint32_t at_;

 private:
  // Most words repeat, and at compile time this cache is far cheaper than the Interner.
  struct RecentWord {
    const char* spelling = nullptr;
    std::uint32_t size = 0;
    TextId word = 0;
    TokenKind kind = TokenKind::Name;
  };

  static constexpr std::uint32_t recent_word_count = 128;

  [[gnu::noinline, gnu::cold]] constexpr void fail_on_character(std::uint32_t offset) {
    const std::string_view rest = source_.slice(offset, source_.size());
    const std::string_view character = rest.substr(0, first_character_size(rest));
    if (character.size() > 1 || (rest[0] > ' ' && rest[0] <= '~')) {
      fail(position_at(offset), "unexpected character '{}'", character);
      return;
    }
    const std::string_view hex = "0123456789abcdef";
    const auto byte = static_cast<unsigned char>(rest[0]);
    const char digits[] = {hex[byte / 16], hex[byte % 16]};
    fail(position_at(offset), "unexpected byte 0x{}", {digits, 2});
  }

  [[nodiscard]] constexpr Text describe_token() const {
    if (token_.op == Operator::Concat && token_text().empty()) return join("a text block");
    if (token_.kind == TokenKind::EndOfProgram) return join("the end of the program");
    if (token_.kind == TokenKind::Newline) return join("the end of the line");
    if (token_.kind == TokenKind::Literal && token_.literal >= NodeKind::String) {
      return join("a string");
    }
    return join(is_keyword(token_.kind) ? "the keyword '" : "'", token_text(), "'");
  }

  RecentWord recent_words_[recent_word_count];
};

}  // namespace hawk::compiler
