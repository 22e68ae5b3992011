// The tokens of every dialect, and the words that are always keywords.
//
// A word that POSIX leaves free (switch, func, getbline...) is an ordinary Name here; the parser
// decides from its surroundings and from the program's other names what it means.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "hawk/compiler/ast.hpp"
#include "hawk/compiler/source.hpp"

namespace hawk::compiler {

enum class TokenKind : std::uint8_t {
  EndOfProgram,  // also every token after an error
  Name,          // value: TextId
  ModuleName,    // value: TextId of "module::name"
  Literal,       // literal, value: as in the Node
  Infix,         // op; some also serve as prefixes and redirections
  Assign,        // op
  Step,          // op: PreIncrement or PreDecrement
  Not,
  And,
  Or,
  TwoWayPipe,
  Question,
  Dollar,
  Dot,
  Ellipsis,
  LeftParen,
  LeftBracket,
  ArrayStart,  // @[
  MapStart,    // @{
  At,          // before a column's name or an indirect call

  Newline,
  Colon,
  Comma,
  Semicolon,
  RightParen,
  RightBracket,
  LeftBrace,
  RightBrace,

  Begin,
  Break,
  Continue,
  Delete,
  Do,
  Else,
  End,
  Exit,
  For,
  Function,
  Getline,
  If,
  In,
  Next,
  NextFile,
  Print,
  Printf,
  Return,
  While,
  Abort,
  ArgumentCount,
  ArgumentList,
  Const,
  Global,
  Include,
  IncludeOnce,
  Load,
  Local,
  Namespace,
  Pragma,
  Reset,
};

constexpr bool is_keyword(TokenKind kind) { return kind >= TokenKind::Begin; }

// Whether an expression always ends before this token.
constexpr bool is_closer(TokenKind kind) {
  return kind >= TokenKind::Newline && kind <= TokenKind::RightBrace;
}

struct Token {
  TokenKind kind = TokenKind::EndOfProgram;
  Operator op = Operator::None;
  NodeKind literal = NodeKind::Nil;
  Position position{};
  std::uint32_t end = 0;  // the offset just past it
  std::int64_t value = 0;
};

// The token that a byte is whatever follows it; EndOfProgram for any other byte.
struct SeparatorTable {
  TokenKind kinds[256];
};

inline constexpr SeparatorTable separators = [] {
  using enum TokenKind;
  constexpr std::string_view bytes = "\n()[]{},;?:";
  constexpr TokenKind kinds[] = {Newline,      LeftParen, RightParen, LeftBracket,
                                 RightBracket, LeftBrace, RightBrace, Comma,
                                 Semicolon,    Question,  Colon};
  SeparatorTable table{};
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    table.kinds[static_cast<unsigned char>(bytes[i])] = kinds[i];
  }
  return table;
}();

struct Keyword {
  std::string_view name;
  TokenKind kind;
};

inline constexpr Keyword posix_keywords[] = {
    {"BEGIN", TokenKind::Begin},
    {"END", TokenKind::End},
    {"break", TokenKind::Break},
    {"continue", TokenKind::Continue},
    {"delete", TokenKind::Delete},
    {"do", TokenKind::Do},
    {"else", TokenKind::Else},
    {"exit", TokenKind::Exit},
    {"for", TokenKind::For},
    {"function", TokenKind::Function},
    {"getline", TokenKind::Getline},
    {"if", TokenKind::If},
    {"in", TokenKind::In},
    {"next", TokenKind::Next},
    {"nextfile", TokenKind::NextFile},
    {"print", TokenKind::Print},
    {"printf", TokenKind::Printf},
    {"return", TokenKind::Return},
    {"while", TokenKind::While},
};

inline constexpr Keyword hawk_keywords[] = {
    {"@abort", TokenKind::Abort},
    {"@argc", TokenKind::ArgumentCount},
    {"@argv", TokenKind::ArgumentList},
    {"@const", TokenKind::Const},
    {"@global", TokenKind::Global},
    {"@include", TokenKind::Include},
    {"@include_once", TokenKind::IncludeOnce},
    {"@load", TokenKind::Load},
    {"@local", TokenKind::Local},
    {"@namespace", TokenKind::Namespace},
    {"@pragma", TokenKind::Pragma},
    {"@reset", TokenKind::Reset},
};

inline constexpr Keyword qse_keywords[] = {
    {"abort", TokenKind::Abort},
    {"global", TokenKind::Global},
    {"local", TokenKind::Local},
    {"reset", TokenKind::Reset},
};

inline constexpr Keyword fawk_keywords[] = {
    {"do", TokenKind::Do},           {"else", TokenKind::Else},
    {"for", TokenKind::For},         {"function", TokenKind::Function},
    {"if", TokenKind::If},           {"in", TokenKind::In},
    {"include", TokenKind::Include}, {"return", TokenKind::Return},
    {"while", TokenKind::While},
};

}  // namespace hawk::compiler
