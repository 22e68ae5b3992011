// Turns the bytes of a pattern into characters, resolving awk's escapes.
//
// As in gawk, \ddd and \xHH stand for a byte of the pattern: several can spell one UTF-8
// character, and one that spells an operator is that operator.
#pragma once

#include <cstdint>
#include <memory_resource>
#include <string_view>
#include <vector>

namespace hawk::regex {

struct Token {
  enum class Kind : std::uint8_t {
    Plain,    // May be an operator.
    Escaped,  // Follows a backslash; may be a GNU operator such as \w.
    Literal,
    End,
  };

  char32_t code;
  std::uint32_t offset;
  Kind kind;

  [[nodiscard]] bool is(char plain) const {
    return kind == Kind::Plain && code == static_cast<char32_t>(plain);
  }
};

// The last token, and only that one, is an End. Throws SyntaxError.
std::pmr::vector<Token> tokenize(std::string_view source, bool utf8,
                                 std::pmr::memory_resource* memory);

}  // namespace hawk::regex
