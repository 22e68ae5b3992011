// As in GNU sed, escapes that name a byte are resolved first, so \x5e is the operator ^.
#include "regex/sed_tokens.hpp"

#include <algorithm>
#include <array>

#include "text/unicode.hpp"

namespace hawk::regex {
namespace {

using Tokens = std::pmr::vector<Token>;
using enum Token::Kind;

bool is_one_of(char32_t code, std::string_view characters) {
  return code < 0x80 && characters.find(static_cast<char>(code)) != std::string_view::npos;
}

// Every token is Plain, backslashes included.
Tokens characters_of(std::string_view source, Options options, std::pmr::memory_resource* memory) {
  Tokens tokens(memory);
  tokens.reserve(source.size() + 1);
  std::size_t bracket_end = 0;
  for (std::string_view rest = source; !rest.empty();) {
    const auto offset = static_cast<std::uint32_t>(source.size() - rest.size());
    const auto take = [&] {
      tokens.push_back({static_cast<std::uint8_t>(rest.front()), offset, Plain});
      rest.remove_prefix(1);
    };
    if (rest.front() == '[' && offset >= bracket_end && !options.bracket_escapes) {
      bracket_end = offset + std::min(bracket_size(rest), rest.size());
    }
    take();
    if (!tokens.back().is('\\') || rest.empty() || offset < bracket_end) continue;
    try {
      if (const auto byte = take_sed_escape(rest)) {
        tokens.back().code = static_cast<std::uint8_t>(*byte);
      } else {
        take();
      }
    } catch (const SyntaxError& error) {
      throw SyntaxError(error.what(), offset);
    }
  }
  if (options.utf8) join_utf8(tokens);
  tokens.push_back({0, static_cast<std::uint32_t>(source.size()), End});
  return tokens;
}

class Classifier {
 public:
  Classifier(const Tokens& characters, Options options)
      : next_(characters.data()),
        options_(options),
        basic_(options.syntax == Syntax::SedBasic),
        tokens_(characters.get_allocator()) {
    tokens_.reserve(characters.size());
  }

  Tokens run() && {
    while (next_->kind != End) {
      Token token = *next_++;
      const bool escaped = token.is('\\');
      if (escaped) {
        if (next_->kind == End) fail("trailing backslash", token);
        token.code = next_++->code;
      }
      classify(token, escaped);
    }
    tokens_.push_back(*next_);
    return std::move(tokens_);
  }

 private:
  enum class Last : std::uint8_t { Opening, Anchor, Atom, Repetition };

  [[noreturn]] static void fail(const char* reason, const Token& where) {
    throw SyntaxError(reason, where.offset);
  }

  void add(const Token& token, Token::Kind kind, Last last) {
    tokens_.push_back({token.code, token.offset, kind});
    last_ = last;
  }

  [[nodiscard]] bool is_operator(char32_t code, bool escaped) const {
    if (is_one_of(code, "*.[^$")) return !escaped;
    if (basic_ && !options_.gnu_operators && is_one_of(code, "+?|")) return false;
    return is_one_of(code, "(){+?|") && escaped == basic_;
  }

  // How many characters at the cursor spell the operator `code`.
  [[nodiscard]] std::size_t spelling_of(char code) const {
    if (!basic_) return next_->is(code) ? 1 : 0;
    return next_->is('\\') && next_[1].is(code) ? 2 : 0;
  }

  void classify(Token token, bool escaped) {
    if (is_operator(token.code, escaped)) return add_operator(token);
    if (escaped && is_one_of(token.code, "123456789")) return add(token, Escaped, Last::Atom);
    if (escaped && options_.gnu_operators) {
      if (is_one_of(token.code, "wWsS")) return add(token, Escaped, Last::Atom);
      if (is_one_of(token.code, "bB<>`'")) {
        if (token.code == 'b') token.code = 'y';
        return add(token, Escaped, Last::Anchor);
      }
    }
    add(token, Literal, Last::Atom);
  }

  void add_operator(const Token& token) {
    switch (token.code) {
      case '.': return add(token, Plain, Last::Atom);
      case '[': return bracket(token);
      case '|': return add(token, Plain, Last::Opening);
      case '(': return open_group(token);
      case ')':
        if (depth_ == 0 && options_.gnu_operators) fail("unmatched )", token);
        if (depth_ == 0) break;
        --depth_;
        return add(token, Plain, Last::Atom);
      case '^':
        if (basic_ && last_ != Last::Opening) break;
        return add(token, Plain, Last::Anchor);
      case '$':
        if (basic_ && next_->kind != End && spelling_of(')') + spelling_of('|') == 0) break;
        return add(token, Plain, Last::Anchor);
      default: return repetition(token);
    }
    add(token, Literal, Last::Atom);
  }

  void open_group(const Token& token) {
    if (options_.perl_groups && next_->is('?')) {
      if (next_[1].is(':')) {
        next_ += 2;
        ++depth_;
        return add(token, PlainGroup, Last::Opening);
      }
      if (!basic_ && next_[1].is('i') && next_[2].is(')')) {
        next_ += 3;
        return add(token, IgnoreCase, Last::Opening);
      }
    }
    ++depth_;
    add(token, Plain, Last::Opening);
  }

  void repetition(const Token& token) {
    const bool lacks_operand = last_ == Last::Opening || last_ == Last::Anchor;
    if (lacks_operand && basic_ && !token.is('{')) return add(token, Literal, Last::Atom);
    if (lacks_operand || (basic_ && last_ == Last::Repetition && is_one_of(token.code, "*{"))) {
      fail("invalid preceding regular expression", token);
    }
    add(token, Plain, Last::Repetition);
    if (!token.is('{')) return;
    const Token* first = next_;
    int commas = 0;
    for (; spelling_of('}') == 0; ++next_) {
      if (next_->kind == End) fail("unmatched {", token);
      commas += next_->is(',') ? 1 : 0;
      if (!is_one_of(next_->code, "0123456789,") || commas > 1) fail("invalid interval", *next_);
      tokens_.push_back(*next_);
    }
    if (next_ == first) fail("invalid interval", token);
    tokens_.push_back({'}', next_->offset, Plain});
    next_ += spelling_of('}');
  }

  // Copies as far as the closing bracket. The parser finds what is wrong inside.
  void bracket(const Token& open) {
    add(open, Plain, Last::Atom);
    const auto copy = [&] {
      if (next_->kind == End) fail("unmatched [", open);
      tokens_.push_back(*next_++);
    };
    if (next_->is('^')) copy();
    const Token* first = next_;
    do {
      if (next_->is('[') && is_one_of(next_[1].code, ":.=")) {
        const auto mark = static_cast<char>(next_[1].code);
        copy();
        copy();
        while (!next_->is(mark) || !next_[1].is(']')) copy();
        copy();
      }
      copy();
    } while (!next_->is(']'));
    const auto is_letter = [](const Token& token) {
      return text::is_in_ascii_class(token.code, text::CharClass::Alpha);
    };
    if (options_.bracket_escapes && next_ - first > 2 && first->is(':') && next_[-1].is(':') &&
        std::all_of(first + 1, next_ - 1, is_letter)) {
      fail("character class syntax is [[:space:]], not [:space:]", open);
    }
    copy();
  }

  const Token* next_;
  Options options_;
  bool basic_;
  Tokens tokens_;
  Last last_ = Last::Opening;
  std::size_t depth_ = 0;
};

}  // namespace

std::size_t bracket_size(std::string_view text) {
  std::size_t at = text.starts_with("[^") ? 2 : 1;
  for (const std::size_t first = at; at < text.size(); ++at) {
    if (text[at] == ']' && at != first) return at + 1;
    if (text[at] == '[' && at + 1 < text.size() && is_one_of(text[at + 1], ":.=")) {
      const std::array closing{text[at + 1], ']'};
      at = text.find(closing.data(), at + 2, closing.size());
      if (at++ == std::string_view::npos) break;
    }
  }
  return std::string_view::npos;
}

std::optional<char> take_sed_escape(std::string_view& rest) {
  if (rest.empty()) return std::nullopt;
  const char letter = rest.front();
  if (is_one_of(letter, "atnvfr")) {
    rest.remove_prefix(1);
    return static_cast<char>('\a' + std::string_view("a.tnvfr").find(letter));
  }
  if (is_one_of(letter, "dox")) {
    rest.remove_prefix(1);
    const int base = letter == 'd' ? 10 : letter == 'o' ? 8 : 16;
    return static_cast<char>(take_number(rest, base, base == 16 ? 2 : 3).value_or(letter));
  }
  if (letter != 'c' || rest.size() < 2) return std::nullopt;
  const char control = rest[1];
  if (control == '\\' && !rest.substr(2).starts_with('\\')) {
    throw SyntaxError("recursive escaping after \\c not allowed", 0);
  }
  rest.remove_prefix(control == '\\' ? 3 : 2);
  return static_cast<char>(text::to_upper_ascii(static_cast<std::uint8_t>(control)) ^ 0x40);
}

Tokens tokenize_sed(std::string_view source, Options options, std::pmr::memory_resource* memory) {
  const Tokens characters = characters_of(source, options, memory);
  return Classifier(characters, options).run();
}

}  // namespace hawk::regex
