// The statements, declarations and function bodies of the hawk, gawk, posix and qse dialects.
//
// Each statement reads its own terminator. An else-if chain is read in a loop; every other
// statement within a statement counts against the nesting limit.
#pragma once

#include <cstdint>
#include <string_view>
#include <utility>

#include "hawk/compiler/syntax/expression_parser.hpp"

namespace hawk::compiler {

class StatementParser : protected ExpressionParser {
 protected:
  using ExpressionParser::ExpressionParser;
  ~StatementParser() = default;

  // Reads an action from its "{" on.
  constexpr void action(Rule& rule) {
    surroundings_ = {.rule = rule.kind};
    scopes_.open_frame();
    rule.action = block(scopes_.binding_count());
    rule.locals = scopes_.close_frame();
  }

  // Reads a function from its "(" on, and returns its index.
  [[gnu::noinline]] constexpr std::uint32_t function(TextId name, Position position) {
    const std::uint32_t index = scopes_.define_function(name, position);
    const Surroundings outer = std::exchange(surroundings_, {.function = true});
    const bool in_print = std::exchange(in_print_, false);
    const std::uint32_t scope = scopes_.binding_count();
    scopes_.open_frame(name);
    parameters(tree_.functions[index]);
    skip_newlines();
    finish_function(index, block(scope));
    in_print_ = in_print;
    surroundings_ = outer;
    return index;
  }

  // Reads @global or @const at the top level.
  constexpr void global_declarations() {
    const bool constant = token_.kind == TokenKind::Const;
    do {
      const Declaration declared = declared_name(constant);
      if (builder_.failed()) return;
      const std::uint32_t index = scopes_.declare_global(declared);
      const NodeId value = initial_value(declared);
      if (value == no_node) continue;
      const NodeId global = builder_.leaf(NodeKind::Global, declared.position, index);
      tree_.initialisers.push_back(
          builder_.branch(NodeKind::Declare, declared.position, global, value));
    } while (token_.kind == TokenKind::Comma);
    end_statement();
  }

  [[gnu::noinline]] constexpr void include() {
    const bool once = gawk_ || token_.kind == TokenKind::IncludeOnce;
    const SkipRepeat skip_repeat = once ? SkipRepeat::Always : SkipRepeat::IfOnlyFunctions;
    advance();
    if (token_.kind != TokenKind::Literal || token_.literal != NodeKind::String) {
      fail_expecting("a file name in quotes");
      return;
    }
    const Position position = token_.position;
    const TextId name = token_name();
    advance();
    const bool terminated = token_.kind == TokenKind::Semicolon;
    if (!terminated && !options_.traits.newline) fail_expecting("';'");
    if (!builder_.failed()) splice(scopes_.text(name), position, skip_repeat, !terminated);
  }

  constexpr void skip_terminators() {
    while (token_.kind == TokenKind::Newline || token_.kind == TokenKind::Semicolon) advance();
  }

  [[nodiscard]] constexpr bool at_terminator() const {
    using enum TokenKind;
    const TokenKind kind = token_.kind;
    return kind == Semicolon || kind == Newline || kind == RightBrace || kind == EndOfProgram;
  }

 private:
  // What decides which jumps are allowed.
  struct Surroundings {
    RuleKind rule = RuleKind::Main;
    bool function = false;
    bool can_break = false;
    bool can_continue = false;
  };

  constexpr std::uint32_t function_literal(Position position) override {
    descend(depth_);  // its frames take as much stack as two ordinary levels
    const std::uint32_t index = function(scopes_.intern(""), position);
    --depth_;
    return index;
  }

  [[gnu::noinline]] constexpr void finish_function(std::uint32_t index, NodeId body) {
    tree_.functions[index].body = body;
    tree_.functions[index].locals = scopes_.close_frame();
  }

  [[gnu::noinline]] constexpr void parameters(Function& function) {
    expect(TokenKind::LeftParen, "'(' after the function's name");
    skip_newlines();
    for (bool more = token_.kind != TokenKind::RightParen; more; more = accept(TokenKind::Comma)) {
      skip_newlines();
      if (token_.kind == TokenKind::Ellipsis) {
        require_extensions("'...' parameter");
        function.variadic = true;
        advance();
        break;
      }
      const bool by_reference = token_.kind == TokenKind::Infix && token_.op == Operator::BitAnd;
      if (by_reference) advance();
      if (token_.kind != TokenKind::Name) {
        fail_expecting("a parameter name");
        return;
      }
      scopes_.declare_parameter({unqualified_name(), token_.position, false, by_reference});
      ++function.parameter_count;
      advance();
      skip_newlines();
    }
    skip_newlines();
    expect(TokenKind::RightParen, function.variadic ? "')' after '...'" : "',' or ')'");
  }

  // Passes the keyword or comma before a declared name, and stops at the name.
  [[gnu::noinline]] constexpr Declaration declared_name(bool constant) {
    const bool after_comma = token_.kind == TokenKind::Comma;
    advance();
    if (after_comma) skip_newlines();
    if (token_.kind != TokenKind::Name) fail_expecting("a variable name");
    return {token_name(), token_.position, constant};
  }

  // Passes the declared name, and reads its value if it has one.
  constexpr NodeId initial_value(const Declaration& declared) {
    advance();
    if (token_.kind == TokenKind::Assign && token_.op == Operator::None) {
      advance();
      return expression();
    }
    if (declared.constant) {
      fail(declared.position, "the constant '{}' needs a value", scopes_.text(declared.name));
    }
    if (source_.traits().pedantic) scopes_.require_use(declared);
    return no_node;
  }

  [[gnu::noinline]] constexpr void local_declarations(std::uint32_t scope) {
    const bool constant = token_.kind == TokenKind::Const;
    do {
      const Declaration declared = declared_name(constant);
      if (builder_.failed()) return;
      const NodeId local = scopes_.declare_local(declared, scope);
      const NodeId value = initial_value(declared);
      builder_.push(builder_.branch(NodeKind::Declare, declared.position, local, value));
    } while (token_.kind == TokenKind::Comma);
    end_statement();
  }

  // Passes empty statements and splices in included files. Tells whether the block goes on.
  [[gnu::noinline]] constexpr bool reach_statement() {
    for (skip_terminators();
         token_.kind == TokenKind::Include || token_.kind == TokenKind::IncludeOnce;
         skip_terminators()) {
      include();
      if (source_.in_included_file()) source_.note_more_than_functions();
    }
    return token_.kind != TokenKind::RightBrace && token_.kind != TokenKind::EndOfProgram;
  }

  // The block's declarations join the locals bound since `scope`.
  [[gnu::noinline]] constexpr NodeId block(std::uint32_t scope) {
    const Position position = token_.position;
    const std::uint32_t mark = builder_.mark();
    expect(TokenKind::LeftBrace, "'{'");
    while (reach_statement() &&
           (token_.kind == TokenKind::Local || token_.kind == TokenKind::Const)) {
      local_declarations(scope);
    }
    while (reach_statement()) builder_.push(statement());
    scopes_.close_block(scope);
    close_brace(position);
    return builder_.close_list(NodeKind::Block, position, mark);
  }

  [[gnu::noinline]] constexpr void end_statement() {
    if (accept(TokenKind::Semicolon)) return;
    if (!options_.traits.newline) {
      fail_expecting("';'");
    } else if (!at_terminator()) {
      fail_expecting("';' or a new line");
    }
  }

  constexpr NodeId statement() {
    descend(depth_);
    const NodeId node = statement_by_keyword();
    --depth_;
    return node;
  }

  [[gnu::noinline]] constexpr NodeId statement_by_keyword() {
    using enum TokenKind;
    switch (token_.kind) {
      case LeftBrace: return block(scopes_.binding_count());
      case If: return if_chain();
      case While: return while_loop();
      case Do: return do_loop();
      case For: return for_loop();
      case Semicolon: return keyword_statement(NodeKind::Block);
      case Name:
        if (at_word("switch") && start_of_next_token() == '(' && at_extension_word("switch")) {
          return switch_statement();
        }
        break;
      default: break;
    }
    const NodeId node = terminated_statement();
    end_statement();
    return node;
  }

  [[gnu::noinline]] constexpr NodeId terminated_statement() {
    using enum TokenKind;
    switch (token_.kind) {
      case Break:
        if (!surroundings_.can_break) return misplaced("'{}' is not inside a loop or a switch");
        return keyword_statement(NodeKind::Break);
      case Continue:
        if (!surroundings_.can_continue) return misplaced("'{}' is not inside a loop");
        return keyword_statement(NodeKind::Continue);
      case Next:
      case NextFile:
        if (surroundings_.rule == RuleKind::Begin || surroundings_.rule == RuleKind::End) {
          return misplaced("'{}' cannot be used in BEGIN or END");
        }
        if (surroundings_.rule == RuleKind::EndFile) {
          return misplaced("'{}' cannot be used in ENDFILE");
        }
        if (surroundings_.rule == RuleKind::BeginFile && token_.kind == Next) {
          return misplaced("'{}' cannot be used in BEGINFILE");
        }
        return keyword_statement(token_.kind == Next ? NodeKind::Next : NodeKind::NextFile);
      case Return:
        if (posix_ && !surroundings_.function) return misplaced("'{}' is not inside a function");
        return statement_with_value(NodeKind::Return);
      case Exit: return statement_with_value(NodeKind::Exit);
      case Abort: return statement_with_value(NodeKind::Abort);
      case Local:
      case Const: return misplaced("'{}' must come before the first statement of a block");
      case Load:
      case Namespace:
      case Global:
      case Pragma: return misplaced("'{}' is allowed only at the top level");
      case Include:
      case IncludeOnce: return misplaced("'{}' needs braces around it here");
      case Else: return misplaced("'{}' has no 'if' before it");
      default:
        return at_next_output() ? keyword_statement(NodeKind::NextOutput) : simple_statement();
    }
  }

  constexpr NodeId misplaced(const char* message) {
    return fail(token_.position, message, token_text());
  }

  constexpr bool at_next_output() {
    if (!at_word("nextofile") || !options_.traits.nextofile) return false;
    const char next = start_of_next_token();
    return (next == ';' || next == '\n' || next == '}' || next == '\0') &&
           at_extension_word("nextofile");
  }

  constexpr NodeId keyword_statement(NodeKind kind) {
    const NodeId node = builder_.leaf(kind, token_.position);
    advance();
    return node;
  }

  constexpr NodeId statement_with_value(NodeKind kind) {
    const Position position = token_.position;
    advance();
    return builder_.branch(kind, position, at_terminator() ? no_node : expression());
  }

  // One that may also stand in the head of a for loop.
  constexpr NodeId simple_statement() {
    if (token_.kind == TokenKind::Delete || token_.kind == TokenKind::Reset) return removal();
    const Position position = token_.position;
    const bool prints = token_.kind == TokenKind::Print || token_.kind == TokenKind::Printf;
    return builder_.branch(NodeKind::Evaluate, position, prints ? print() : expression());
  }

  [[gnu::noinline]] constexpr NodeId removal() {
    const Position position = token_.position;
    const bool reset = token_.kind == TokenKind::Reset;
    advance();
    const bool parenthesised = accept(TokenKind::LeftParen);
    const NodeId target =
        container(reset ? "a variable to reset" : "an array or an element to delete");
    check_changeable(target);
    if (reset && builder_[target].kind == NodeKind::Element) {
      fail(builder_[target].position, "only a whole variable can be reset", {},
           "remove an element with 'delete'");
    }
    if (parenthesised) expect(TokenKind::RightParen, "')'");
    return builder_.branch(reset ? NodeKind::Reset : NodeKind::Delete, position, target);
  }

  // Passes a keyword and reads the expression in parentheses after it.
  constexpr NodeId condition() {
    advance();
    expect(TokenKind::LeftParen, "'('");
    const NodeId node = expression();
    expect(TokenKind::RightParen, "')'");
    return node;
  }

  constexpr NodeId body() {
    skip_newlines();
    if (token_.kind == TokenKind::RightBrace) return fail_expecting("a statement");
    return statement();
  }

  constexpr NodeId loop_body() {
    const Surroundings outer = surroundings_;
    surroundings_.can_break = surroundings_.can_continue = true;
    const NodeId node = body();
    surroundings_ = outer;
    return node;
  }

  [[gnu::noinline]] constexpr NodeId if_chain() {
    const std::uint32_t mark = builder_.mark();
    do {
      const Position position = token_.position;
      const NodeId test = condition();
      builder_.push_arm(position, test, body());
      skip_newlines();
      if (!accept(TokenKind::Else)) return builder_.close_arms(NodeKind::If, mark, no_node);
      skip_newlines();
    } while (token_.kind == TokenKind::If);
    return builder_.close_arms(NodeKind::If, mark, body());
  }

  [[gnu::noinline]] constexpr NodeId while_loop() {
    const Position position = token_.position;
    const NodeId test = condition();
    return builder_.branch(NodeKind::While, position, test, loop_body());
  }

  [[gnu::noinline]] constexpr NodeId do_loop() {
    const Position position = token_.position;
    advance();
    const NodeId repeated = loop_body();
    skip_terminators();
    if (token_.kind != TokenKind::While) return fail_expecting("'while' to end the 'do' loop");
    const NodeId test = condition();
    accept(TokenKind::Semicolon);  // gawk needs no terminator here
    return builder_.branch(NodeKind::DoWhile, position, test, repeated);
  }

  [[gnu::noinline]] constexpr NodeId for_loop() {
    const Position position = token_.position;
    advance();
    expect(TokenKind::LeftParen, "'('");
    NodeId start = no_node;
    if (token_.kind == TokenKind::Name) {
      // `for (k in a` may still go on as an ordinary loop, so it is read as an expression.
      const Position first = token_.position;
      const NodeId head = expression();
      if (token_.kind == TokenKind::RightParen && builder_[head].kind == NodeKind::In) {
        return for_in_loop(position, builder_[head].a);
      }
      start = builder_.branch(NodeKind::Evaluate, first, head);
    } else if (token_.kind != TokenKind::Semicolon) {
      start = simple_statement();
    }
    expect(TokenKind::Semicolon, "';'");
    skip_newlines();
    const NodeId test = token_.kind == TokenKind::Semicolon ? no_node : expression();
    expect(TokenKind::Semicolon, "';'");
    skip_newlines();
    const NodeId step = token_.kind == TokenKind::RightParen ? no_node : simple_statement();
    expect(TokenKind::RightParen, "')'");
    return builder_.for_loop(position, start, test, step, loop_body());
  }

  // The newest node is the head, read as a membership test.
  constexpr NodeId for_in_loop(Position position, NodeId walked) {
    builder_.reopen_list();
    const NodeId key = builder_.pop();
    if (!is_place(builder_[key].kind)) {
      return fail(builder_[key].position, "a for-in loop needs a variable before 'in'");
    }
    check_changeable(key);
    advance();
    return builder_.branch(NodeKind::ForIn, position, walked, loop_body(), key);
  }

  // Within a switch these two are labels, unless they are plainly being used as variables.
  [[gnu::noinline]] constexpr bool at_label() const {
    if (at_word("default")) return start_of_next_token() == ':';
    if (!at_word("case")) return false;
    const char next = start_of_next_token();
    return next != '=' && next != '[' && next != '(';
  }

  [[gnu::noinline]] constexpr NodeId switch_statement() {
    const Position position = token_.position;
    const NodeId subject = condition();
    skip_newlines();
    const Position opening = token_.position;
    expect(TokenKind::LeftBrace, "'{'");
    const bool could_break = std::exchange(surroundings_.can_break, true);
    const std::uint32_t mark = builder_.mark();
    bool has_default = false;
    while (reach_statement()) {
      if (at_word("default") && std::exchange(has_default, true)) {
        misplaced("this switch already has a '{}'");
      }
      builder_.push(switch_case());
    }
    surroundings_.can_break = could_break;
    close_brace(opening);
    return builder_.close_list(NodeKind::Switch, position, mark, subject);
  }

  constexpr NodeId switch_case() {
    if (!at_label()) return fail_expecting("'case' or 'default'");
    const Position position = token_.position;
    const bool labelled = at_word("case");
    advance();
    const NodeId label = labelled ? case_label() : no_node;
    expect(TokenKind::Colon, "':' after the label");
    const std::uint32_t mark = builder_.mark();
    while (reach_statement() && !at_label()) builder_.push(statement());
    return builder_.branch(NodeKind::Case, position, label,
                           builder_.close_list(NodeKind::Block, position, mark));
  }

  [[gnu::noinline]] constexpr NodeId case_label() {
    const bool negative = token_.op == Operator::Subtract;
    if (token_.kind == TokenKind::Infix && (negative || token_.op == Operator::Add)) {
      advance();
      const bool number =
          token_.kind == TokenKind::Literal &&
          (token_.literal == NodeKind::Integer || token_.literal == NodeKind::Float);
      if (!number) return fail_expecting("a number after the sign");
      if (negative) {
        token_.value = token_.literal == NodeKind::Integer
                           ? -token_.value
                           : scopes_.intern(view(join("-", scopes_.text(token_name()))));
      }
    }
    if (token_.kind == TokenKind::Literal || at_slash()) return literal();
    return fail_expecting("a number, a string or a regular expression after 'case'");
  }

  Surroundings surroundings_;
};

}  // namespace hawk::compiler
