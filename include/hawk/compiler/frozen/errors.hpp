// Makes an error in a literal an error of the C++ compilation, with our words in its text.
//
// Before C++26 an assertion's text cannot be computed, but compilers show its template arguments.
// They show an array as a string if it is ASCII and ends at its first NUL. Clang cuts a long
// string short, so it gets the message in several.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "hawk/compiler/source.hpp"

namespace hawk::compiler::frozen {

#ifdef __clang__
inline constexpr std::size_t piece_size = 34;
inline constexpr std::size_t most_pieces = 8;
#else
inline constexpr std::size_t piece_size = 255;
inline constexpr std::size_t most_pieces = 1;
#endif

// "line:column: message (hint)", broken after words and cut short if need be.
struct Message {
  constexpr Message() = default;
  constexpr Message(const Diagnostic& error, std::string_view source) {
    std::uint32_t line = 1;
    std::uint32_t column = 1;
    const char* bytes = source.data();
    for (std::uint32_t offset = 0; offset < error.position.offset; ++offset) {
      if (bytes[offset] == '\n') ++line;
      column = bytes[offset] == '\n' ? 1 : column + ((bytes[offset] & 0xC0) == 0x80 ? 0 : 1);
    }
    Text whole = join(line, ":", column, ": ", error.message);
    if (!error.hint.empty()) append(whole, join(" (", error.hint, ")"));

    for (std::string_view rest = view(whole); !rest.empty() && count < most_pieces; ++count) {
      std::string_view piece = rest.substr(0, piece_size);
      if (piece.size() < rest.size() && piece.rfind(' ') != std::string_view::npos) {
        piece = piece.substr(0, piece.rfind(' ') + 1);
      }
      for (std::size_t at = 0; at < piece.size(); ++at) pieces[count][at] = shown(piece[at]);
      rest.remove_prefix(piece.size());
    }
  }

  static constexpr char shown(char byte) {
    if (byte == '\'') return '`';  // g++ would put a backslash before it
    return (byte & 0x80) != 0 ? '?' : byte;
  }

  std::size_t count = 0;  // 0 if there is no error
  char pieces[most_pieces][piece_size + 1] = {};
};

}  // namespace hawk::compiler::frozen

namespace hawk::detail {

// One piece of a Message, for the compiler to show.
template <std::size_t Size>
struct Says {
  constexpr explicit Says(const char* piece) {
    for (std::size_t at = 0; at <= Size; ++at) text[at] = piece[at];
  }

  char text[Size + 1] = {};
};

template <Says... Pieces>
inline constexpr bool no_error = false;

template <Says... Pieces>
constexpr void error_in_literal() {
  static_assert(no_error<Pieces...>, "the AWK program has an error: see what Says holds");
}

}  // namespace hawk::detail
