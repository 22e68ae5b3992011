// How tightly each operator binds and how it is written, for the parsers and the deparser.
#pragma once

#include <cstdint>
#include <string_view>

#include "hawk/compiler/ast.hpp"

namespace hawk::compiler {

// Loosest first.
enum class Level : std::uint8_t {
  None,  // of a token that continues no expression
  Assignment,
  Conditional,
  Or,
  And,
  In,
  Match,
  BitOr,
  BitXor,
  BitAnd,
  Equality,
  Relation,
  InputPipe,  // command | getline
  Shift,
  Concat,
  Sum,
  Product,
  Unary,
  Power,
  Step,
  Primary,
};

constexpr Level tighter_than(Level level) {
  return static_cast<Level>(static_cast<std::uint8_t>(level) + 1);
}

// The level of `op` between two operands.
constexpr Level level_of(Operator op) {
  using enum Operator;
  switch (op) {
    case Match:
    case NotMatch: return Level::Match;
    case BitOr: return Level::BitOr;
    case BitXor: return Level::BitXor;
    case BitAnd: return Level::BitAnd;
    case Equal:
    case NotEqual:
    case Identical:
    case NotIdentical: return Level::Equality;
    case Less:
    case LessEqual:
    case Greater:
    case GreaterEqual: return Level::Relation;
    case ShiftLeft:
    case ShiftRight: return Level::Shift;
    case Concat: return Level::Concat;
    case Add:
    case Subtract: return Level::Sum;
    case Multiply:
    case Divide:
    case IntegerDivide:
    case Modulo: return Level::Product;
    case Power: return Level::Power;
    default: return Level::None;
  }
}

// fawk has no bit operators, and one level for all comparisons.
constexpr Level level_in_fawk(Operator op) {
  const Level level = level_of(op);
  if (level == Level::Equality) return Level::Relation;
  return level < Level::Equality ? Level::None : level;
}

// Empty for an operator whose spelling depends on the node that holds it.
constexpr std::string_view spelling_of(Operator op) {
  using enum Operator;
  switch (op) {
    case Add:
    case Plus: return "+";
    case Subtract:
    case Negate: return "-";
    case Multiply: return "*";
    case Divide: return "/";
    case IntegerDivide: return "\\";
    case Modulo: return "%";
    case Power: return "^";
    case BitAnd: return "&";
    case BitOr:
    case Pipe: return "|";
    case BitXor: return "^^";
    case ShiftLeft: return "<<";
    case ShiftRight:
    case Append: return ">>";
    case Concat: return "%%";
    case Less: return "<";
    case LessEqual: return "<=";
    case Greater: return ">";
    case GreaterEqual: return ">=";
    case Equal: return "==";
    case NotEqual: return "!=";
    case Identical: return "===";
    case NotIdentical: return "!==";
    case Match:
    case BitNot: return "~";
    case NotMatch: return "!~";
    case Not: return "!";
    case PreIncrement:
    case PostIncrement: return "++";
    case PreDecrement:
    case PostDecrement: return "--";
    case TwoWayPipe: return "|&";
    default: return "";
  }
}

}  // namespace hawk::compiler
