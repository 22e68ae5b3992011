// Turns the bytes of a pattern into characters, resolving awk's escapes.
//
// As in gawk, \ddd and \xHH stand for a byte of the pattern: several can spell one UTF-8
// character, and one that spells an operator is that operator.
#pragma once

#include <cstdint>
#include <memory_resource>
#include <optional>
#include <string_view>
#include <vector>

namespace hawk::regex {

struct Options;

struct Token {
  enum class Kind : std::uint8_t {
    Plain,    // May be an operator.
    Escaped,  // Follows a backslash; may be a GNU operator such as \w.
    Literal,
    PlainGroup,  // Opens a group that captures nothing.
    IgnoreCase,  // For the rest of its group.
    End,
  };

  char32_t code;
  std::uint32_t offset;
  Kind kind;

  [[nodiscard]] bool is(char plain) const {
    return kind == Kind::Plain && code == static_cast<char32_t>(plain);
  }
};

// Consumes up to `max_digits` digits.
std::optional<std::uint32_t> take_number(std::string_view& rest, int base, std::size_t max_digits);

// Replaces the tokens that hold the bytes of a character by one that holds its code.
void join_utf8(std::pmr::vector<Token>& tokens);

// The last token, and only that one, is an End. Throws SyntaxError.
std::pmr::vector<Token> tokenize(std::string_view source, const Options& options,
                                 std::pmr::memory_resource* memory);

}  // namespace hawk::regex
