// The fawk dialect: a program is a list of function definitions.
//
// Functions, built-ins and variables share one name space, so every name that is not a parameter
// is a Global and every call is a CallValue. Nothing here depends on a later part of the program.
#pragma once

#include <cstdint>

#include "hawk/compiler/syntax/fawk_lexer.hpp"
#include "hawk/compiler/syntax/operators.hpp"

namespace hawk::compiler {

class FawkParser final : FawkLexer {
 public:
  // `tree` holds the sources and nothing else.
  constexpr FawkParser(Tree& tree, const Options& options) : FawkLexer(tree, options, {}) {}

  constexpr void read() {
    advance();
    while (token_.kind != TokenKind::EndOfProgram) function();
  }

 private:
  constexpr void function() {
    expect(TokenKind::Function, "'function'");
    if (token_.kind != TokenKind::Name) {
      fail_expecting("a function name");
      return;
    }
    Function& function = tree_.functions[scopes_.define_function(token_name(), token_.position)];
    scopes_.open_frame();
    advance();
    expect(TokenKind::LeftParen, "'(' after the function's name");
    for (bool more = token_.kind != TokenKind::RightParen; more;) {
      function.variadic = token_.kind == TokenKind::Ellipsis;
      if (!function.variadic && token_.kind != TokenKind::Name) {
        fail_expecting("a parameter name");
        break;
      }
      scopes_.declare_parameter(
          {function.variadic ? scopes_.intern("VARARG") : token_name(), token_.position});
      if (!function.variadic) ++function.parameter_count;
      advance();
      more = !function.variadic && accept(TokenKind::Comma);
    }
    expect(TokenKind::RightParen, function.variadic ? "')' after '...'" : "',' or ')'");
    function.body = block();
    function.locals = scopes_.close_frame();
  }

  [[gnu::noinline]] constexpr NodeId block() {
    const Position position = token_.position;
    const std::uint32_t mark = builder_.mark();
    expect(TokenKind::LeftBrace, "'{'");
    while (token_.kind != TokenKind::RightBrace && token_.kind != TokenKind::EndOfProgram) {
      if (!accept(TokenKind::Semicolon)) builder_.push(statement());
    }
    close_brace(position);
    return builder_.close_list(NodeKind::Block, position, mark);
  }

  constexpr NodeId statement() {
    descend(depth_);
    const NodeId node = statement_by_keyword();
    --depth_;
    return node;
  }

  [[gnu::noinline]] constexpr NodeId statement_by_keyword() {
    const Position position = token_.position;
    NodeId node = no_node;
    switch (token_.kind) {
      case TokenKind::LeftBrace: return block();
      case TokenKind::If: return if_chain();
      case TokenKind::Do: return do_loop();
      case TokenKind::For: return for_loop();
      case TokenKind::While: {
        const NodeId test = condition();
        return builder_.branch(NodeKind::While, position, test, statement());
      }
      case TokenKind::Semicolon: node = builder_.leaf(NodeKind::Block, position); break;
      case TokenKind::Return:
        advance();
        node = builder_.branch(NodeKind::Return, position, expression_before(TokenKind::Semicolon));
        break;
      default: node = builder_.branch(NodeKind::Evaluate, position, expression());
    }
    expect(TokenKind::Semicolon, "';'");
    return node;
  }

  // Passes a keyword and reads the expression in parentheses after it.
  constexpr NodeId condition() {
    advance();
    expect(TokenKind::LeftParen, "'('");
    const NodeId node = expression();
    expect(TokenKind::RightParen, "')'");
    return node;
  }

  constexpr NodeId expression_before(TokenKind closer) {
    return token_.kind == closer ? no_node : expression();
  }

  constexpr NodeId as_statement(NodeId value) {
    return value == no_node ? no_node
                            : builder_.branch(NodeKind::Evaluate, builder_[value].position, value);
  }

  [[gnu::noinline]] constexpr NodeId if_chain() {
    const std::uint32_t mark = builder_.mark();
    do {
      const Position position = token_.position;
      const NodeId test = condition();
      builder_.push_arm(position, test, statement());
      if (!accept(TokenKind::Else)) return builder_.close_arms(NodeKind::If, mark, no_node);
    } while (token_.kind == TokenKind::If);
    return builder_.close_arms(NodeKind::If, mark, statement());
  }

  [[gnu::noinline]] constexpr NodeId do_loop() {
    const Position position = token_.position;
    advance();
    const NodeId body = statement();
    if (token_.kind != TokenKind::While) return fail_expecting("'while' to end the 'do' loop");
    const NodeId test = condition();
    accept(TokenKind::Semicolon);
    return builder_.branch(NodeKind::DoWhile, position, test, body);
  }

  [[gnu::noinline]] constexpr NodeId for_loop() {
    const Position position = token_.position;
    advance();
    expect(TokenKind::LeftParen, "'('");
    const bool named = token_.kind == TokenKind::Name;
    const NodeId head = expression_before(TokenKind::Semicolon);
    if (named && builder_[head].kind == NodeKind::In && token_.kind == TokenKind::RightParen) {
      const NodeId walked = builder_[head].a;
      builder_.reopen_list();
      const NodeId key = builder_.pop();
      if (!is_place(builder_[key].kind)) {
        return fail(builder_[key].position, "a for-in loop needs a variable before 'in'");
      }
      advance();
      return builder_.branch(NodeKind::ForIn, position, walked, statement(), key);
    }
    const NodeId start = as_statement(head);
    expect(TokenKind::Semicolon, "';'");
    const NodeId test = expression_before(TokenKind::Semicolon);
    expect(TokenKind::Semicolon, "';'");
    const NodeId step = as_statement(expression_before(TokenKind::RightParen));
    expect(TokenKind::RightParen, "')'");
    return builder_.for_loop(position, start, test, step, statement());
  }

  // Reads operators of level `loosest` and tighter.
  [[gnu::noinline]] constexpr NodeId expression(Level loosest = Level::Assignment) {
    NodeId left = operand();
    if (token_.kind == TokenKind::Assign && loosest <= Level::Concat && is_bare_place(left)) {
      return binary(NodeKind::Assign, left, Level::Assignment);
    }
    for (Level level{}; (level = infix_level()) >= loosest;) left = infix(left, level);
    return left;
  }

  [[nodiscard]] constexpr bool is_bare_place(NodeId node) const {
    return node != parenthesised_ && is_place(builder_[node].kind);
  }

  [[nodiscard]] constexpr Level infix_level() const {
    switch (token_.kind) {
      case TokenKind::Assign: return Level::Assignment;
      case TokenKind::Question: return Level::Conditional;
      case TokenKind::Or: return Level::Or;
      case TokenKind::And: return Level::And;
      case TokenKind::In: return Level::In;
      case TokenKind::Infix: return level_in_fawk(token_.op);
      default: return Level::None;
    }
  }

  constexpr NodeId infix(NodeId left, Level level) {
    switch (level) {
      case Level::Assignment:
        return fail(token_.position, "the left side of '{}' must be a variable or a member",
                    token_text());
      case Level::Conditional: return conditional(left);
      case Level::Or: return binary(NodeKind::Or, left, Level::And);
      case Level::And: return binary(NodeKind::And, left, Level::In);
      case Level::In: return membership(left);
      case Level::Concat: return concatenation(left);
      default: return binary(NodeKind::Binary, left, tighter_than(level));
    }
  }

  // Passes an operator and reads what follows it.
  constexpr NodeId right_operand(Level loosest) {
    advance();
    descend(pending_operators_);
    const NodeId node = expression(loosest);
    --pending_operators_;
    return node;
  }

  [[gnu::noinline]] constexpr NodeId binary(NodeKind kind, NodeId left, Level right_level) {
    const Position position = token_.position;
    const Operator op = token_.op;
    return builder_.operation(kind, op, position, left, right_operand(right_level));
  }

  [[gnu::noinline]] constexpr NodeId conditional(NodeId condition) {
    const std::uint32_t mark = builder_.mark();
    while (token_.kind == TokenKind::Question) {
      const Position position = token_.position;
      builder_.push_arm(position, condition, right_operand(Level::Assignment));
      if (token_.kind != TokenKind::Colon) fail_expecting("':' to go with '?'");
      condition = right_operand(Level::Or);
    }
    return builder_.close_arms(NodeKind::Conditional, mark, condition);
  }

  [[gnu::noinline]] constexpr NodeId concatenation(NodeId first) {
    const Position position = token_.position;
    const std::uint32_t mark = builder_.mark();
    builder_.push(first);
    while (token_.op == Operator::Concat) builder_.push(right_operand(Level::Sum));
    return builder_.close_list(NodeKind::Concat, position, mark);
  }

  [[gnu::noinline]] constexpr NodeId membership(NodeId key) {
    const Position position = token_.position;
    const std::uint32_t mark = builder_.mark();
    builder_.push(key);
    advance();
    descend(depth_);
    const NodeId searched = variable();
    --depth_;
    return builder_.close_list(NodeKind::In, position, mark, searched);
  }

  constexpr NodeId operand() {
    descend(depth_);
    const NodeId node = primary();
    --depth_;
    return node;
  }

  [[gnu::noinline]] constexpr NodeId primary() {
    const Position position = token_.position;
    const Operator op = token_.op;
    if (token_.kind == TokenKind::Name) return named();
    if (token_.kind == TokenKind::Literal) {
      const NodeId node = builder_.leaf(token_.literal, position, token_.value);
      advance();
      return node;
    }
    if (accept(TokenKind::LeftParen)) {
      const NodeId node = expression();
      expect(TokenKind::RightParen, "')'");
      return parenthesised_ = node;
    }
    if (accept(TokenKind::Step)) return builder_.operation(NodeKind::Step, op, position, place());
    if (accept(TokenKind::Not)) return unary(Operator::Not, position);
    if (op == Operator::BitAnd && accept(TokenKind::Infix)) {
      return builder_.branch(NodeKind::Reference, position, place());
    }
    if ((op == Operator::Add || op == Operator::Subtract) && accept(TokenKind::Infix)) {
      return unary(op == Operator::Add ? Operator::Plus : Operator::Negate, position);
    }
    return fail_expecting("an expression");
  }

  constexpr NodeId unary(Operator op, Position position) {
    return builder_.operation(NodeKind::Unary, op, position, operand());
  }

  [[gnu::noinline]] constexpr NodeId named() {
    const NodeId node = variable();
    if (token_.kind == TokenKind::Step && is_place(builder_[node].kind)) {
      const Position position = token_.position;
      const bool up = token_.op == Operator::PreIncrement;
      advance();
      return builder_.operation(
          NodeKind::Step, up ? Operator::PostIncrement : Operator::PostDecrement, position, node);
    }
    if (!accept(TokenKind::LeftParen)) return node;
    const std::uint32_t mark = builder_.mark();
    if (token_.kind != TokenKind::RightParen) expression_list();
    expect(TokenKind::RightParen, "',' or ')' after the argument");
    return builder_.close_list(NodeKind::CallValue, builder_[node].position, mark, node);
  }

  constexpr void expression_list() {
    do {
      builder_.push(expression());
    } while (accept(TokenKind::Comma));
  }

  constexpr NodeId place() {
    const NodeId node = variable();
    if (builder_[node].kind != NodeKind::EnsureMap) return node;
    return fail(builder_[node].position, "a variable or a member is needed here, without '[]'");
  }

  [[gnu::noinline]] constexpr NodeId variable() {
    if (token_.kind != TokenKind::Name) return fail_expecting("a variable");
    const Position position = token_.position;
    NodeId node = scopes_.variable(token_name(), position, true);
    advance();
    // Only a final [] counts, since indexing makes an array anyway.
    bool ensure_map = false;
    while (token_.kind == TokenKind::Dot || token_.kind == TokenKind::LeftBracket) {
      const std::uint32_t mark = builder_.mark();
      if (accept(TokenKind::Dot)) {
        builder_.push(member_key());
      } else {
        advance();
        if (token_.kind != TokenKind::RightBracket) expression_list();
        expect(TokenKind::RightBracket, "']'");
      }
      ensure_map = builder_.count_since(mark) == 0;
      if (!ensure_map) node = builder_.close_list(NodeKind::Element, position, mark, node);
    }
    return ensure_map ? builder_.branch(NodeKind::EnsureMap, position, node) : node;
  }

  constexpr NodeId member_key() {
    const bool quoted = token_.kind == TokenKind::Literal &&
                        (token_.literal == NodeKind::String || token_.literal == NodeKind::Nil);
    if (!quoted && token_.kind != TokenKind::Name) {
      return fail_expecting("a name or a string after '.'");
    }
    const NodeId key =
        builder_.leaf(quoted ? token_.literal : NodeKind::String, token_.position, token_.value);
    advance();
    return key;
  }

  NodeId parenthesised_ = no_node;  // the latest expression that stood in parentheses
  std::uint32_t depth_ = 0;         // of operands and statements within each other
  std::uint32_t pending_operators_ = 0;
};

}  // namespace hawk::compiler
