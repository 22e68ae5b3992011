// Turns a Tree back into program text, for the -d flag.
//
// The text is in the tree's dialect, has every include expanded, and parses back to the same
// program under the tree's traits. Every statement ends in a semicolon, so the `newline` trait
// does not matter.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "hawk/compiler/ast.hpp"
#include "hawk/compiler/syntax/expression_writer.hpp"
#include "hawk/compiler/syntax/pragmas.hpp"

namespace hawk::compiler {

class ProgramWriter final : ExpressionWriter {
 public:
  constexpr explicit ProgramWriter(const Tree& tree) : ExpressionWriter(tree) {}

  constexpr Text write() && {
    if (tree_.dialect != Dialect::Posix && !fawk_) pragmas();
    for (const ExtensionInfo& extension : all_extensions) {
      if (tree_.extensions.has(extension)) put("@load \"", extension.name, "\";\n");
    }
    namespaces();
    uninitialised_globals();
    NodeId first_node = 0;
    for (const Item& item : items_in_source_order()) {
      if (!out_.empty()) put("\n");
      follow_defermodsym(std::exchange(first_node, item.last_node + 1), item.last_node);
      if (item.function != nullptr) {
        function(*item.function);
      } else if (item.rule != nullptr) {
        rule(*item.rule);
      } else {
        statement(item.last_node);
      }
      put("\n");
    }
    return std::move(out_);
  }

 private:
  // A function, a rule, or else the Declare of a global.
  struct Item {
    NodeId last_node;
    const Function* function = nullptr;
    const Rule* rule = nullptr;
  };

  // Order matters: a global or a function value must be declared before it is named.
  [[nodiscard]] constexpr std::vector<Item> items_in_source_order() const {
    std::vector<Item> items;
    items.reserve(tree_.initialisers.size() + tree_.functions.size() + tree_.rules.size());
    for (const NodeId declare : tree_.initialisers) items.push_back({declare});
    for (const Function& function : tree_.functions) {
      if (!tree_.texts[function.name].empty()) items.push_back({function.body, &function});
    }
    for (const Rule& rule : tree_.rules) {
      const NodeId last_pattern = rule.range_end != no_node ? rule.range_end : rule.pattern;
      items.push_back({rule.action != no_node ? rule.action : last_pattern, nullptr, &rule});
    }
    std::sort(items.begin(), items.end(),
              [](const Item& x, const Item& y) { return x.last_node < y.last_node; });
    return items;
  }

  constexpr void pragma(std::string_view name, bool on) {
    put("@pragma ", name, on ? " on;\n" : " off;\n");
  }

  constexpr void pragmas() {
    if (tree_.entry != Interner::absent) put("@pragma entry ", tree_.texts[tree_.entry], ";\n");
    if (tree_.stack_limit != 0) put("@pragma stack_limit ", tree_.stack_limit, ";\n");
    const Traits usual = default_traits(tree_.dialect);
    for (const TraitPragma& known : trait_pragmas) {
      const bool on = tree_.traits.*known.trait;
      if (known.scope == PragmaScope::Global && on != usual.*known.trait) pragma(known.name, on);
    }
    // The tree does not tell where a file lifted these checks, so they are lifted throughout.
    if (!tree_.traits.implicit) pragma("implicit", true);
    if (!tree_.traits.rwpipe) pragma("rwpipe", true);
    if (tree_.traits.pedantic) pragma("pedantic", false);
    const auto calls_element = [&](const Node& node) {
      return node.kind == NodeKind::CallValue && tree_.nodes[node.a].kind == NodeKind::Element;
    };
    if (std::any_of(tree_.nodes.begin(), tree_.nodes.end(), calls_element)) pragma("xcall", true);
  }

  // Sets the pragma as the module names among the nodes of one item need it. One deferred name
  // decides, for the hawk::call that stands for @f() never is.
  constexpr void follow_defermodsym(NodeId first, NodeId last) {
    bool names_module = false;
    bool deferred = false;
    for (NodeId id = first; id <= last; ++id) {
      const Node& node = tree_.nodes[id];
      if (node.kind != NodeKind::CallNative && node.kind != NodeKind::NativeConstant) continue;
      if (tree_.texts[static_cast<TextId>(node.value)].find(':') == std::string_view::npos) {
        continue;
      }
      names_module = true;
      deferred = deferred || node.op == Operator::Deferred;
    }
    if (!names_module || deferred == deferring_) return;
    pragma("defermodsym", deferred);
    deferring_ = deferred;
  }

  // Names are written in full, so it is enough that each namespace has been mentioned.
  constexpr void namespaces() {
    std::vector<std::string_view> mentioned;
    for (const Variable& global : tree_.globals) {
      const std::string_view name = tree_.texts[global.name];
      const std::string_view space = name.substr(0, name.find("::"));
      if (space == name || !is_name_start(name[0]) ||
          std::find(mentioned.begin(), mentioned.end(), space) != mentioned.end()) {
        continue;
      }
      mentioned.push_back(space);
      put("@namespace \"", space, "\";\n");
    }
    if (!mentioned.empty()) put("@namespace \"awk\";\n");
  }

  // Until it has been seen as a variable, such a name could be read as the keyword. Declaring it
  // first settles that wherever it stands.
  [[nodiscard]] constexpr bool is_named_like_keyword(const Variable& global) const {
    const std::string_view name = tree_.texts[global.name];
    return tree_.dialect != Dialect::Posix && !fawk_ &&
           (name == "func" || name == "getbline" || name == "nextofile" || name == "switch");
  }

  constexpr void uninitialised_globals() {
    std::vector<char> initialised(tree_.globals.size(), 0);
    for (const NodeId declare : tree_.initialisers) {
      initialised[static_cast<std::size_t>(tree_.nodes[tree_.nodes[declare].a].value)] = 1;
    }
    for (std::size_t i = 0; i < tree_.globals.size(); ++i) {
      const Variable& global = tree_.globals[i];
      if ((global.declared || is_named_like_keyword(global)) && initialised[i] == 0) {
        put("@global ", tree_.texts[global.name], ";\n");
      }
    }
  }

  constexpr void function(const Function& function) override {
    const std::span<const Variable> outer = std::exchange(locals_, function.locals);
    const std::string_view name = tree_.texts[function.name];
    put(name.empty() ? "function" : "function ", name, "(");
    std::string_view separator;
    for (const Variable& parameter : locals_.first(function.parameter_count)) {
      put(std::exchange(separator, ", "), parameter.by_reference ? "&" : "",
          tree_.texts[parameter.name]);
    }
    if (function.variadic) put(separator, "...");
    put(") ");
    statement(function.body);
    locals_ = outer;
  }

  constexpr void rule(const Rule& rule) {
    locals_ = rule.locals;
    if (rule.kind != RuleKind::Main) put(rule_keyword(rule.kind), " ");
    if (rule.pattern != no_node) {
      expression(rule.pattern, Level::Conditional);
      if (rule.range_end != no_node) {
        put(", ");
        expression(rule.range_end, Level::Conditional);
      }
      put(rule.action == no_node ? ";" : " ");
    }
    if (rule.action != no_node) statement(rule.action);
  }

  constexpr void new_line() {
    put("\n");
    out_.insert(out_.end(), 2 * indent_, ' ');
  }

  constexpr void indented(std::span<const NodeId> statements) {
    ++indent_;
    for (const NodeId id : statements) {
      new_line();
      statement(id);
    }
    --indent_;
  }

  constexpr void body(NodeId id) {
    if (tree_.nodes[id].kind == NodeKind::Block) {
      put(" ");
      statement(id);
    } else {
      indented({&id, 1});
    }
  }

  // Writes the "else" or "while" that follows a body.
  constexpr void after_body(NodeId id, std::string_view keyword) {
    tree_.nodes[id].kind == NodeKind::Block ? put(" ") : new_line();
    put(keyword);
  }

  constexpr void head(std::string_view keyword, NodeId condition) {
    put(keyword, " (");
    expression(condition);
    put(")");
  }

  constexpr void statement(NodeId id) {
    using enum NodeKind;
    const Node& node = tree_.nodes[id];
    switch (node.kind) {
      case Block:
        put("{");
        indented(tree_.items(node));
        if (node.list.count > 0) new_line();
        put("}");
        break;
      case If: if_chain(node); break;
      case While:
        head("while", node.a);
        body(node.b);
        break;
      case DoWhile:
        put("do");
        body(node.b);
        after_body(node.b, "");
        head("while", node.a);
        put(";");
        break;
      case For: for_loop(node); break;
      case ForIn:
        put("for (");
        expression(node.c);
        put(" in ");
        expression(node.a);
        put(")");
        body(node.b);
        break;
      case Switch: switch_statement(node); break;
      default: simple_statement(node); put(";");
    }
  }

  constexpr void if_chain(const Node& first) {
    for (const Node* arm = &first;; arm = &tree_.nodes[arm->c]) {
      head("if", arm->a);
      body(arm->b);
      if (arm->c == no_node) return;
      after_body(arm->b, "else");
      if (tree_.nodes[arm->c].kind != NodeKind::If) {
        body(arm->c);
        return;
      }
      put(" ");
    }
  }

  constexpr void for_loop(const Node& node) {
    put("for (");
    if (node.c != no_node) simple_statement(tree_.nodes[node.c]);
    put(node.a != no_node ? "; " : ";");
    if (node.a != no_node) expression(node.a);
    put(node.d != no_node ? "; " : ";");
    if (node.d != no_node) simple_statement(tree_.nodes[node.d]);
    put(")");
    body(node.b);
  }

  constexpr void switch_statement(const Node& node) {
    head("switch", node.a);
    put(" {");
    for (const NodeId id : tree_.items(node)) {
      const Node& branch = tree_.nodes[id];
      new_line();
      put(branch.a == no_node ? "default" : "case ");
      if (branch.a != no_node) expression(branch.a);
      put(":");
      indented(tree_.items(tree_.nodes[branch.b]));
    }
    new_line();
    put("}");
  }

  constexpr void simple_statement(const Node& node) {
    if (node.kind == NodeKind::Declare) {
      declaration(node);
    } else if (node.kind != NodeKind::Evaluate) {
      put(keyword_of(node.kind), node.a != no_node ? " " : "");
      if (node.a != no_node) expression(node.a);
    } else if (const Node& value = tree_.nodes[node.a];
               value.kind == NodeKind::Print || value.kind == NodeKind::Printf) {
      print(value);
    } else {
      expression(node.a);
    }
  }

  constexpr void declaration(const Node& node) {
    const Node& variable = tree_.nodes[node.a];
    if (variable_of(variable).constant) {
      put("@const ");
    } else {
      put(variable.kind == NodeKind::Global ? "@global " : "@local ");
    }
    expression(node.a);
    if (node.b == no_node) return;
    put(" = ");
    expression(node.b);
  }

  static constexpr std::string_view keyword_of(NodeKind kind) {
    using enum NodeKind;
    switch (kind) {
      case Break: return "break";
      case Continue: return "continue";
      case Next: return "next";
      case NextFile: return "nextfile";
      case NextOutput: return "nextofile";
      case Exit: return "exit";
      case Abort: return "@abort";
      case Return: return "return";
      case Delete: return "delete";
      default: return "@reset";
    }
  }

  std::size_t indent_ = 0;
  bool deferring_ = tree_.traits.defermodsym;
};

// `tree` holds no error.
constexpr Text deparse(const Tree& tree) { return ProgramWriter(tree).write(); }

}  // namespace hawk::compiler
