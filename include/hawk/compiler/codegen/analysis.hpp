// What the code generator needs to know before it starts: which expressions have effects, and
// which variables may be used as containers.
#pragma once

#include <cstdint>
#include <vector>

#include "hawk/compiler/ast.hpp"
#include "hawk/compiler/codegen/intrinsics.hpp"

namespace hawk::compiler {

using Effects = std::uint8_t;
inline constexpr Effects changes_globals = 1;  // or the record
inline constexpr Effects changes_locals = 2;
inline constexpr Effects changes_anything = changes_globals | changes_locals;

template <typename Visit>
constexpr void for_each_child(const Tree& tree, const Node& node, Visit visit) {
  if (node.a != no_node) visit(node.a);
  if (node.b != no_node) visit(node.b);
  if (node.c != no_node) visit(node.c);
  if (node.d != no_node) visit(node.d);
  for (std::uint32_t item = 0; item < node.list.count; ++item) {
    visit(tree.lists[node.list.first + item]);
  }
}

class Analysis {
 public:
  constexpr explicit Analysis(const Tree& tree) : tree_(tree) {
    find_effects();
    find_containers();
  }

  [[nodiscard]] constexpr Effects effects(NodeId id) const {
    return id == no_node ? 0 : facts_[id].effects;
  }
  [[nodiscard]] constexpr Intrinsic intrinsic(NodeId call) const { return facts_[call].intrinsic; }

  // Whether an unset variable given as this argument could become a map during the call.
  [[nodiscard]] constexpr bool may_become_map(std::uint32_t function, std::uint32_t parameter,
                                              const Node& argument) const {
    if (parameter >= tree_.functions[function].parameter_count) return false;
    return indexed_[first_local_[function] + parameter] != 0 ||
           (argument.kind == NodeKind::Global && indexed_[argument.value] != 0);
  }

 private:
  // Variables are numbered here: the globals, then the locals of each function.
  static constexpr std::uint32_t no_variable = UINT32_MAX;

  struct Facts {
    Effects effects = 0;
    Intrinsic intrinsic = Intrinsic::None;
  };

  constexpr void find_effects() {
    facts_.resize(tree_.nodes.size());
    for (NodeId id = 0; id < tree_.nodes.size(); ++id) {
      const Node& node = tree_.nodes[id];
      Facts& facts = facts_[id];
      if (node.kind == NodeKind::CallNative) facts.intrinsic = intrinsic_of(tree_, node);
      facts.effects = own_effects(node, facts.intrinsic);
      for_each_child(tree_, node, [&](NodeId child) { facts.effects |= facts_[child].effects; });
    }
  }

  [[nodiscard]] constexpr Effects own_effects(const Node& node, Intrinsic intrinsic) const {
    switch (node.kind) {
      case NodeKind::Assign:
      case NodeKind::Step:
        return tree_.nodes[node.a].kind == NodeKind::Local ? changes_locals : changes_globals;
      case NodeKind::Getline:
      case NodeKind::CallValue: return changes_anything;
      case NodeKind::CallFunction:
        for (std::uint32_t index = 0; index < node.list.count; ++index) {
          const Function& callee = tree_.functions[node.value];
          if (index < callee.parameter_count && callee.locals[index].by_reference) {
            return changes_anything;
          }
        }
        return changes_globals;
      case NodeKind::CallNative:
        if (intrinsic == Intrinsic::Match) return changes_globals;
        return intrinsic < Intrinsic::Pure || intrinsic >= Intrinsic::Sub ? changes_anything : 0;
      default: return 0;
    }
  }

  constexpr void find_containers() {
    auto count = static_cast<std::uint32_t>(tree_.globals.size());
    for (const Function& function : tree_.functions) {
      first_local_.push_back(count);
      count += static_cast<std::uint32_t>(function.locals.size());
    }
    indexed_.resize(count);
    if (tree_.functions.empty()) return;
    passed_to_.resize(count);

    for (std::uint32_t index = 0; index < tree_.functions.size(); ++index) {
      scan(tree_.functions[index].body, first_local_[index]);
    }
    // A variable that is passed to an indexed parameter is indexed too.
    while (!newly_indexed_.empty()) {
      const std::uint32_t parameter = newly_indexed_.back();
      newly_indexed_.pop_back();
      for (const std::uint32_t variable : passed_to_[parameter]) mark(variable);
    }
  }

  constexpr void scan(NodeId body, std::uint32_t first_local) {
    const auto variable = [&](NodeId id) {
      const Node& node = tree_.nodes[id];
      const auto index = static_cast<std::uint32_t>(node.value);
      if (node.kind == NodeKind::Local) return first_local + index;
      return node.kind == NodeKind::Global ? index : no_variable;
    };
    for (std::vector<NodeId> pending{body}; !pending.empty();) {
      const NodeId id = pending.back();
      pending.pop_back();
      const Node& node = tree_.nodes[id];
      for_each_child(tree_, node, [&](NodeId child) { pending.push_back(child); });

      const auto arguments = tree_.items(node);
      if (node.kind == NodeKind::Element || node.kind == NodeKind::Delete) {
        mark(variable(node.a));
      } else if (node.kind == NodeKind::CallFunction) {
        const std::uint32_t parameters = tree_.functions[node.value].parameter_count;
        for (std::uint32_t index = 0; index < arguments.size() && index < parameters; ++index) {
          passed_to_[first_local_[node.value] + index].push_back(variable(arguments[index]));
        }
      } else if (node.kind == NodeKind::CallNative && intrinsic(id) == Intrinsic::Split) {
        mark(variable(arguments[1]));
      } else if (node.kind == NodeKind::CallValue ||
                 (node.kind == NodeKind::CallNative && intrinsic(id) < Intrinsic::Pure)) {
        for (const NodeId argument : arguments) mark(variable(argument));
      }
    }
  }

  constexpr void mark(std::uint32_t variable) {
    if (variable == no_variable || indexed_[variable] != 0) return;
    indexed_[variable] = 1;
    newly_indexed_.push_back(variable);
  }

  const Tree& tree_;
  std::vector<Facts> facts_;
  std::vector<std::uint32_t> first_local_;
  std::vector<std::uint8_t> indexed_;  // within some function
  std::vector<std::vector<std::uint32_t>> passed_to_;
  std::vector<std::uint32_t> newly_indexed_;
};

}  // namespace hawk::compiler
