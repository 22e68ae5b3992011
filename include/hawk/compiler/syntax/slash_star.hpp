// Whether "/*" opens one of Hawk's comments or, as in gawk, a regex that starts with a star.
//
// No grammar settles it, since `/* k.*/` is a whole program either way. So the text is judged by
// where it stands, what follows it and how it ends. A program that does not parse with its likely
// regexes is read again with comments in their place (see parse.hpp).
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "hawk/compiler/syntax/characters.hpp"
#include "hawk/compiler/syntax/source_stack.hpp"
#include "hawk/compiler/syntax/token.hpp"

namespace hawk::compiler {

class SlashStar {
 public:
  constexpr SlashStar(const SourceStack& source, std::uint32_t slash)
      : source_(source), slash_(slash), end_(find_end()) {}

  // Whether a regex could end on this line.
  [[nodiscard]] constexpr bool can_be_regex() const { return end_ != 0; }

  // As in /*/ { and gsub(/*x/, ...).
  [[nodiscard]] constexpr bool is_plainly_regex() const {
    if (!can_be_regex() || ends_like_comment() || !is_one_of(follower(), ",){&|")) return false;
    if (end_ == slash_ + 2) return true;
    std::uint32_t start = slash_;
    while (start > 0 && source_[start - 1] == ' ') --start;
    return start > 0 && is_one_of(source_[start - 1], "(,~") &&
           !is_one_of(source_[slash_ + 2], " \t");
  }

  [[nodiscard]] constexpr bool is_likely_regex(TokenKind previous, bool in_braces) const {
    if (!can_be_regex()) return false;
    const char next = follower();
    if (!ends_like_comment()) return is_one_of(next, ",){}&|?:;=!~<>\n");

    using enum TokenKind;
    switch (previous) {
      case Infix:
      case Assign:
      case Not: return is_one_of(next, ",){}&|?:;\n");  // a comment would leave no operand
      case And:
      case Or:
      case Question: return is_one_of(next, ",){}&|?:;") || (next == '\n' && is_terse_pattern());
      case Comma:
        return is_one_of(next, ",){}&|?:;") || (next == '\n' && !in_braces && is_terse_pattern());
      case LeftParen: return is_one_of(next, ",&|?") || (next == ')' && is_terse_pattern());
      case Return:
        return is_one_of(next, ",&|?") || (is_one_of(next, "};\n") && is_terse_pattern());
      case EndOfProgram:
      case Newline:
      case Semicolon:
      case RightBrace:
        if (in_braces) return false;
        if (is_one_of(next, ",&|?")) return true;
        if (next == '{' || next == ';') {
          return has_repetition() ||
                 (starts_with_capital() ? is_terse_pattern() : ends_like_pattern());
        }
        if (is_whole_file()) return !is_one_of(source_[end_ - 2], " \t*") || has_repetition();
        return next == '\n' && is_terse_pattern();
      default: return false;
    }
  }

 private:
  // The slash that would end a regex, or 0. The search stops where a comment would end.
  [[nodiscard]] constexpr std::uint32_t find_end() const {
    bool in_brackets = false;
    for (std::uint32_t at = slash_ + 2; at < source_.size() && source_[at] != '\n'; ++at) {
      const char byte = source_[at];
      if (byte == '/' && (!in_brackets || source_[at - 1] == '*')) return at;
      if (byte == '[' || byte == ']') in_brackets = byte == '[';
      if (byte == '\\') ++at;
    }
    return 0;
  }

  [[nodiscard]] constexpr bool ends_like_comment() const {
    return end_ > slash_ + 2 && source_[end_ - 1] == '*';
  }

  // What stands between the two stars, from its first word on.
  [[nodiscard]] constexpr std::string_view body() const {
    std::uint32_t first = slash_ + 2;
    source_.byte_after_spaces(first);
    return source_.slice(first, end_ - 1);
  }

  [[nodiscard]] constexpr bool starts_with_capital() const {
    return !body().empty() && to_lower(body()[0]) != body()[0];
  }

  // The first byte after the closing slash and any blanks; a newline if no more is on the line.
  [[nodiscard]] constexpr char follower() const {
    std::uint32_t next = end_ + 1;
    const char byte = source_.byte_after_spaces(next);
    return byte == '\0' || byte == '\r' || byte == '#' ? '\n' : byte;
  }

  // Whether the last star repeats what people repeat: any character, a class or a choice.
  [[nodiscard]] constexpr bool ends_like_pattern() const {
    const std::string_view text = body();
    if (text.size() >= 2 && text[text.size() - 2] == '\\') return true;
    if (text.ends_with(')')) return is_one_of('|', text);
    if (text.ends_with(']')) return !ends_with_subscript(text);
    return text.ends_with('.') && !text.ends_with("..");
  }

  // As in a[i], and unlike v[0-9].
  static constexpr bool ends_with_subscript(std::string_view text) {
    text.remove_suffix(1);
    while (!text.empty() && is_name_part(text.back())) text.remove_suffix(1);
    return text.size() >= 2 && text.back() == '[' && is_name_part(text[text.size() - 2]);
  }

  [[nodiscard]] constexpr bool has_repetition() const {
    const std::string_view text = body();
    for (std::size_t i = 1; i < text.size(); ++i) {
      if (is_one_of(text[i], "*+") && is_one_of(text[i - 1], ".]")) return true;
    }
    return false;
  }

  // Several words before a full stop are a sentence.
  [[nodiscard]] constexpr bool is_terse_pattern() const {
    if (!ends_like_pattern()) return false;
    const std::string_view text = body();
    return !is_one_of(' ', text) || text.ends_with(" .") || has_repetition();
  }

  [[nodiscard]] constexpr bool is_whole_file() const {
    std::uint32_t first = source_.start();
    while (is_one_of(source_[first], " \t\r\n")) ++first;
    if (first != slash_ || source_.in_included_file()) return false;
    std::uint32_t last = end_ + 1;
    while (is_one_of(source_[last], " \t\r\n")) ++last;
    return last == source_.size();
  }

  const SourceStack& source_;
  std::uint32_t slash_;
  std::uint32_t end_;
};

}  // namespace hawk::compiler
