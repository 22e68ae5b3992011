// What the code generator needs to know before it starts: which expressions have effects, and
// which variables may be used as containers.
#pragma once

#include <cstdint>

#include "hawk/compiler/ast.hpp"
#include "hawk/compiler/codegen/intrinsics.hpp"
#include "hawk/compiler/lean_stack.hpp"

namespace hawk::compiler {

using Effects = std::uint8_t;
inline constexpr Effects changes_globals = 1;  // or the record
inline constexpr Effects changes_locals = 2;
inline constexpr Effects changes_anything = changes_globals | changes_locals;

class Analysis {
 public:
  constexpr explicit Analysis(const Tree& tree)
      : tree_(tree),
        nodes_(tree.nodes.data()),
        lists_(tree.lists.data()),
        facts_(tree.nodes.size(), {}) {
    find_effects();
    if (!tree.functions.empty() || calls_typeof_) find_containers();
    if (calls_typeof_) find_inspected();
  }

  [[nodiscard]] constexpr Effects effects(NodeId id) const {
    return id == no_node ? 0 : facts_[id].effects;
  }
  [[nodiscard]] constexpr Intrinsic intrinsic(NodeId call) const { return facts_[call].intrinsic; }

  // Whether an unset variable given for this parameter could become a map during the call.
  [[nodiscard]] constexpr bool may_become_map(std::uint32_t function,
                                              std::uint32_t parameter) const {
    return parameter < tree_.functions[function].parameter_count &&
           variables_[first_local_[function] + parameter].use != Use::Scalar;
  }

  // Whether typeof may be asked about this variable, in `function` if it is a local.
  [[nodiscard]] constexpr bool is_inspected(NodeId id, std::uint32_t function) const {
    if (!calls_typeof_) return false;
    if (nodes_[id].kind == NodeKind::Element) return inspects_elements_;
    if (nodes_[id].kind == NodeKind::Local && function >= first_local_.size()) return false;
    const std::uint32_t index =
        variable(id, function < first_local_.size() ? first_local_[function] : 0);
    return index != none && variables_[index].inspected;
  }

 private:
  // Variables are numbered here: the globals, then the locals of each function and rule.
  static constexpr std::uint32_t none = UINT32_MAX;

  struct Facts {
    Effects effects = 0;
    Intrinsic intrinsic = Intrinsic::None;
  };

  enum class Use : std::uint8_t {
    Scalar,
    Unknown,  // given to a native or to a function that is not known until it is called
    Indexed,
  };

  // A variable that is given for a parameter, in two lists: the parameter's and its own.
  struct Passing {
    std::uint32_t argument;
    std::uint32_t parameter;
    std::uint32_t next_received;
    std::uint32_t next_given;
  };

  struct VariableFacts {
    Use use = Use::Scalar;
    std::uint32_t received = none;
    std::uint32_t given = none;
    bool inspected = false;
  };

  constexpr void find_effects() {
    Facts* facts = facts_.size() > 0 ? &facts_[0] : nullptr;
    for (NodeId id = 0, count = facts_.size(); id < count; ++id) {
      const Node& node = nodes_[id];
      if (node.kind < NodeKind::Field || node.kind > NodeKind::Printf) continue;
      if (node.kind == NodeKind::CallNative) facts[id].intrinsic = intrinsic_of(tree_, node);
      calls_typeof_ |= facts[id].intrinsic == Intrinsic::TypeOf;
      Effects found = (node.kind < NodeKind::Assign ? 0 : own_effects(node, facts[id].intrinsic)) |
                      (node.a == no_node ? 0 : facts[node.a].effects) |
                      (node.b == no_node ? 0 : facts[node.b].effects) |
                      (node.c == no_node ? 0 : facts[node.c].effects);
      for (std::uint32_t item = 0; item < node.list.count; ++item) {
        found |= facts[lists_[node.list.first + item]].effects;
      }
      facts[id].effects = found;
    }
  }

  [[nodiscard]] constexpr Effects own_effects(const Node& node, Intrinsic intrinsic) const {
    switch (node.kind) {
      case NodeKind::Assign:
      case NodeKind::Step:
        return nodes_[node.a].kind == NodeKind::Local ? changes_locals : changes_globals;
      case NodeKind::Getline:
      case NodeKind::CallValue: return changes_anything;
      case NodeKind::CallFunction: {
        const Function& callee = tree_.functions[node.value];
        for (std::uint32_t index = 0; index < node.list.count; ++index) {
          if (index < callee.parameter_count && callee.locals[index].by_reference) {
            return changes_anything;
          }
        }
        return changes_globals;
      }
      case NodeKind::CallNative:
        if (intrinsic == Intrinsic::Match) return changes_globals;
        return intrinsic < Intrinsic::Pure || intrinsic >= Intrinsic::Sub ? changes_anything : 0;
      default: return 0;
    }
  }

  constexpr void find_containers() {
    variables_ = LeanStack<VariableFacts>(tree_.globals.size(), {});
    for (const Function& function : tree_.functions) first_local_.push(add(function.locals.size()));
    for (std::uint32_t index = 0; index < first_local_.size(); ++index) {
      scan(tree_.functions[index].body, first_local_[index]);
    }
    for (const Rule& rule : tree_.rules) {
      const std::uint32_t first_local = add(rule.locals.size());
      for (const NodeId part : {rule.pattern, rule.range_end, rule.action}) scan(part, first_local);
    }
    for (const NodeId initialiser : tree_.initialisers) scan(initialiser, none);

    while (changed_.size() > 0) {
      const VariableFacts facts = variables_[changed_.pop()];
      // What is done to a parameter is done to its argument.
      for (std::uint32_t at = facts.received; at != none; at = passings_[at].next_received) {
        mark(passings_[at].argument, facts.use);
      }
      if (facts.use != Use::Indexed) continue;
      // And a parameter must see its argument become a map under another name.
      for (std::uint32_t at = facts.given; at != none; at = passings_[at].next_given) {
        mark(passings_[at].parameter, Use::Indexed);
      }
    }
  }

  // What is asked about a parameter is asked about its argument.
  constexpr void find_inspected() {
    for (std::uint32_t index = 0; index < variables_.size(); ++index) {
      if (variables_[index].inspected) changed_.push(index);
    }
    while (changed_.size() > 0) {
      const VariableFacts facts = variables_[changed_.pop()];
      for (std::uint32_t at = facts.received; at != none; at = passings_[at].next_received) {
        const std::uint32_t argument = passings_[at].argument;
        if (!variables_[argument].inspected) changed_.push(argument);
        variables_[argument].inspected = true;
      }
    }
  }

  // Numbers this many more variables, and returns the first.
  constexpr std::uint32_t add(std::size_t count) {
    const std::uint32_t first = variables_.size();
    while (count-- > 0) variables_.push({});
    return first;
  }

  [[nodiscard]] constexpr std::uint32_t variable(NodeId id, std::uint32_t first_local) const {
    const auto index = static_cast<std::uint32_t>(nodes_[id].value);
    if (nodes_[id].kind == NodeKind::Local) return first_local + index;
    return nodes_[id].kind == NodeKind::Global ? index : none;
  }

  constexpr void scan(NodeId root, std::uint32_t first_local) {
    for (visit(root); pending_.size() > 0;) {
      const NodeId id = pending_.pop();
      const Node& node = nodes_[id];
      if (node.a != no_node) visit(node.a);
      if (node.b != no_node) visit(node.b);
      if (node.c != no_node) visit(node.c);
      if (node.d != no_node) visit(node.d);
      for (std::uint32_t item = 0; item < node.list.count; ++item) {
        visit(lists_[node.list.first + item]);
      }
      if (node.kind == NodeKind::Element || node.kind == NodeKind::Delete) {
        mark(variable(node.a, first_local), Use::Indexed);
      } else if (node.kind >= NodeKind::CallFunction && node.kind <= NodeKind::CallValue) {
        scan_arguments(id, first_local);
      }
    }
  }

  constexpr void visit(NodeId id) {
    if (id != no_node && nodes_[id].kind >= NodeKind::Field) pending_.push(id);
  }

  constexpr void scan_arguments(NodeId call, std::uint32_t first_local) {
    const Node& node = nodes_[call];
    for (std::uint32_t index = 0; index < node.list.count; ++index) {
      const std::uint32_t argument = variable(lists_[node.list.first + index], first_local);
      if (intrinsic(call) == Intrinsic::TypeOf) {
        (argument == none ? inspects_elements_ : variables_[argument].inspected) = true;
      }
      if (argument == none) continue;
      if (node.kind != NodeKind::CallFunction) {
        if (intrinsic(call) < Intrinsic::Pure) mark(argument, Use::Unknown);
        if (intrinsic(call) == Intrinsic::Split && index == 1) mark(argument, Use::Indexed);
      } else if (index < tree_.functions[node.value].parameter_count) {
        const std::uint32_t parameter = first_local_[node.value] + index;
        passings_.push(
            {argument, parameter, variables_[parameter].received, variables_[argument].given});
        variables_[parameter].received = variables_[argument].given = passings_.size() - 1;
      }
    }
  }

  constexpr void mark(std::uint32_t variable, Use use) {
    if (variable == none || variables_[variable].use >= use) return;
    variables_[variable].use = use;
    changed_.push(variable);
  }

  const Tree& tree_;
  const Node* nodes_;
  const NodeId* lists_;
  LeanStack<Facts> facts_;
  LeanStack<std::uint32_t> first_local_;  // of each function
  LeanStack<VariableFacts> variables_;
  LeanStack<Passing> passings_;
  LeanStack<std::uint32_t> changed_;  // variables whose use is yet to be passed on
  LeanStack<NodeId> pending_;
  bool calls_typeof_ = false;
  bool inspects_elements_ = false;
};

}  // namespace hawk::compiler
