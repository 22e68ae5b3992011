// The tokens of the fawk dialect.
//
// Two of its features are over before the parser sees them. `include "file"` is replaced by the
// tokens of the file, and a text block [[~a~x~b~]] by those of "a" @ x @ "b".
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "hawk/compiler/syntax/scanner.hpp"

namespace hawk::compiler {

class FawkLexer : protected Scanner {
 protected:
  using Scanner::Scanner;
  ~FawkLexer() = default;

  [[gnu::noinline]] constexpr void advance() final {
    next_token();
    while (token_.kind == TokenKind::Include) {
      next_token();
      if (token_.kind != TokenKind::Literal || token_.literal != NodeKind::String) {
        fail_expecting("a file name in quotes");
        return;
      }
      at_ = source_.include(scopes_.text(token_name()), token_.position, SkipRepeat::Never, at_);
      next_token();
    }
  }

 private:
  enum class Due : std::uint8_t { Code, Text, Join };

  struct TextBlock {
    Position position;
    std::string_view delimiter;
  };

  [[nodiscard]] constexpr std::string_view rest() const {
    return source_.slice(at_, source_.size());
  }

  constexpr bool skip_text(std::string_view text) {
    if (!rest().starts_with(text)) return false;
    at_ += static_cast<std::uint32_t>(text.size());
    return true;
  }

  [[nodiscard]] constexpr bool at_delimiter() const {
    return !blocks_.empty() && rest().starts_with(blocks_.back().delimiter);
  }

  constexpr void next_token() {
    if (due_ == Due::Code) reach_token();
    token_.position = position_at(at_);
    if (builder_.failed()) {
      set(TokenKind::EndOfProgram);
    } else if (due_ == Due::Text) {
      scan_block_text();
    } else if (due_ == Due::Join) {
      due_ = Due::Code;
      set(TokenKind::Infix, Operator::Concat);
    } else {
      scan_token();
    }
    token_.end = at_;
  }

  // Passes blanks, comments, the ends of files, and the end of a block after an expression.
  constexpr void reach_token() {
    for (;;) {
      const char byte = source_[at_];
      if (at_delimiter()) {
        const std::uint32_t delimiter = at_;
        if (!skip_delimiter_ends_block()) {
          at_ = delimiter;
          return;
        }
      } else if (byte == ' ' || byte == '\t' || byte == '\r' || byte == '\n') {
        ++at_;
      } else if (byte == '#') {
        at_ = source_.end_of_line(at_);
      } else if (at_ >= source_.size() && !source_.in_last_file()) {
        at_ = source_.leave_file();
      } else {
        return;
      }
    }
  }

  constexpr bool skip_delimiter_ends_block() {
    skip_text(blocks_.back().delimiter);
    if (!skip_text("]]")) return false;
    blocks_.pop_back();
    return true;
  }

  constexpr void scan_token() {
    const char first = source_[at_];
    if (at_ >= source_.size()) {
      set(TokenKind::EndOfProgram);
      if (!blocks_.empty()) fail_unterminated_block();
    } else if (at_delimiter()) {
      skip_text(blocks_.back().delimiter);
      due_ = Due::Text;
      set(TokenKind::Infix, Operator::Concat);
    } else if (is_name_start(first)) {
      scan_word();
    } else if (is_digit(first) || (first == '.' && is_digit(source_[at_ + 1]))) {
      scan_number();
    } else if (first == '[' && !can_be_indexed() && skip_text("[[")) {
      open_block();
    } else if (skip('"')) {
      scan_string();
    } else if (skip('@')) {
      set(TokenKind::Infix, Operator::Concat);
    } else if (!scan_separator(first)) {
      ++at_;
      scan_common_punctuation(first);
    }
  }

  // Of the previous token: in A[[[~key~]]] the first bracket is a subscript.
  [[nodiscard]] constexpr bool can_be_indexed() const {
    return token_.kind == TokenKind::Name || token_.kind == TokenKind::RightBracket;
  }

  constexpr void scan_number() {
    if (source_[at_] == '0' && to_lower(source_[at_ + 1]) == 'x' &&
        digit_value(source_[at_ + 2]) < 16) {
      at_ += 2;
      scan_integer(16);
    } else if (const std::uint32_t end = end_of_decimal(); end == end_of_digits(at_, 10)) {
      scan_integer(10);
    } else {
      scan_float(end);
    }
  }

  // Decodes text up to `closer`, and stops there. Returns false if the file ends first.
  constexpr bool scan_text(std::string_view closer) {
    Text text;
    while (at_ < source_.size() && !rest().starts_with(closer)) {
      char byte = source_[at_++];
      if (byte == '\\' && at_ < source_.size()) {
        byte = source_[at_++];
        if (byte == 'n' || byte == 't') byte = byte == 'n' ? '\n' : '\t';
        if (byte == '0') byte = '\0';
      }
      text.push_back(byte);
    }
    set_text(NodeKind::String, view(text));
    return at_ < source_.size();
  }

  constexpr void scan_string() {
    if (skip('"')) {
      set_literal(NodeKind::Nil, 0);
    } else if (scan_text("\"")) {
      ++at_;
    } else {
      fail(token_.position, "unterminated string");
    }
  }

  constexpr void open_block() {
    const std::string_view delimiter =
        rest().substr(0, rest().empty() ? 0 : first_character_size(rest()));
    blocks_.push_back({token_.position, delimiter});
    skip_text(delimiter);
    scan_block_text();
  }

  constexpr void scan_block_text() {
    if (scan_text(blocks_.back().delimiter)) {
      due_ = skip_delimiter_ends_block() ? Due::Code : Due::Join;
    } else {
      fail_unterminated_block();
    }
  }

  constexpr void fail_unterminated_block() {
    fail(blocks_.back().position, "unterminated text block", blocks_.back().delimiter,
         "end it with {}]]");
  }

  std::vector<TextBlock> blocks_;  // the open ones, innermost last
  Due due_ = Due::Code;
};

}  // namespace hawk::compiler
