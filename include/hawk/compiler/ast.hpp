// The syntax tree that every dialect's parser yields.
//
// Nodes live in one vector and refer to each other by index. A node is always added after its
// children, so a pass from first to last sees children first and needs no recursion. Names are
// already resolved, and parentheses leave no trace.
//
// Depth is bounded by the parser's nesting limit, except along two chains, which a walker must
// follow with a loop: the left operands (`a`) of Binary, And and Or, and the `c` of If and
// Conditional.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "hawk/compiler/extensions.hpp"
#include "hawk/compiler/interner.hpp"
#include "hawk/compiler/options.hpp"
#include "hawk/compiler/source.hpp"

namespace hawk::compiler {

using NodeId = std::uint32_t;
inline constexpr NodeId no_node = UINT32_MAX;

// A "place" is a Global, a Local, a Field or an Element. A "container" is a Global, a Local, an
// Element, or ArgumentList (which is only read). A part marked ? may be no_node.
enum class NodeKind : std::uint8_t {
  Nil,
  Bool,            // value: 0 or 1
  Integer,         // value
  Float,           // value: TextId of its decimal digits, converted when linking
  String,          // value: TextId of the bytes, escapes resolved
  Bytes,           // the same for a byte string,
  Char,            // a character
  ByteChar,        // and a byte
  Regex,           // value: TextId of the text between the slashes, escapes unresolved
  TypedRegex,      // the same for @/.../, which is a value and not a match against $0
  Global,          // value: index into Tree::globals
  Local,           // value: index into the locals of the enclosing function or rule
  FunctionValue,   // value: index into Tree::functions
  NativeConstant,  // value: TextId of "module::NAME"; op: Deferred or None
  ArgumentCount,   // @argc
  ArgumentList,    // @argv
  Field,           // $a
  Element,         // container a [list]
  In,              // (list) in container a
  Unary,           // op a
  Binary,          // a op b
  And,             // a && b
  Or,              // a || b
  Concat,          // list, two or more
  Conditional,     // a ? b : c
  Assign,          // place a op= b; op is None for plain assignment
  Step,            // op (PreIncrement...) on place a
  Group,           // (list), two or more, worth the last
  CallFunction,    // Tree::functions[value](list)
  CallNative,      // value: TextId of a built-in, host or module function; list; op: as above
  CallValue,       // a(list), where a holds a function or a function's name
  ArrayLiteral,    // list
  MapLiteral,      // list: key, value, key, value...
  Reference,       // fawk's &a, for a Global, Local or Element
  EnsureMap,       // fawk's a[], for a Global, Local or Element
  Getline,         // into place a?, from b? as op says; value: 1 for getbline
  Print,           // list, to b? as op says; an expression, which a statement wraps
  Printf,          // the same, with at least the format

  Evaluate,  // expression a
  Block,     // list of statements; also the empty statement
  Declare,   // Local or Global a starts as b? (nil without)
  If,        // if (a) b else c?
  While,     // while (a) b
  DoWhile,   // do b while (a)
  For,       // for (statement c?; a?; statement d?) b
  ForIn,     // for (place c in container a) b
  Switch,    // switch (a) list of Case
  Case,      // label a? (none for default), then Block b
  Break,
  Continue,
  Next,
  NextFile,
  NextOutput,  // nextofile
  Exit,        // a?
  Abort,       // a?
  Return,      // a?
  Delete,      // a: an Element, or a whole Global or Local
  Reset,       // a: a Global or Local
};

enum class Operator : std::uint8_t {
  None,
  // Binary, and Assign.
  Add,
  Subtract,
  Multiply,
  Divide,
  IntegerDivide,
  Modulo,
  Power,
  BitAnd,
  BitOr,
  BitXor,
  ShiftLeft,
  ShiftRight,
  // Assign only.
  Concat,
  // Binary only.
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  Equal,
  NotEqual,
  Identical,
  NotIdentical,
  Match,
  NotMatch,
  // Unary.
  Negate,
  Plus,
  Not,
  BitNot,
  // Step.
  PreIncrement,
  PreDecrement,
  PostIncrement,
  PostDecrement,
  // Getline and Print: None is the main input or output.
  File,
  Append,
  Pipe,
  TwoWayPipe,
  // Unary, only as the number of a Field: the column that a names. For a constant name, value is
  // the global that keeps the number until the next header.
  Column,
  // A name whose absence is an error only when it is reached.
  Deferred,
};

struct NodeList {
  std::uint32_t first = 0;  // index into Tree::lists
  std::uint32_t count = 0;
};

struct Node {
  NodeKind kind = NodeKind::Nil;
  Operator op = Operator::None;
  Position position{};  // of the operator, name or keyword that an error should point at
  std::int64_t value = 0;
  NodeId a = no_node;
  NodeId b = no_node;
  NodeId c = no_node;
  NodeId d = no_node;
  NodeList list{};
};

struct Variable {
  TextId name = 0;
  bool declared = false;      // by @global, @local or @const, or as a parameter
  bool constant = false;      // @const
  bool by_reference = false;  // an & parameter
};

struct Function {
  TextId name = 0;  // the empty text for an anonymous function literal
  Position position{};
  std::uint32_t parameter_count = 0;
  bool variadic = false;
  std::vector<Variable> locals{};  // the parameters, then one entry for each declaration
  NodeId body = no_node;           // a Block
};

enum class RuleKind : std::uint8_t { Begin, Main, End, BeginFile, EndFile };

constexpr std::string_view rule_keyword(RuleKind kind) {
  constexpr std::string_view keywords[] = {"BEGIN", "", "END", "BEGINFILE", "ENDFILE"};
  return keywords[static_cast<int>(kind)];
}

struct Rule {
  RuleKind kind = RuleKind::Main;
  Position position{};
  NodeId pattern = no_node;    // optional
  NodeId range_end = no_node;  // optional
  NodeId action = no_node;     // a Block; none means print
  std::vector<Variable> locals{};
};

struct Tree {
  std::vector<SourceFile> files;  // the given sources, then the included ones
  Interner texts;
  std::vector<Node> nodes;
  std::vector<NodeId> lists;

  // Starts with the special variables. One that the dialect hides has the empty name.
  std::vector<Variable> globals;
  std::vector<NodeId> initialisers;  // a Declare for each initialised @global and @const
  std::vector<Function> functions;
  std::vector<Rule> rules;

  Dialect dialect = Dialect::Hawk;
  Traits traits;                    // the options' traits as the global pragmas leave them
  TextId entry = Interner::absent;  // @pragma entry
  Position entry_position;
  std::uint32_t stack_limit = 0;  // @pragma stack_limit; 0 without one
  ExtensionSet extensions;        // @load

  Diagnostic error;  // the first one; after it only `files` is meaningful

  [[nodiscard]] constexpr std::span<const NodeId> items(const Node& node) const {
    return std::span<const NodeId>(lists).subspan(node.list.first, node.list.count);
  }
};

}  // namespace hawk::compiler
