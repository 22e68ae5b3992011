// Writes the expressions of a Tree as program text in the tree's dialect.
//
// Parentheses appear where precedence needs them and where neighbouring tokens would be read
// another way, so the text parses back to the same nodes. Chains are followed with loops.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "hawk/compiler/ast.hpp"
#include "hawk/compiler/syntax/characters.hpp"
#include "hawk/compiler/syntax/escapes.hpp"
#include "hawk/compiler/syntax/operators.hpp"

namespace hawk::compiler {

class ExpressionWriter {
 protected:
  constexpr explicit ExpressionWriter(const Tree& tree)
      : tree_(tree), fawk_(tree.dialect == Dialect::Fawk) {}
  ~ExpressionWriter() = default;

  constexpr virtual void function(const Function& function) = 0;

  template <typename... Parts>
  constexpr void put(const Parts&... parts) {
    (append(out_, parts), ...);
  }

  // In parentheses if it binds looser than `loosest`.
  constexpr void expression(NodeId id, Level loosest = Level::Assignment) {
    const Node& node = tree_.nodes[id];
    if (fits(node, loosest)) {
      bare(node);
    } else {
      const bool in_print = std::exchange(in_print_, false);
      put("(");
      bare(node);
      put(")");
      in_print_ = in_print;
    }
  }

  constexpr void print(const Node& node) {
    put(node.kind == NodeKind::Print ? "print" : "printf");
    const bool in_print = std::exchange(in_print_, true);
    std::string_view separator = " ";
    for (const NodeId argument : tree_.items(node)) {
      put(std::exchange(separator, ", "));
      // Alone, a bare group would be read as the argument list.
      const bool group = tree_.nodes[argument].kind == NodeKind::Group;
      expression(argument, group ? Level::Primary : Level::Assignment);
    }
    if (node.op != Operator::None) {
      put(" ", node.op == Operator::File ? ">" : spelling_of(node.op), " ");
      expression(node.b, Level::Primary);
    }
    in_print_ = in_print;
  }

  [[nodiscard]] constexpr const Variable& variable_of(const Node& node) const {
    const auto index = static_cast<std::size_t>(node.value);
    return node.kind == NodeKind::Global ? tree_.globals[index] : locals_[index];
  }

  const Tree& tree_;
  const bool fawk_;
  Text out_;
  std::span<const Variable> locals_;  // of the function or rule being written

 private:
  [[nodiscard]] constexpr std::string_view text_of(const Node& node) const {
    return tree_.texts[static_cast<TextId>(node.value)];
  }

  [[nodiscard]] constexpr const Function& function_of(const Node& node) const {
    return tree_.functions[static_cast<std::size_t>(node.value)];
  }

  [[nodiscard]] constexpr Level level(const Node& node) const {
    using enum NodeKind;
    switch (node.kind) {
      case Print:
      case Printf: return Level::None;
      // These three would run into their neighbours, so they stand bare only on their own.
      case Getline:
      case Group:
      case Assign: return Level::Assignment;
      case FunctionValue:
        return tree_.texts[function_of(node).name].empty() ? Level::Assignment : Level::Primary;
      case Conditional: return Level::Conditional;
      case Or: return Level::Or;
      case And: return Level::And;
      case In: return Level::In;
      case Binary: return fawk_ ? level_in_fawk(node.op) : level_of(node.op);
      case Concat: return Level::Concat;
      case Unary: return Level::Unary;
      case Step: return Level::Step;
      default: return Level::Primary;
    }
  }

  [[nodiscard]] constexpr bool fits(const Node& node, Level loosest) const {
    if (level(node) < loosest) return false;
    if (!in_print_) return true;
    if (node.kind == NodeKind::Or) return tree_.dialect != Dialect::Qse;
    if (node.kind != NodeKind::Binary) return node.kind != NodeKind::Getline;
    return node.op != Operator::Greater && node.op != Operator::ShiftRight &&
           node.op != Operator::BitOr;
  }

  constexpr void bare(const Node& node) {
    using enum NodeKind;
    switch (node.kind) {
      case Global:
      case Local: put(tree_.texts[variable_of(node).name]); break;
      case FunctionValue: function_value(function_of(node)); break;
      case Field: field(node); break;
      case Element:
      case EnsureMap: applied(node, "[", "]"); break;
      case CallValue: applied(node, "(", ")"); break;
      case In: membership(node); break;
      case Unary: unary(node); break;
      case Binary:
      case And:
      case Or: chain(node); break;
      case Concat: concatenation(node); break;
      case Conditional: conditional(node); break;
      case Assign:
        expression(node.a);
        put(" ", spelling_of(node.op), "= ");
        expression(node.b);
        break;
      case Step: step(node); break;
      case Group: list(node, "(", ")"); break;
      case CallFunction:
      case CallNative:
        put(node.kind == CallNative ? text_of(node) : tree_.texts[function_of(node).name]);
        list(node, "(", ")");
        break;
      case ArrayLiteral: list(node, "@[", "]"); break;
      case MapLiteral: list(node, "@{", "}"); break;
      case Reference:
        put("&");
        expression(node.a);
        break;
      case Getline: getline(node); break;
      case Print:
      case Printf: print(node); break;
      default: constant(node);
    }
  }

  constexpr void constant(const Node& node) {
    using enum NodeKind;
    switch (node.kind) {
      case Nil: put(fawk_ ? "\"\"" : "@nil"); break;
      case Bool: put(node.value != 0 ? "@true" : "@false"); break;
      case Integer:
        put(node.value < 0 ? "-" : "",
            static_cast<std::uint64_t>(node.value < 0 ? -node.value : node.value));
        break;
      case Float:
        put(text_of(node),
            text_of(node).find_first_of(".eE") == std::string_view::npos ? ".0" : "");
        break;
      case String: fawk_ ? fawk_string(text_of(node)) : quoted("", text_of(node)); break;
      case Bytes: quoted("@b", text_of(node)); break;
      case Char: quoted("@c", text_of(node)); break;
      case ByteChar: quoted("@bc", text_of(node)); break;
      case TypedRegex: put("@"); [[fallthrough]];
      case Regex: regex(text_of(node)); break;
      case ArgumentCount: put("@argc"); break;
      case ArgumentList: put("@argv"); break;
      default: put(text_of(node));  // NativeConstant
    }
  }

  constexpr void quoted(std::string_view prefix, std::string_view text) {
    put(prefix, "\"");
    while (!text.empty()) {
      const std::size_t size = first_character_size(text);
      const unsigned byte = static_cast<unsigned char>(text[0]);
      const std::size_t control = escaped_controls.find(text[0]);
      if (control != std::string_view::npos) {
        put("\\", escape_letters.substr(control, 1));
      } else if (size == 1 && (byte < ' ' || byte > '~')) {
        put("\\", byte / 64, byte / 8 % 8, byte % 8);
      } else {
        put(byte == '"' || byte == '\\' ? "\\" : "", text.substr(0, size));
      }
      text.remove_prefix(size);
    }
    put("\"");
  }

  constexpr void fawk_string(std::string_view text) {
    if (text.empty()) {
      put("[[~~]]");  // "" is NIL
      return;
    }
    put("\"");
    for (const char byte : text) {
      switch (byte) {
        case '\n': put("\\n"); break;
        case '\t': put("\\t"); break;
        case '\0': put("\\0"); break;
        default: put(byte == '"' || byte == '\\' ? "\\" : "", std::string_view(&byte, 1));
      }
    }
    put("\"");
  }

  constexpr void regex(std::string_view text) {
    put(text.starts_with('*') ? "/\\" : "/");  // or it could open a comment
    for (const char byte : text) put(byte == '\n' ? "\\n" : std::string_view(&byte, 1));
    put("/");
  }

  constexpr void list(const Node& node, std::string_view opener, std::string_view closer) {
    const bool in_print = std::exchange(in_print_, false);
    put(opener);
    std::size_t written = 0;
    for (const NodeId item : tree_.items(node)) {
      if (written > 0) put(node.kind == NodeKind::MapLiteral && written % 2 == 1 ? ": " : ", ");
      expression(item);
      ++written;
    }
    put(closer);
    in_print_ = in_print;
  }

  constexpr void applied(const Node& node, std::string_view opener, std::string_view closer) {
    expression(node.a);
    list(node, opener, closer);
  }

  constexpr void function_value(const Function& value) {
    if (!tree_.texts[value.name].empty()) {
      put(tree_.texts[value.name]);
      return;
    }
    const bool in_print = std::exchange(in_print_, false);
    function(value);
    in_print_ = in_print;
  }

  // An inner field or a function's name needs parentheses, or it would take a "++" that follows.
  constexpr void field(const Node& node) {
    if (const Node& number = tree_.nodes[node.a]; number.op == Operator::Column) {
      put("@(");
      const bool in_print = std::exchange(in_print_, false);
      expression(number.a);
      in_print_ = in_print;
      put(")");
      return;
    }
    const NodeKind inner = tree_.nodes[node.a].kind;
    const bool nested = inner == NodeKind::Field || inner == NodeKind::FunctionValue;
    put(nested ? "$(" : "$");
    expression(node.a, Level::Primary);
    put(nested ? ")" : "");
  }

  constexpr void membership(const Node& node) {
    if (node.list.count == 1) {
      expression(tree_.items(node)[0], Level::In);
    } else {
      list(node, "(", ")");
    }
    put(" in ");
    expression(node.a);
  }

  constexpr void unary(const Node& node) {
    put(spelling_of(node.op));
    const std::size_t start = out_.size();
    expression(node.a, Level::Unary);
    // "- -x" must not become "--x".
    if (out_[start] == '-' || out_[start] == '+') insert(start, " ");
  }

  constexpr void step(const Node& node) {
    const bool before = node.op == Operator::PreIncrement || node.op == Operator::PreDecrement;
    put(before ? spelling_of(node.op) : "");
    expression(node.a);
    put(before ? "" : spelling_of(node.op));
  }

  constexpr void chain(const Node& last) {
    if (last.op == Operator::Power) {
      expression(last.a, Level::Step);
      put(" ^ ");
      expression(last.b, Level::Power);
      return;
    }
    std::vector<const Node*> links{&last};
    for (const Node* left = &tree_.nodes[last.a];
         left->kind == last.kind && left->op != Operator::Power &&
         fits(*left, level(*links.back()));
         left = &tree_.nodes[left->a]) {
      links.push_back(left);
    }
    expression(links.back()->a, level(*links.back()));
    for (; !links.empty(); links.pop_back()) {
      const Node& link = *links.back();
      if (link.kind == NodeKind::Binary) {
        put(" ", spelling_of(link.op), " ");
      } else {
        put(link.kind == NodeKind::And ? " && " : " || ");
      }
      expression(link.b, tighter_than(level(link)));
    }
  }

  constexpr void insert(std::size_t at, std::string_view text) {
    out_.insert(out_.begin() + static_cast<std::ptrdiff_t>(at), text.begin(), text.end());
  }

  constexpr void concatenation(const Node& node) {
    const std::span<const NodeId> parts = tree_.items(node);
    expression(parts[0], Level::Sum);
    for (const NodeId part : parts.subspan(1)) {
      if (fawk_ || !tree_.traits.blankconcat) {
        put(fawk_ ? " @ " : " %% ");
        expression(part, Level::Sum);
      } else {
        adjacent_operand(part);
      }
    }
  }

  constexpr void adjacent_operand(NodeId part) {
    const bool after_name = is_name_part(out_.back());
    put(" ");
    const std::size_t start = out_.size();
    expression(part, Level::Sum);
    // After an operand these would be operators, and a parenthesis could make a name a call.
    if (is_one_of(out_[start], "+-/~")) {
      insert(start, "(");
      put(")");
    }
    if (after_name && out_[start] == '(' && tree_.dialect != Dialect::Posix) {
      insert(start, "%% ");
    }
  }

  constexpr void conditional(const Node& first) {
    const Node* arm = &first;
    for (;; arm = &tree_.nodes[arm->c]) {
      expression(arm->a, Level::Or);
      put(" ? ");
      expression(arm->b, Level::Or);
      put(" : ");
      if (tree_.nodes[arm->c].kind != NodeKind::Conditional) break;
    }
    expression(arm->c, Level::Or);
  }

  constexpr void getline(const Node& node) {
    if (node.op == Operator::Pipe || node.op == Operator::TwoWayPipe) {
      expression(node.b, Level::Primary);
      put(" ", spelling_of(node.op), " ");
    }
    put(node.value != 0 ? "getbline" : "getline");
    if (node.a != no_node) {
      put(" ");
      expression(node.a);
    }
    if (node.op == Operator::File) {
      put(" < ");
      expression(node.b, Level::Primary);
    }
  }

  bool in_print_ = false;  // among the arguments of print, outside any brackets
};

}  // namespace hawk::compiler
