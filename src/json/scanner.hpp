// The two passes over JSON text. Each checks every byte against RFC 8259, UTF-8 included, and
// builds no values: it only notes where they lie.
//
// parse() takes any text, and lists all its values. follow() takes only a text that has the same
// names and punctuation as an earlier one (see shape.hpp), and is several times as fast.
//
// A text is shorter than 4 GiB, and has simd::padding readable bytes after it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "simd/level.hpp"

namespace hawk::json {

inline constexpr std::size_t deepest = 1024;

constexpr bool is_blank(char byte) {
  return byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t';
}

enum class Type : std::uint8_t {
  Missing,
  Unknown,  // to a Shape; an Outline knows
  Number,
  Text,
  EscapedText,
  True,
  False,
  Null,
  Object,
  Array,
};

// Where a value lies in its text, with its quotes or brackets.
struct Token {
  [[nodiscard]] std::uint32_t end() const { return begin + size; }
  [[nodiscard]] bool is_container() const { return type >= Type::Object; }
  [[nodiscard]] std::string_view in(const char* text) const { return {text + begin, size}; }
  [[nodiscard]] std::string_view inside(const char* text) const {
    return {text + begin + 1, size - std::size_t{2}};
  }

  std::uint32_t begin = 0;
  std::uint32_t size = 0;
  Type type = Type::Missing;
};

// Nodes are in the order of the text, so the members of a container come right after it.
struct Node {
  Token name;  // only in an object
  Token value;
  std::uint32_t next = 0;  // the first node that is not part of this one
};

enum class Problem : std::uint8_t {
  None,
  Cut,     // more text might mend it
  NoRoom,  // for the nodes
  NoValue,
  NoName,
  NoColon,
  ObjectGoesOn,
  ArrayGoesOn,
  TextGoesOn,  // for the callers
  BadNumber,
  BadEscape,
  HalfPair,
  Control,
  NotUtf8,
  TooDeep,
};

struct Scan {
  std::uint32_t end = 0;  // of the value, or where the problem is
  Problem problem = Problem::None;
  bool ascii = true;
};

// Bytes that must be just so, and then perhaps a value.
struct Step {
  static constexpr std::size_t longest = 32;
  enum class Then : std::uint8_t { Scalar, Anything, Nothing, End };

  std::array<char, 64> bytes = {};  // as wide as any vector
  std::uint32_t mask = 0;           // a bit for each that counts
  std::uint32_t size = 0;
  std::uint32_t slot = 0;  // where the value is noted
  Then then = Then::Nothing;
};

// Whether a line feed is white space, or is not allowed.
enum class Lines : bool { One, Many };

struct Scanner {
  // The value that the text starts with, after blanks.
  Scan (*parse)(std::string_view text, Lines lines, std::span<Node> nodes);
  // Any problem only means that parse() must decide. `nodes` is scratch.
  Scan (*follow)(std::string_view text, Lines lines, std::span<Node> nodes, const Step* steps,
                 Token* slots);
};

[[nodiscard]] const Scanner& scanner(simd::Level level);

}  // namespace hawk::json
