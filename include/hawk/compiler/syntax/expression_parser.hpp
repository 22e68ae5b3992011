// The expressions of the hawk, gawk, posix and qse dialects, by precedence climbing.
//
// Operators that group to the left, and ?: chains, are read in a loop; everything else recurses
// and counts against the nesting limit. Where the grammar of POSIX is ambiguous, the reading is
// gawk's.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "hawk/compiler/syntax/lexer.hpp"
#include "hawk/compiler/syntax/operators.hpp"

namespace hawk::compiler {

class ExpressionParser : protected Lexer {
 protected:
  using Lexer::Lexer;
  ~ExpressionParser() = default;

  // Reads from the "(" of an anonymous function on, and returns the index of the function.
  constexpr virtual std::uint32_t function_literal(Position position) = 0;

  // Reads operators of level `loosest` and tighter.
  [[gnu::noinline]] constexpr NodeId expression(Level loosest = Level::Assignment) {
    NodeId left = operand();
    // As in gawk, `a && b = c` assigns to b, while `a + b = c` is an error.
    if (token_.kind == TokenKind::Assign && loosest <= Level::InputPipe && is_bare_place(left)) {
      return assignment(left);
    }
    for (Level level{}; (level = infix_level(loosest)) >= loosest;) left = infix(left, level);
    return left;
  }

  // An expression within brackets of any kind, where ">" compares again.
  constexpr NodeId enclosed_expression() {
    const bool in_print = std::exchange(in_print_, false);
    const NodeId node = expression();
    in_print_ = in_print;
    return node;
  }

  [[gnu::noinline]] constexpr NodeId print() {
    const Position position = token_.position;
    const NodeKind kind = token_.kind == TokenKind::Print ? NodeKind::Print : NodeKind::Printf;
    advance();
    const bool in_print = std::exchange(in_print_, true);
    const std::uint32_t mark = builder_.mark();
    if (!ends_print_list()) print_list();
    if (kind == NodeKind::Printf && builder_.count_since(mark) == 0) {
      fail(position, "printf needs a format");
    }
    const Operator redirection = output_redirection();
    NodeId target = no_node;
    if (redirection != Operator::None) {
      if (redirection == Operator::TwoWayPipe) require_two_way_pipes();
      advance();
      target = expression(Level::Concat);
      if (token_.kind == TokenKind::Question) {
        fail(token_.position, "unexpected '?' after a redirection", {},
             "in print, '>' redirects; put a comparison or a conditional target in parentheses");
      }
    }
    in_print_ = in_print;
    const NodeId node = builder_.close_list(kind, position, mark, no_node, target);
    builder_[node].op = redirection;
    return node;
  }

  // A variable with any subscripts, or @argv.
  [[gnu::noinline]] constexpr NodeId container(const char* expected) {
    if (token_.kind == TokenKind::ArgumentList) {
      return subscripts(token_leaf(NodeKind::ArgumentList));
    }
    if (token_.kind != TokenKind::Name) return fail_expecting(expected);
    return subscripts(variable());
  }

  [[gnu::noinline]] constexpr void check_changeable(NodeId place) {
    NodeId root = place;
    while (builder_[root].kind == NodeKind::Element) root = builder_[root].a;
    if (builder_[root].kind == NodeKind::ArgumentList) {
      fail(builder_[root].position, "cannot change @argv");
    }
    scopes_.check_not_constant(root);
  }

  [[nodiscard]] constexpr bool at_word(std::string_view word) const {
    return token_.kind == TokenKind::Name && source_[token_.position.offset] == word[0] &&
           token_text() == word;
  }

  // Whether the current token is `word`, and the program has no use of its own for that name.
  constexpr bool at_extension_word(std::string_view word) {
    return at_word(word) && scopes_.is_free_for_extension(token_name());
  }

  [[nodiscard]] constexpr bool at_slash() const {
    return token_.op == Operator::Divide;  // of "/" and of "/="
  }

  [[gnu::noinline]] constexpr NodeId literal() {
    if (at_slash()) rescan_as_regex();
    return token_leaf(token_.literal, token_.value);
  }

  [[nodiscard]] constexpr const std::vector<NodeId>& calls_by_name() const { return calls_; }

  // Points the early uses at their functions. A name that has got none was a variable after all.
  constexpr void settle_early_functions() {
    for (const EarlyUse& use : early_uses_) {
      const std::uint32_t function = scopes_[use.name].function;
      if (function != no_index) {
        if (use.value != no_node) builder_[use.value].value = function;
      } else if (use.could_be_variable || !builder_.failed()) {
        scopes_.note_variable(use.name);
      }
    }
  }

  std::uint32_t depth_ = 0;  // of operands and statements within each other
  bool in_print_ = false;    // among the arguments of print, outside any brackets

 private:
  // A name that is taken for a function before any definition, only because it has been called.
  struct EarlyUse {
    TextId name;
    NodeId value;            // its FunctionValue, unless it is called again
    bool could_be_variable;  // without a declaration
  };

  constexpr NodeId token_leaf(NodeKind kind, std::int64_t value = 0) {
    const NodeId node = builder_.leaf(kind, token_.position, value);
    advance();
    return node;
  }

  [[nodiscard]] constexpr bool is_bare_place(NodeId node) const {
    return node != parenthesised_ && is_place(builder_[node].kind);
  }

  // The level at which the current token continues an expression.
  [[gnu::noinline]] constexpr Level infix_level(Level loosest) {
    if (is_closer(token_.kind)) return Level::None;
    using enum TokenKind;
    if (in_print_ && output_redirection() != Operator::None) return Level::None;
    switch (token_.kind) {
      case Infix:
        return token_.op == Operator::BitOr && getline_follows() ? Level::InputPipe
                                                                 : level_of(token_.op);
      case Or: return or_can_pipe() && getline_follows() ? Level::InputPipe : Level::Or;
      case TwoWayPipe: return Level::InputPipe;
      case And: return Level::And;
      case In: return Level::In;
      case Question: return Level::Conditional;
      case Assign:
        // Where "/=" cannot assign, it starts a regex.
        if (at_slash() && loosest <= Level::Concat) return Level::Concat;
        return Level::Assignment;
      default: return starts_adjacent_operand() ? Level::Concat : Level::None;
    }
  }

  [[nodiscard]] constexpr bool starts_adjacent_operand() const {
    using enum TokenKind;
    switch (token_.kind) {
      case Name:
      case ModuleName:
      case Literal:
      case Dollar:
      case At:
      case LeftParen:
      case Not:
      case Step:
      case Getline:
      case ArgumentCount:
      case ArgumentList:
      case ArrayStart:
      case MapStart: return true;
      case Assign: return at_slash();
      default: return false;
    }
  }

  constexpr NodeId infix(NodeId left, Level level) {
    switch (level) {
      case Level::Assignment: return fail_not_assignable(left);
      case Level::Conditional: return conditional(left);
      case Level::In: return membership_of(left);
      case Level::InputPipe: return piped_getline(left);
      case Level::Concat: return concatenation(left);
      default: return binary(left, level);
    }
  }

  // Right operands are counted apart, so that `1 + (1 + (...))` is one level for each "(".
  constexpr NodeId right_operand(Level loosest) {
    descend(pending_operators_);
    const NodeId node = expression(loosest);
    --pending_operators_;
    return node;
  }

  constexpr NodeId binary(NodeId left, Level level) {
    const Position position = token_.position;
    const Operator op = token_.op;
    if (level == Level::BitOr || level == Level::Shift) require_extensions("bit operators");
    advance();
    NodeKind kind = NodeKind::Binary;
    if (level <= Level::And) {
      kind = level == Level::And ? NodeKind::And : NodeKind::Or;
      skip_newlines();
    }
    NodeId right = right_operand(level == Level::Power ? Level::Power : tighter_than(level));
    if (level == Level::Match && right == parenthesised_) right = not_as_regex(right);
    return builder_.operation(kind, op, position, left, right);
  }

  // In parentheses /x/ means $0 ~ /x/, even where it would otherwise stand for itself.
  [[gnu::noinline]] constexpr NodeId not_as_regex(NodeId node) {
    if (builder_[node].kind != NodeKind::Regex) return node;
    const Position position = builder_[node].position;
    const NodeId record = builder_.operation(NodeKind::Field, Operator::None, position,
                                             builder_.leaf(NodeKind::Integer, position));
    return builder_.operation(NodeKind::Binary, Operator::Match, position, record, node);
  }

  [[gnu::noinline]] constexpr NodeId assignment(NodeId place) {
    const Position position = token_.position;
    const Operator op = token_.op;
    check_changeable(place);
    advance();
    const NodeId value = right_operand(Level::Assignment);
    return builder_.operation(NodeKind::Assign, op, position, place, value);
  }

  [[gnu::noinline, gnu::cold]] constexpr NodeId fail_not_assignable(NodeId target) {
    if (builder_[target].kind == NodeKind::ArgumentList) check_changeable(target);
    return fail(token_.position, "the left side of '{}' must be a variable, an element or a field",
                token_text(), token_.op == Operator::None ? "to compare, write '=='" : "");
  }

  [[gnu::noinline]] constexpr NodeId conditional(NodeId condition) {
    const std::uint32_t mark = builder_.mark();
    descend(pending_operators_);
    while (token_.kind == TokenKind::Question) {
      const Position position = token_.position;
      advance();
      skip_newlines();
      builder_.push_arm(position, condition, enclosed_expression());
      expect(TokenKind::Colon, "':' to go with '?'");
      skip_newlines();
      condition = expression(Level::Or);
    }
    --pending_operators_;
    return builder_.close_arms(NodeKind::Conditional, mark, condition);
  }

  [[gnu::noinline]] constexpr NodeId concatenation(NodeId first) {
    const Position position = token_.position;
    const std::uint32_t mark = builder_.mark();
    builder_.push(first);
    for (;;) {
      if (token_.kind == TokenKind::Infix && token_.op == Operator::Concat) {
        advance();
      } else if (!starts_adjacent_operand()) {
        return builder_.close_list(NodeKind::Concat, position, mark);
      } else if (!options_.traits.blankconcat) {
        fail_expecting("an operator", "with blankconcat off, only %% concatenates");
      } else if (at_slash() && !slash_is_on_this_line()) {
        fail_not_assignable(first);
      }
      builder_.push(right_operand(Level::Sum));
    }
  }

  [[gnu::noinline]] constexpr NodeId membership_of(NodeId key) {
    const std::uint32_t mark = builder_.mark();
    builder_.push(key);
    return membership(mark);
  }

  // The keys have been pushed since `mark`.
  constexpr NodeId membership(std::uint32_t mark) {
    const Position position = token_.position;
    advance();
    descend(depth_);
    const NodeId searched = container("an array after 'in'");
    --depth_;
    return builder_.close_list(NodeKind::In, position, mark, searched);
  }

  // A primary with its prefix and postfix operators.
  constexpr NodeId operand() {
    const NodeId node = nested_primary();
    return token_.kind == TokenKind::Step ? postfix_step(node) : node;
  }

  constexpr NodeId nested_primary() {
    descend(depth_);
    const NodeId node = primary();
    --depth_;
    return node;
  }

  // After anything but a place, "++" starts the next operand of a concatenation.
  [[gnu::noinline]] constexpr NodeId postfix_step(NodeId place) {
    if (!is_bare_place(place)) return place;
    check_changeable(place);
    const Operator op =
        token_.op == Operator::PreIncrement ? Operator::PostIncrement : Operator::PostDecrement;
    const NodeId node = builder_.operation(NodeKind::Step, op, token_.position, place);
    advance();
    return node;
  }

  [[gnu::noinline]] constexpr NodeId primary() {
    using enum TokenKind;
    switch (token_.kind) {
      case Literal: return literal();
      case Name: return named();
      case ModuleName: return module_member();
      case Dollar: return field();
      case At: return column_or_indirect_call();
      case LeftParen: return parenthesised();
      case Step: return prefix_step();
      case Not: return unary(Operator::Not);
      case Getline: return getline(Operator::None, no_node);
      case ArgumentCount: return token_leaf(NodeKind::ArgumentCount);
      case ArgumentList: return container("");
      case ArrayStart:
      case MapStart: return container_literal();
      case Function: return start_of_next_token() == '(' ? anonymous_function() : no_operand();
      case Print:
      case Printf: return posix_ ? no_operand() : print();
      case Assign:
      case Infix: return operand_from_operator();
      default: return no_operand();
    }
  }

  constexpr NodeId no_operand() { return fail_expecting("an expression"); }

  constexpr NodeId operand_from_operator() {
    if (at_slash()) return literal();
    if (token_.kind == TokenKind::Assign) return no_operand();
    switch (token_.op) {
      case Operator::Subtract: return unary(Operator::Negate);
      case Operator::Add: return unary(Operator::Plus);
      case Operator::Match: return posix_ ? no_operand() : unary(Operator::BitNot);
      case Operator::NotMatch:
        if (posix_) return no_operand();
        --at_;  // "!~x" is two prefixes, so the "~" is read again
        return unary(Operator::Not);
      default: return no_operand();
    }
  }

  [[gnu::noinline]] constexpr NodeId unary(Operator op) {
    const Position position = token_.position;
    advance();
    const NodeId value = expression(Level::Power);
    return builder_.operation(NodeKind::Unary, op, position, value);
  }

  [[gnu::noinline]] constexpr NodeId prefix_step() {
    const Position position = token_.position;
    const Operator op = token_.op;
    advance();
    const bool named_place = token_.kind == TokenKind::Name || token_.kind == TokenKind::Dollar ||
                             token_.kind == TokenKind::ArgumentList || token_.kind == TokenKind::At;
    const NodeId place = named_place ? nested_primary() : no_node;
    if (place == no_node || !is_place(builder_[place].kind)) {
      return fail(position, "'{}' needs a variable, an element or a field",
                  op == Operator::PreIncrement ? "++" : "--");
    }
    check_changeable(place);
    return builder_.operation(NodeKind::Step, op, position, place);
  }

  // `$i++` steps the field, but in `$$i++` the step belongs to the inner one.
  [[gnu::noinline]] constexpr NodeId field() {
    const Position position = token_.position;
    advance();
    const NodeId number = token_.kind == TokenKind::Dollar ? operand() : nested_primary();
    return builder_.operation(NodeKind::Field, Operator::None, position, number);
  }

  [[gnu::noinline]] constexpr NodeId column_or_indirect_call() {
    const Position position = token_.position;
    advance();
    if (token_.kind == TokenKind::Name || token_.kind == TokenKind::ModuleName) {
      const std::uint32_t mark = builder_.mark();
      builder_.push(variable());
      if (token_.kind != TokenKind::LeftParen) fail_expecting("'(' in this indirect call");
      arguments();
      const NodeId call = builder_.close_list(NodeKind::CallNative, position, mark);
      return finish_call(call, scopes_.intern("hawk::call"), false);
    }
    const NodeId name = nested_primary();
    const NodeId number = builder_.operation(NodeKind::Unary, Operator::Column, position, name);
    if (builder_[name].kind == NodeKind::String) {
      builder_[number].value = scopes_.column_global(static_cast<TextId>(builder_[name].value));
    }
    return builder_.operation(NodeKind::Field, Operator::None, position, number);
  }

  [[gnu::noinline]] constexpr NodeId parenthesised() {
    const Position position = token_.position;
    const bool may_be_print_list = std::exchange(at_print_list_, false);
    const std::uint32_t mark = builder_.mark();
    advance();
    expression_list();
    expect(TokenKind::RightParen, "')'");
    if (builder_.count_since(mark) == 1) return parenthesised_ = builder_.pop();
    if (token_.kind == TokenKind::In) return membership(mark);
    if (posix_ && !(may_be_print_list && ends_print_list())) {
      fail_expecting("'in' after a list in parentheses");
    }
    return builder_.close_list(NodeKind::Group, position, mark);
  }

  // Pushes one or more expressions.
  constexpr void expression_list() {
    do {
      const NodeId item = enclosed_expression();
      builder_.push(item == parenthesised_ ? not_as_regex(item) : item);
    } while (accept_comma());
  }

  constexpr bool accept_comma() {
    if (!accept(TokenKind::Comma)) return false;
    skip_newlines();
    return true;
  }

  [[gnu::noinline]] constexpr NodeId container_literal() {
    const Position position = token_.position;
    const bool map = token_.kind == TokenKind::MapStart;
    const TokenKind closer = map ? TokenKind::RightBrace : TokenKind::RightBracket;
    const std::uint32_t mark = builder_.mark();
    advance();
    skip_newlines();
    for (bool more = token_.kind != closer; more; more = accept_comma()) {
      builder_.push(enclosed_expression());
      if (!map) continue;
      expect(TokenKind::Colon, "':' after the key");
      skip_newlines();
      builder_.push(enclosed_expression());
    }
    skip_newlines();
    expect(closer, map ? "',' or '}'" : "',' or ']'");
    return builder_.close_list(map ? NodeKind::MapLiteral : NodeKind::ArrayLiteral, position, mark);
  }

  [[gnu::noinline]] constexpr NodeId anonymous_function() {
    const Position position = token_.position;
    require_extensions("function values");
    advance();
    return builder_.leaf(NodeKind::FunctionValue, position, function_literal(position));
  }

  // What a name that starts an operand turns out to be.
  enum class NameUse : std::uint8_t { Variable, Call, CallOfVariable, Value, Getbline, Literal };

  [[gnu::noinline]] constexpr NameUse use_of_name() {
    const TextId name = token_name();
    if (scopes_.is_reserved(name)) return NameUse::Call;
    const char next = start_of_next_token();
    if (next == '(') {
      if (at_extension_word("func")) return NameUse::Literal;
      const Symbol& symbol = scopes_[name];
      if (byte_after_token() == '(') {
        const bool of_variable =
            !posix_ && scopes_.means_variable(name) && !scopes_.means_function(name);
        return of_variable ? NameUse::CallOfVariable : NameUse::Call;
      }
      const bool built_in =
          symbol.builtin != no_index && (!gawk_ || builtin_names[symbol.builtin].in_gawk);
      const bool callable = symbol.function != no_index || built_in || symbol.host_function ||
                            (!source_.traits().implicit && symbol.global == no_index);
      if (callable && !scopes_.means_variable(name)) return NameUse::Call;
      if (awaits_definition(name)) {
        note_early_use(name, no_node);
        return NameUse::Call;
      }
    } else if ((next == '$' || is_name_start(next)) && options_.traits.rio && at_word("getbline") &&
               next_word() != "in" && at_extension_word("getbline")) {
      return NameUse::Getbline;
    }
    const bool function = scopes_[name].function != no_index && !scopes_.is_local(name);
    if (function) return posix_ ? NameUse::Variable : NameUse::Value;
    return awaits_definition(name) ? NameUse::Value : NameUse::Variable;
  }

  constexpr bool awaits_definition(TextId name) {
    const Symbol& symbol = scopes_[name];
    return symbol.called && symbol.function == no_index && !posix_ && !change_follows() &&
           !scopes_.means_variable(name);
  }

  constexpr void note_early_use(TextId name, NodeId value) {
    early_uses_.push_back({name, value, source_.traits().implicit});
  }

  constexpr NodeId named() {
    switch (use_of_name()) {
      case NameUse::Variable: return variable_or_element();
      case NameUse::Call: return call_by_name();
      case NameUse::CallOfVariable: return call_of(variable());
      case NameUse::Value: return function_value();
      case NameUse::Getbline: return getline(Operator::None, no_node);
      default: return anonymous_function();
    }
  }

  [[gnu::noinline]] constexpr NodeId variable() {
    const TextId name = token_name();
    if (scopes_.is_reserved(name)) {
      return fail(token_.position, "'{}' is a built-in function, not a variable", token_text());
    }
    if (scopes_[name].function != no_index && !scopes_.is_local(name)) {
      return fail_function_as_variable(token_.position, name);
    }
    const NodeId node = scopes_.variable(name, token_.position, source_.traits().implicit);
    advance();
    return node;
  }

  constexpr NodeId fail_function_as_variable(Position position, TextId name) {
    return fail(position, "'{}' is a function, not a variable", scopes_.text(name));
  }

  [[gnu::noinline]] constexpr NodeId function_value() {
    const Position position = token_.position;
    const TextId name = token_name();
    const NodeId node = token_leaf(NodeKind::FunctionValue, scopes_[name].function);
    if (scopes_[name].function == no_index) note_early_use(name, node);
    if (token_.kind == TokenKind::Assign || token_.kind == TokenKind::Step ||
        token_.kind == TokenKind::LeftBracket || token_.kind == TokenKind::Dot) {
      return fail_function_as_variable(position, name);
    }
    return node;
  }

  [[gnu::noinline]] constexpr NodeId variable_or_element() {
    const NodeId whole = variable();
    if (token_.kind != TokenKind::LeftBracket && token_.kind != TokenKind::Dot) return whole;
    const NodeId node = subscripts(whole);
    // POSIX has m[k](x) concatenate, and no say about m.f(x).
    const bool called = token_.kind == TokenKind::LeftParen &&
                        (source_.traits().xcall || ends_in_member_) &&
                        token_.position.offset == end_of_subscript_;
    return called ? call_of(node) : node;
  }

  constexpr NodeId subscripts(NodeId node) {
    for (bool first = true; token_.kind == TokenKind::LeftBracket || token_.kind == TokenKind::Dot;
         first = false) {
      const bool member = token_.kind == TokenKind::Dot;
      if (member || !first) require_extensions(member ? "'.' operator" : "arrays of arrays");
      const Position position = builder_[node].position;
      const std::uint32_t mark = builder_.mark();
      advance();
      if (member) {
        const TextId key = token_.kind == TokenKind::Name ? unqualified_name() : 0;
        builder_.push(builder_.leaf(NodeKind::String, token_.position, key));
      } else {
        expression_list();
      }
      end_of_subscript_ = token_.end;
      ends_in_member_ = member;
      expect(member ? TokenKind::Name : TokenKind::RightBracket,
             member ? "a name after '.'" : "']'");
      node = builder_.close_list(NodeKind::Element, position, mark, node);
    }
    return node;
  }

  // Reads "(" to ")" and pushes what is between them.
  constexpr void arguments() {
    advance();
    if (token_.kind != TokenKind::RightParen) expression_list();
    expect(TokenKind::RightParen, "',' or ')' after the argument");
  }

  [[gnu::noinline]] constexpr NodeId call_of(NodeId callee) {
    const std::uint32_t mark = builder_.mark();
    arguments();
    return builder_.close_list(NodeKind::CallValue, builder_[callee].position, mark, callee);
  }

  [[gnu::noinline]] constexpr NodeId call_by_name() {
    const Position position = token_.position;
    const TextId name = token_name();
    // As in gawk, a call of an undefined function is harmless until it is reached.
    const bool deferred = token_.kind == TokenKind::ModuleName ? source_.traits().defermodsym
                                                               : source_.traits().implicit;
    if (start_of_next_token() != '(' && !at_word("length")) return variable();
    scopes_.note_call(name);
    const std::uint32_t mark = builder_.mark();
    advance();
    if (token_.kind == TokenKind::LeftParen) arguments();
    return finish_call(builder_.close_list(NodeKind::CallNative, position, mark), name, deferred);
  }

  [[gnu::noinline]] constexpr NodeId finish_call(NodeId call, TextId name, bool deferred) {
    builder_[call].value = name;
    if (deferred) builder_[call].op = Operator::Deferred;
    calls_.push_back(call);
    return call;
  }

  [[gnu::noinline]] constexpr NodeId module_member() {
    if (start_of_next_token() == '(') return call_by_name();
    const bool deferred = source_.traits().defermodsym;
    const NodeId node = token_leaf(NodeKind::NativeConstant, token_.value);
    if (deferred) builder_[node].op = Operator::Deferred;
    return node;
  }

  [[nodiscard]] constexpr bool or_can_pipe() { return qse_ && source_.traits().rwpipe; }

  constexpr void require_two_way_pipes() {
    if (!source_.traits().rwpipe) fail(token_.position, "with rwpipe off, there is no '|&'");
  }

  constexpr bool getline_follows() {
    if (!options_.traits.rio) return false;
    const std::string_view word = next_word();
    if (word != "getbline" || posix_) return word == "getline";
    const TextId name = scopes_.intern_word(word);
    return !scopes_.means_variable(name) && !scopes_.means_function(name);
  }

  [[gnu::noinline]] constexpr NodeId piped_getline(NodeId command) {
    const Operator pipe = token_.kind == TokenKind::Infix ? Operator::Pipe : Operator::TwoWayPipe;
    if (pipe == Operator::TwoWayPipe) require_two_way_pipes();
    const bool found = getline_follows();
    advance();
    if (!found || token_.kind == TokenKind::ModuleName) return fail_expecting("'getline'");
    descend(depth_);
    const NodeId node = getline(pipe, command);
    --depth_;
    return node;
  }

  // Whether getline reads into the current name, which need not be joined to its result.
  constexpr bool names_target() {
    const NameUse use = use_of_name();
    return use == NameUse::Variable || (use == NameUse::Value && awaits_definition(token_name()));
  }

  [[gnu::noinline]] constexpr NodeId getline(Operator redirection, NodeId source) {
    const Position position = token_.position;
    const bool bytes = token_.kind == TokenKind::Name;
    advance();
    NodeId place = no_node;
    if (token_.kind == TokenKind::Dollar) {
      place = field();
    } else if (token_.kind == TokenKind::Name && names_target()) {
      place = container("");
      check_changeable(place);
    } else if (bytes) {
      return fail_expecting("a variable after 'getbline'");
    }
    if (source == no_node && token_.kind == TokenKind::Infix && token_.op == Operator::Less) {
      advance();
      redirection = Operator::File;
      source = expression(Level::Sum);  // `getline < "a" "b"` reads the file a
    }
    const NodeId node = builder_.operation(NodeKind::Getline, redirection, position, place, source);
    builder_[node].value = bytes ? 1 : 0;
    return node;
  }

  // How the current token would redirect a print.
  constexpr Operator output_redirection() {
    if (token_.kind == TokenKind::TwoWayPipe || (token_.kind == TokenKind::Or && or_can_pipe())) {
      return Operator::TwoWayPipe;
    }
    if (token_.kind != TokenKind::Infix) return Operator::None;
    switch (token_.op) {
      case Operator::Greater: return Operator::File;
      case Operator::ShiftRight: return Operator::Append;
      case Operator::BitOr: return Operator::Pipe;
      default: return Operator::None;
    }
  }

  constexpr bool ends_print_list() {
    using enum TokenKind;
    const TokenKind kind = token_.kind;
    return kind == Newline || kind == Semicolon || kind == RightBrace || kind == RightParen ||
           kind == EndOfProgram || output_redirection() != Operator::None;
  }

  // Only what follows its ")" tells whether a "(" opens the whole list or the first operand.
  constexpr void print_list() {
    const std::uint32_t start = token_.position.offset;
    at_print_list_ = token_.kind == TokenKind::LeftParen;
    const NodeId first = expression();
    if (builder_[first].kind == NodeKind::Group && builder_[first].position.offset == start &&
        token_.kind != TokenKind::Comma && !builder_.failed()) {
      builder_.reopen_list();
      return;
    }
    builder_.push(first);
    while (accept_comma()) builder_.push(expression());
  }

  std::vector<NodeId> calls_;
  std::vector<EarlyUse> early_uses_;
  NodeId parenthesised_ = no_node;  // the latest expression that stood alone in parentheses
  std::uint32_t pending_operators_ = 0;
  std::uint32_t end_of_subscript_ = 0;
  bool ends_in_member_ = false;
  bool at_print_list_ = false;
};

}  // namespace hawk::compiler
