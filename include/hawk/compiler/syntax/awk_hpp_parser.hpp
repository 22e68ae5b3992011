// The language of the "..."_awk literal, lowered to an ordinary Tree.
//
// Its FS, NF and fields are plain globals, and only OFS is the engine's own. The rules that AWK
// does not have are natives of the module `awk`, which only these programs are linked with:
//
//   a line       if awk::has_fields(FS, NF), then $n = awk::field(FS, n) for each $n in use
//   a += b       if (awk::appends(a, b)) a = a b; else a += b
//   a -= b       awk::check_subtraction(a, b); a -= b
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <vector>

#include "hawk/compiler/special_variables.hpp"
#include "hawk/compiler/syntax/awk_hpp_words.hpp"
#include "hawk/compiler/syntax/tree_builder.hpp"

namespace hawk::compiler::awk_hpp {

class Parser {
 public:
  constexpr Parser(Tree& tree, const Options& options)
      : tree_(tree), builder_(tree, options), source_(options.borrowed_text) {}

  constexpr void read() {
    tree_.globals = std::vector<Variable>(special_count, {.name = tree_.texts.intern("")});
    name_global(index_of(Special::OFS), tree_.texts.intern("OFS"));
    initialise(variable("FS", {}), string(", ", {}));
    initialise(variable("NF", {}), builder_.leaf(NodeKind::Integer, {}, 1));
    // As many digits as a double is sure to give back as they were written.
    for (const Special format : {Special::OFMT, Special::CONVFMT}) {
      initialise(builder_.leaf(NodeKind::Global, {}, index_of(format)), string("%.15g", {}));
    }
    if (has_blocks(source_)) {
      blocks();
    } else {
      command_rule(commands({}, Word::Kind::End));
    }
  }

 private:
  static constexpr std::uint32_t unnamed = UINT32_MAX;

  struct Field {
    std::int64_t index;
    std::uint32_t global;
  };

  [[nodiscard]] constexpr Position here() const { return {0, word_.start}; }
  [[nodiscard]] constexpr std::string_view spelling() const {
    return source_.substr(word_.start, word_.end - word_.start);
  }
  [[nodiscard]] constexpr bool at_operand() const { return word_.kind >= Word::Kind::Plain; }

  constexpr void advance() { word_ = builder_.failed() ? Word() : word_from(source_, word_.end); }

  constexpr void blocks() {
    constexpr std::uint32_t most = 3;
    NodeId found[most] = {};
    std::uint32_t count = 0;
    const std::size_t first = find_in(source_, "{");
    for (std::size_t open = first; open != std::string_view::npos && !builder_.failed();
         open = find_in(source_, "{", word_.end)) {
      word_.start = static_cast<std::uint32_t>(open);
      word_.end = word_.start + 1;
      if (count == most) {
        builder_.fail(here(), "a program has at most three blocks");
      } else {
        found[count++] = commands(here(), Word::Kind::Close);
      }
    }
    const bool named = find_in(source_.substr(0, first), "BEGIN") != std::string_view::npos;
    const std::uint32_t command = count == 3 || (count == 2 && named) ? 1 : 0;
    if (command == 1) tree_.rules.push_back({.kind = RuleKind::Begin, .action = found[0]});
    command_rule(found[command]);
    if (command + 1 < count) {
      const NodeId action = after_setting_fields(found[command + 1], false);
      tree_.rules.push_back({.kind = RuleKind::End, .action = action});
    }
  }

  constexpr void command_rule(NodeId body) {
    const Position position = builder_[body].position;
    const NodeId wanted =
        call("awk::has_fields", position, {variable("FS", position), variable("NF", position)});
    tree_.rules.push_back(
        {.position = position, .pattern = wanted, .action = after_setting_fields(body, true)});
  }

  constexpr NodeId after_setting_fields(NodeId body, bool from_line) {
    const Position position = builder_[body].position;
    const std::uint32_t mark = builder_.mark();
    for (const Field& field : fields_) {
      const NodeId value = from_line
                               ? call("awk::field", position,
                                      {variable("FS", position),
                                       builder_.leaf(NodeKind::Integer, position, field.index)})
                               : string("", position);
      builder_.push(assignment(Operator::None, position,
                               builder_.leaf(NodeKind::Global, position, field.global), value));
    }
    builder_.push(body);
    return builder_.close_list(NodeKind::Block, position, mark);
  }

  // Reads from just past the current word up to the `last`.
  constexpr NodeId commands(Position start, Word::Kind last) {
    const std::uint32_t mark = builder_.mark();
    for (advance(); word_.kind != last && !builder_.failed();) {
      if (word_.kind == Word::Kind::Semicolon) {
        advance();
      } else if (word_.kind == Word::Kind::End) {
        builder_.fail(start, "this '{' is never closed");
      } else if (word_.kind == Word::Kind::Open) {
        builder_.fail(here(), "a block cannot hold another");
      } else if (word_.kind == Word::Kind::Close) {
        builder_.fail(here(), "this '}' closes nothing");
      } else {
        builder_.push(spelling() == "print" ? print() : change());
      }
    }
    return builder_.close_list(NodeKind::Block, start, mark);
  }

  constexpr NodeId print() {
    const Position position = here();
    const std::uint32_t mark = builder_.mark();
    for (advance(); at_operand();) builder_.push(operand());
    // An empty list would print the line.
    if (builder_.count_since(mark) == 0) builder_.push(string("", position));
    return statement(builder_.close_list(NodeKind::Print, position, mark));
  }

  constexpr NodeId change() {
    const Position start = here();
    const std::string_view name = spelling();
    const NodeId target = operand();
    const Position position = here();
    const std::string_view sign = spelling();
    if (sign != "=" && sign != "+=" && sign != "-=") {
      return builder_.fail(start, "'{}' starts no command", name,
                           "write print, or a variable, then =, += or -= with blanks around it");
    }
    if (builder_[target].kind != NodeKind::Global) {
      return builder_.fail(start, "cannot assign to the constant {}", name);
    }
    advance();
    if (!at_operand()) return builder_.fail(position, "expected a value after '{}'", sign);
    const NodeId value = operand();
    if (at_operand()) {
      return builder_.fail(here(), "expected ';', found '{}'", spelling(),
                           "a command takes one value, and there are no expressions");
    }
    if (sign == "=") return assignment(Operator::None, position, target, value);
    if (sign == "+=") {
      return builder_.branch(NodeKind::If, position,
                             call("awk::appends", position, {target, value}),
                             assignment(Operator::Concat, position, target, value),
                             assignment(Operator::Add, position, target, value));
    }
    const std::uint32_t mark = builder_.mark();
    builder_.push(statement(call("awk::check_subtraction", position, {target, value})));
    builder_.push(assignment(Operator::Subtract, position, target, value));
    return builder_.close_list(NodeKind::Block, position, mark);
  }

  constexpr NodeId operand() {
    const NodeId node = node_for(spelling(), here());
    advance();
    return node;
  }

  constexpr NodeId node_for(std::string_view text, Position position) {
    if (word_.kind == Word::Kind::UnclosedString) {
      return builder_.fail(position, "unterminated string");
    }
    if (word_.kind == Word::Kind::String) {
      if (word_.end < source_.size() && !ends_word(source_[word_.end])) {
        return builder_.fail({0, word_.end}, "expected a blank after the string", {},
                             "a string cannot hold a quote");
      }
      return string(text.substr(1, text.size() - 2), position);
    }
    if (is_number(text)) return number(text, position);
    return text.starts_with('$') ? field(text, position) : variable(text, position);
  }

  // The worth of the digits; negative if they are not all digits, or are too many.
  static constexpr std::int64_t whole_number(std::string_view digits) {
    std::int64_t value = digits.empty() ? -1 : 0;
    for (const char digit : digits) {
      if (!is_digit(digit) || value > (INT64_MAX - (digit - '0')) / 10) return -1;
      value = value * 10 + (digit - '0');
    }
    return value;
  }

  constexpr NodeId number(std::string_view text, Position position) {
    const bool negative = text.starts_with('-');
    const std::int64_t size = whole_number(text.substr(negative ? 1 : 0));
    if (size < 0) return builder_.leaf(NodeKind::Float, position, tree_.texts.intern(text));
    return builder_.leaf(NodeKind::Integer, position, negative ? -size : size);
  }

  constexpr NodeId string(std::string_view text, Position position) {
    return builder_.leaf(NodeKind::String, position, tree_.texts.intern(text));
  }

  constexpr NodeId field(std::string_view text, Position position) {
    const std::int64_t index = whole_number(text.substr(1));
    if (index < 0) return builder_.fail(position, "'{}' is not a field", text, "write $0, $1...");
    const auto next = static_cast<std::uint32_t>(tree_.globals.size());
    const NodeId node = variable(view(join("$", static_cast<std::uint64_t>(index))), position);
    if (tree_.globals.size() > next) fields_.push({index, next});
    return node;
  }

  constexpr NodeId variable(std::string_view name, Position position) {
    const TextId id = tree_.texts.intern(name);
    if (id >= global_of_.size() || global_of_[id] == unnamed) {
      tree_.globals.push_back({});
      name_global(static_cast<std::uint32_t>(tree_.globals.size() - 1), id);
    }
    return builder_.leaf(NodeKind::Global, position, global_of_[id]);
  }

  constexpr void name_global(std::uint32_t global, TextId name) {
    tree_.globals[global].name = name;
    while (global_of_.size() <= name) global_of_.push(unnamed);
    global_of_[name] = global;
  }

  constexpr NodeId call(std::string_view name, Position position,
                        std::initializer_list<NodeId> arguments) {
    const std::uint32_t mark = builder_.mark();
    for (const NodeId argument : arguments) builder_.push(argument);
    const NodeId node = builder_.close_list(NodeKind::CallNative, position, mark);
    builder_[node].value = tree_.texts.intern(name);
    return node;
  }

  constexpr NodeId statement(NodeId expression) {
    return builder_.branch(NodeKind::Evaluate, builder_[expression].position, expression);
  }

  constexpr NodeId assignment(Operator op, Position position, NodeId target, NodeId value) {
    return statement(builder_.operation(NodeKind::Assign, op, position, target, value));
  }

  constexpr void initialise(NodeId global, NodeId value) {
    tree_.initialisers.push_back(assignment(Operator::None, {}, global, value));
  }

  Tree& tree_;
  TreeBuilder builder_;
  std::string_view source_;
  Word word_;
  LeanStack<std::uint32_t> global_of_;  // by the TextId of its name
  LeanStack<Field> fields_;
};

// The text outlives the Tree and is not copied into it.
constexpr Tree parse(std::string_view text) {
  Options options;
  options.borrowed_text = text;
  Tree tree;
  Parser(tree, options).read();
  return tree;
}

}  // namespace hawk::compiler::awk_hpp
