// The tokens of the hawk, gawk, posix and qse dialects.
//
// A slash is always read as division; where an operand must come, the parser has it read again
// as a regex. The end of every file but the last counts as a newline.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "hawk/compiler/syntax/escapes.hpp"
#include "hawk/compiler/syntax/scanner.hpp"
#include "hawk/compiler/syntax/slash_star.hpp"
#include "hawk/compiler/syntax/suggest.hpp"

namespace hawk::compiler {

class Lexer : protected Scanner {
 protected:
  constexpr Lexer(Tree& tree, const Options& options, const Hindsight& hindsight)
      : Scanner(tree, options, hindsight),
        posix_(options.dialect == Dialect::Posix),
        qse_(options.dialect == Dialect::Qse),
        gawk_(options.dialect == Dialect::Gawk),
        prefers_comments_(hindsight.prefers_comments || qse_ || !options.traits.newline) {}
  ~Lexer() = default;

  [[gnu::noinline]] constexpr void advance() final {
    if (file_ended_) {
      file_ended_ = false;
      at_ = source_.leave_file();
    }
    at_ = end_of_blanks(at_);
    token_.position = position_at(at_);
    if (builder_.failed()) {
      set(TokenKind::EndOfProgram);
    } else {
      scan_token();
    }
    token_.end = at_;
  }

  constexpr void skip_newlines() {
    while (token_.kind == TokenKind::Newline) advance();
  }

  // Reports `what`, which starts at the current token, if the dialect is POSIX.
  constexpr void require_extensions(const char* what) {
    if (posix_) fail(token_.position, "POSIX awk has no {}", what);
  }

  // Looking past the current token is done on the text, so it has no effects.
  [[nodiscard]] constexpr char byte_after_token() const { return source_[at_]; }
  [[nodiscard]] constexpr char start_of_next_token() const { return source_[end_of_blanks(at_)]; }
  [[nodiscard]] constexpr std::string_view next_word() const {
    const std::uint32_t start = end_of_blanks(at_);
    return source_.slice(start, source_.end_of_name(start));
  }

  [[nodiscard]] constexpr bool slash_is_on_this_line() const {
    std::uint32_t at = at_;
    while (at < source_.size() && source_[at] != '/' && source_[at] != '\n') ++at;
    return source_[at] == '/';
  }

  // Whether a subscript, an assignment or a step comes next.
  [[nodiscard]] constexpr bool change_follows() const {
    const std::uint32_t next = end_of_blanks(at_);
    const char first = source_[next];
    const char second = source_[next + 1];
    if (first == '[' || first == '=') return first == '[' || second != '=';
    if (first == '+' || first == '-') return second == first || second == '=';
    return second == '=' && (first == '*' || first == '/' || first == '%' || first == '^');
  }

  // Reads the file `name` next, and then goes on from the current token, or just past it.
  constexpr void splice(std::string_view name, Position position, SkipRepeat skip_repeat,
                        bool keep_token) {
    file_ended_ = false;
    at_ = source_.include(name, position, skip_repeat, keep_token ? token_.position.offset : at_);
    advance();
  }

  // Turns the current "/" or "/=" into the regex literal that it starts.
  [[gnu::noinline]] constexpr void rescan_as_regex() {
    const std::uint32_t start = token_.position.offset + 1;
    bool continued = false;
    for (at_ = start; source_[at_] != '/'; ++at_) {
      if (ends_literal_early(at_)) {
        fail_unterminated("regular expression");
        return;
      }
      if (source_[at_] == '\\') {
        const std::uint32_t joined = continuation_size(at_);
        continued |= joined > 0;
        at_ += joined > 0 ? joined - 1 : 1;
      } else if (source_[at_] == '[' && !is_before(at_, unclosed_brackets_end_)) {
        // An unclosed bracket is left for the regex compiler to explain.
        at_ = closing_bracket(at_, continued);
      }
    }
    if (continued) {
      set_text(NodeKind::Regex, view(without_continuations(start, at_)));
    } else {
      set_text(NodeKind::Regex, source_.slice(start, at_));
    }
    token_.end = ++at_;
  }

  // The current name as it is written, whatever the namespace.
  constexpr TextId unqualified_name() {
    return in_namespaces_ ? scopes_.intern_word(token_text()) : token_name();
  }

  bool in_namespaces_ = false;      // an @namespace has been read
  bool took_likely_regex_ = false;  // where a comment could stand
  const bool posix_;
  const bool qse_;
  const bool gawk_;

 private:
  [[nodiscard]] constexpr bool is_before(std::uint32_t offset, Position limit) const {
    return limit.file == source_.file() && offset < limit.offset;
  }

  [[nodiscard]] constexpr bool has_c_comments() const { return !posix_ && !gawk_; }

  // The size of a backslash and the line end after it, or 0 if that is not what `offset` holds.
  [[nodiscard]] constexpr std::uint32_t continuation_size(std::uint32_t offset) const {
    if (source_[offset] != '\\') return 0;
    if (source_[offset + 1] == '\n') return 2;
    return source_[offset + 1] == '\r' && source_[offset + 2] == '\n' ? 3 : 0;
  }

  // Stops at an unclosed comment, for scan_token to report.
  [[nodiscard]] constexpr std::uint32_t end_of_blanks(std::uint32_t from) const {
    for (;;) {
      const char byte = source_.byte_after_spaces(from);
      if (byte > ' ' && byte != '#' && byte != '/' && byte != '\\') return from;  // the usual case
      const std::uint32_t size = size_of_blank(byte, from);
      if (size == 0) return from;
      from += size;
    }
  }

  // Of the comment, continuation or unusual white space that `byte` starts at `from`; else 0.
  [[nodiscard]] constexpr std::uint32_t size_of_blank(char byte, std::uint32_t from) const {
    if (byte == '\n') return options_.traits.newline ? 0 : 1;
    if (byte == '#') return source_.end_of_line(from) - from;
    if (byte == '\\') return continuation_size(from);
    if (byte != '/') return byte == '\r' || byte == '\f' || byte == '\v' ? 1 : 0;
    return source_[from + 1] == '*' && has_c_comments() ? size_of_c_comment(from) : 0;
  }

  // 0 if the "/*" at `slash` is never closed, or opens a regex.
  [[nodiscard, gnu::noinline]] constexpr std::uint32_t size_of_c_comment(
      std::uint32_t slash) const {
    if (is_past_comments(slash)) return 0;
    const SlashStar opening(source_, slash);
    if (opening.is_plainly_regex()) return 0;
    if (!prefers_comments_ && opening.is_likely_regex(token_.kind, open_braces_ > 0)) return 0;
    const std::size_t close = find_in(source_.slice(slash, source_.size()), "*/", 2);
    return close == std::string_view::npos ? 0 : static_cast<std::uint32_t>(close + 2);
  }

  [[nodiscard]] constexpr bool is_past_comments(std::uint32_t offset) const {
    return last_comment_end_.file == source_.file() && offset >= last_comment_end_.offset;
  }

  // Finds the last "*/" of the file, so that not every such regex has the rest searched for one.
  [[gnu::noinline]] constexpr void note_starred_regex() {
    if (last_comment_end_.file != source_.file()) {
      std::uint32_t star = source_.size();
      while (star > 0 && (source_[star] != '*' || source_[star + 1] != '/')) --star;
      last_comment_end_ = position_at(star);
    }
    took_likely_regex_ |= !prefers_comments_ && !is_past_comments(at_);
  }

  constexpr void scan_token() {
    const char first = source_[at_];
    if (is_name_start(first)) return scan_name();
    if (scan_separator(first)) {
      if (first >= '{') open_braces_ += first == '{' ? 1 : -1;
      return;
    }
    if (is_digit(first) || (first == '.' && is_digit(source_[at_ + 1]))) return scan_number();
    if (at_ >= source_.size()) {
      file_ended_ = !source_.in_last_file();
      return set(file_ended_ ? TokenKind::Newline : TokenKind::EndOfProgram);
    }
    ++at_;
    switch (first) {
      case '"': return scan_string(NodeKind::String);
      case '\'': return scan_single_quoted();
      case '@': return scan_at_sign();
      case '$': return set(TokenKind::Dollar);
      case '~': return set(TokenKind::Infix, Operator::Match);
      default: return scan_operator(first);
    }
  }

  constexpr void scan_operator(char first) {
    const char second = source_[at_];
    if (first == '!' && skip('~')) return set(TokenKind::Infix, Operator::NotMatch);
    if (first == '^' && second != '^') return set_arithmetic(Operator::Power);
    if (first == '>' && second == '>' && (posix_ || source_[at_ + 1] != '=')) {
      ++at_;
      return set(TokenKind::Infix, Operator::ShiftRight);
    }
    if (!scan_hawk_operator(first, second)) return scan_common_punctuation(first);
    if (posix_) {
      fail(token_.position, "POSIX awk has no '{}' operator",
           source_.slice(token_.position.offset, at_));
    }
  }

  constexpr bool scan_hawk_operator(char first, char second) {
    Operator op = Operator::None;
    switch (first) {
      case '*': op = Operator::Power; break;
      case '%': op = Operator::Concat; break;
      case '^': op = Operator::BitXor; break;
      case '<': op = Operator::ShiftLeft; break;
      case '>': op = Operator::ShiftRight; break;
      case '\\': scan_backslash(); return true;
      case '/':
        if (second != '*' || !has_c_comments()) return false;
        // What is not a comment may yet be a regex that starts with a star.
        note_starred_regex();
        if (slash_is_on_this_line()) return false;
        fail(token_.position, "unterminated comment", {}, "end it with */");
        return true;
      case '=':
      case '!':
        if (second != '=' || source_[at_ + 1] != '=') return false;
        at_ += 2;
        set(TokenKind::Infix, first == '=' ? Operator::Identical : Operator::NotIdentical);
        return true;
      case '&':
        if (second == '&') return false;
        set_arithmetic(Operator::BitAnd);
        return true;
      case '|':
        if (second != '&' && second != '=') return false;
        skip('&') ? set(TokenKind::TwoWayPipe) : set_arithmetic(Operator::BitOr);
        return true;
      default: return false;
    }
    if (!skip(first)) return false;
    set_arithmetic(op);
    return true;
  }

  constexpr void scan_backslash() {
    if (start_of_next_token() == '\n') {
      fail(token_.position, "a backslash that continues a line must be its last character");
    } else {
      set_arithmetic(Operator::IntegerDivide);
    }
  }

  constexpr void scan_name() {
    const std::uint32_t start = at_;
    const TokenKind previous = token_.kind;
    scan_word();
    const char next = source_[at_];
    if (next == ':' && source_[at_ + 1] == ':' && is_name_start(source_[at_ + 2])) {
      scan_qualified_name(start, previous);
      require_extensions("modules");
    } else if (next == '"' && at_ == start + 1 && source_[start] == 'B' &&
               scopes_.is_free_for_extension(token_name())) {
      ++at_;
      scan_string(NodeKind::Bytes);
    } else if (next == '"' && gawk_ && at_ == start + 1 && source_[start] == '_') {
      ++at_;
      scan_string(NodeKind::String);  // marked for translation
    } else if (in_namespaces_ && token_.kind == TokenKind::Name) {
      qualify(source_.slice(start, at_));
    }
  }

  // `a::b` belongs to a module, unless the program has the namespace a, or defines or assigns a::b.
  [[gnu::noinline]] constexpr void scan_qualified_name(std::uint32_t start, TokenKind previous) {
    const std::uint32_t member = at_ + 2;
    at_ = source_.end_of_name(member);
    const std::string_view prefix = source_.slice(start, member);
    const TextId name = scopes_.intern_word(source_.slice(prefix == "awk::" ? member : start, at_));
    const bool own =
        gawk_ || prefix == "awk::" || scopes_.means_variable(scopes_.intern(prefix)) ||
        scopes_.means_variable(name) || scopes_.means_function(name) ||
        (needs_variable(start, previous) && !is_all_capitals(source_.slice(member, at_)));
    set(own ? scopes_[name].token : TokenKind::ModuleName);
    token_.value = name;
  }

  // Whether the name from `start` on stands where a constant or a call makes no sense.
  [[nodiscard]] constexpr bool needs_variable(std::uint32_t start, TokenKind previous) const {
    if (start_of_next_token() == '(') return false;
    if (next_word() == "in") {
      std::string_view before = source_.slice(0, start);
      while (before.ends_with(' ') || before.ends_with('\t') || before.ends_with('(')) {
        before.remove_suffix(1);
      }
      if (before.ends_with("for")) return true;
    }
    return previous == TokenKind::Getline || previous == TokenKind::Delete ||
           previous == TokenKind::In || change_follows();
  }

  static constexpr bool is_all_capitals(std::string_view word) {
    return word.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ") == std::string_view::npos;
  }

  [[gnu::noinline]] constexpr void qualify(std::string_view word) {
    const std::string_view prefix = source_.name_prefix();
    if (prefix.empty() || is_all_capitals(word) || scopes_.is_local(token_name())) return;
    const TextId qualified = scopes_.intern_word(view(join(prefix, word)));
    const Symbol& symbol = scopes_[token_name()];
    const bool built_in = symbol.builtin != no_index || symbol.host_function;
    if (!built_in || scopes_.means_function(qualified)) token_.value = qualified;
  }

  constexpr void scan_number() {
    if (source_[at_] == '0' && !posix_ && scan_prefixed_integer()) return;
    const std::uint32_t end = end_of_decimal();
    const bool whole = end == end_of_digits(at_, 10);
    if (to_lower(source_[end]) == 'e' && letter_belongs_to_number(end)) {
      scan_float(end);
      ++at_;
    } else if (whole) {
      scan_integer(source_[at_] == '0' && !posix_ && end == end_of_digits(at_, 8) ? 8 : 10);
    } else {
      scan_float(end);
    }
  }

  constexpr bool scan_prefixed_integer() {
    const char letter = to_lower(source_[at_ + 1]);
    if (letter != 'x' && letter != 'b' && letter != 'o') return false;
    unsigned radix = 16;
    if (letter != 'x') radix = letter == 'b' ? 2 : 8;
    const bool has_digits = digit_value(source_[at_ + 2]) < radix;
    if (!has_digits && (letter == 'o' || !letter_belongs_to_number(at_ + 1))) return false;
    if (has_digits && letter != 'x' && starts_own_name(at_ + 1)) return false;
    at_ += 2;
    scan_integer(radix);
    return true;
  }

  // To every other awk, 0b1 and 0o7 are a zero and a name.
  constexpr bool starts_own_name(std::uint32_t letter) {
    if (qse_ || gawk_) return gawk_;
    const std::uint32_t end = source_.end_of_name(letter);
    if (source_[end] == '(' || source_[end] == '[') return true;
    return scopes_.means_variable(scopes_.intern_word(source_.slice(letter, end)));
  }

  // Hawk takes the letter of 0x, 0b and 2.5e though no digit follows; POSIX starts a name there.
  constexpr bool letter_belongs_to_number(std::uint32_t letter) {
    if (qse_) return true;
    std::uint32_t end = source_.end_of_name(letter);
    if (source_[end] == '(' || source_[end] == '[') return false;
    const TextId word = scopes_.intern_word(source_.slice(letter, end));
    // Even an unset name would be the operand here: 5e+n is 5 (e + n).
    if (source_.traits().implicit && is_one_of(source_.byte_after_spaces(end), "+-*/%^")) {
      return false;
    }
    return scopes_[word].token == TokenKind::Name && scopes_[word].builtin == no_index &&
           scopes_.is_free_for_extension(word);
  }

  [[nodiscard]] constexpr bool ends_literal_early(std::uint32_t offset) {
    return offset >= source_.size() || (source_[offset] == '\n' && !source_.traits().multilinestr);
  }

  constexpr void fail_unterminated(const char* what) {
    const bool more_lines = at_ + 1 < source_.size();
    at_ = token_.position.offset;
    fail(token_.position, "unterminated {}", what,
         more_lines ? "to continue it on the next line, end this one with a backslash" : "");
  }

  // The opening quote has been passed.
  constexpr void scan_string(NodeKind kind) {
    const std::uint32_t start = at_;
    bool escaped = false;
    for (char byte = 0; (byte = source_[at_]) != '"'; ++at_) {
      if (byte == '\\') {
        escaped = true;
        at_ += continuation_size(at_) == 3 ? 2 : 1;
      } else if ((byte == '\n' || byte == '\0') && ends_literal_early(at_)) {
        return fail_unterminated("string");
      }
    }
    const std::string_view body = source_.slice(start, at_++);
    if (!escaped) return set_text(kind, body);
    set_text(kind, view(unescape(body, unicode_escapes(kind))));
  }

  constexpr void scan_raw_string(NodeKind kind, char quote) {
    const std::uint32_t start = at_;
    for (; source_[at_] != quote; ++at_) {
      if (quote == '"' ? at_ >= source_.size() : ends_literal_early(at_)) {
        at_ = source_.size();  // a backslash would not help
        return fail_unterminated("string");
      }
    }
    set_text(kind, source_.slice(start, at_++));
  }

  [[nodiscard]] constexpr UnicodeEscapes unicode_escapes(NodeKind kind) const {
    const bool bytes = kind == NodeKind::Bytes || kind == NodeKind::ByteChar;
    return posix_ || gawk_ || bytes ? UnicodeEscapes::Off : UnicodeEscapes::On;
  }

  [[nodiscard]] constexpr std::size_t character_size(NodeKind kind, std::string_view text) const {
    return kind == NodeKind::Char && options_.utf8 ? first_character_size(text) : 1;
  }

  // Reads one character or escape and the closing single quote, if that is what comes next.
  constexpr bool scan_character(NodeKind kind) {
    const std::string_view rest = source_.slice(at_, source_.size());
    if (rest.empty() || rest[0] == '\'' || rest[0] == '\n') return false;
    Text character;
    std::size_t size = character_size(kind, rest);
    if (rest[0] == '\\') {
      size = decode_escape(rest, 0, unicode_escapes(kind), character);
    } else {
      append(character, rest.substr(0, size));
    }
    if (character.empty() || !rest.substr(size).starts_with('\'')) return false;
    at_ += static_cast<std::uint32_t>(size + 1);
    // Where text is bytes, a \u escape can be several characters.
    const bool single = character_size(kind, view(character)) == character.size();
    set_text(single ? kind : NodeKind::String, view(character));
    return true;
  }

  constexpr void scan_single_quoted() {
    if (posix_) return require_extensions("single-quoted strings");
    if (qse_ || !scan_character(NodeKind::Char)) scan_raw_string(NodeKind::String, '\'');
  }

  // The opening quote has been passed.
  constexpr void scan_quoted_character(NodeKind kind, char quote, bool raw) {
    if (raw) {
      scan_raw_string(kind, quote);
    } else if (quote == '"') {
      scan_string(kind);
    } else if (!scan_character(kind)) {
      fail_character_count(kind);
    }
    if (builder_.failed()) return;
    const std::string_view text = scopes_.text(token_name());
    if (text.empty() || character_size(kind, text) != text.size()) fail_character_count(kind);
  }

  constexpr void fail_character_count(NodeKind kind) {
    fail(token_.position, "this literal must hold exactly one {}",
         kind == NodeKind::Char ? "character" : "byte");
  }

  constexpr void scan_at_sign() {
    if (posix_) return require_extensions("'@' words");
    if (skip('[')) return set(TokenKind::ArrayStart);
    if (skip('{')) {
      ++open_braces_;
      return set(TokenKind::MapStart);
    }
    if (qse_ && skip('@')) return set(TokenKind::Infix, Operator::Concat);
    if (source_[at_] == '"' || source_[at_] == '(') return set(TokenKind::At);
    if (source_[at_] == '/') return scan_typed_regex();
    at_ = source_.end_of_name(at_);
    const std::string_view word = source_.slice(token_.position.offset, at_);
    if (word.size() <= 4 && scan_prefixed_string(word.substr(1))) return;
    if (calls_own_variable(word.substr(1))) return scan_indirect_call();
    for (const Keyword& keyword : hawk_keywords) {
      if (keyword.name == word) return set(keyword.kind);
    }
    scan_named_literal(word);
  }

  // To gawk, @reset(x) calls the function that the variable `reset` names.
  constexpr bool calls_own_variable(std::string_view name) {
    if (name.empty()) return false;
    if (source_[at_] == ':') return source_[at_ + 1] == ':';
    if (source_[at_] != '(') return false;
    return gawk_ || scopes_.means_variable(scopes_.intern_word(name));
  }

  constexpr void scan_indirect_call() {
    at_ = token_.position.offset + 1;
    set(TokenKind::At);
  }

  constexpr void scan_typed_regex() {
    ++token_.position.offset;
    rescan_as_regex();
    token_.literal = NodeKind::TypedRegex;
  }

  // The letters stand for raw, bytes and character. Single quotes always hold a character.
  constexpr bool scan_prefixed_string(std::string_view prefix) {
    const char quote = source_[at_];
    if (quote != '"' && quote != '\'') return false;
    Text letters;
    for (const char letter : prefix) letters.push_back(to_lower(letter));
    const std::string_view form = view(letters);
    bool known = form == "br" && quote == '"';
    for (const std::string_view other : {"b", "c", "r", "bc", "rb", "rc", "rbc"}) {
      known |= form == other;
    }
    if (!known) return false;
    ++at_;
    const bool raw = is_one_of('r', form);
    const bool bytes = is_one_of('b', form);
    if (quote == '\'' || form.ends_with('c')) {
      scan_quoted_character(bytes ? NodeKind::ByteChar : NodeKind::Char, quote, raw);
    } else if (raw) {
      scan_raw_string(bytes ? NodeKind::Bytes : NodeKind::String, quote);
    } else {
      scan_string(NodeKind::Bytes);
    }
    return true;
  }

  constexpr void scan_named_literal(std::string_view word) {
    const auto is = [&](std::string_view name) { return word == name; };
    if (is("@nil")) return set_literal(NodeKind::Nil, 0);
    if (is("@true") || is("@false")) return set_literal(NodeKind::Bool, is("@true") ? 1 : 0);
    if (is("@UCH_ON")) return set_literal(NodeKind::Integer, options_.utf8 ? 1 : 0);
    if (is("@BCH_ON")) return set_literal(NodeKind::Integer, options_.utf8 ? 0 : 1);
    if (is("@SCRIPTLINE")) return set_literal(NodeKind::Integer, source_.line_at(at_));
    if (is("@SCRIPTNAME")) {
      return set_text(NodeKind::String, view(tree_.files[source_.file()].name));
    }

    if (word.size() > 1 && source_[at_] == '(') return scan_indirect_call();

    NearestName nearest(word);
    for (const Keyword& keyword : hawk_keywords) nearest.consider(keyword.name);
    for (const char* name : {"@nil", "@true", "@false", "@SCRIPTLINE", "@SCRIPTNAME"}) {
      nearest.consider(name);
    }
    builder_.report(token_.position,
                    join(is("@") ? "unexpected character '" : "unknown word '", word, "'"),
                    nearest.hint());
    set(TokenKind::EndOfProgram);
  }

  // The "]" that ends the bracket expression at `open`, or `open` if there is none.
  constexpr std::uint32_t closing_bracket(std::uint32_t open, bool& continued) {
    std::uint32_t at = open + 1;
    if (source_[at] == '^') ++at;
    if (source_[at] == ']') ++at;
    for (; !ends_literal_early(at); ++at) {
      if (source_[at] == ']') return at;
      if (source_[at] == '\\') {
        const std::uint32_t joined = continuation_size(at);
        continued |= joined > 0;
        at += joined > 0 ? joined - 1 : 1;
      } else if (source_[at] == '[' && source_[at + 1] == ':') {
        const std::uint32_t colon = source_.end_of_name(at + 2);
        if (source_[colon] == ':' && source_[colon + 1] == ']') at = colon + 1;
      }
    }
    unclosed_brackets_end_ = position_at(at);
    return open;
  }

  [[nodiscard]] constexpr Text without_continuations(std::uint32_t from, std::uint32_t to) const {
    Text text;
    while (from < to) {
      if (continuation_size(from) > 0) {
        from += continuation_size(from);
        continue;
      }
      if (source_[from] == '\\') text.push_back(source_[from++]);
      text.push_back(source_[from++]);
    }
    return text;
  }

  const bool prefers_comments_;
  std::int64_t open_braces_ = 0;
  Position last_comment_end_{no_index, 0};
  Position unclosed_brackets_end_{};  // up to here, a search for "]" has failed already
  bool file_ended_ = false;  // the current token is the newline that stands for a file's end
};

}  // namespace hawk::compiler
