// Statements and rules that can never run.
#include <algorithm>

#include "lint/checks.hpp"

namespace hawk::lint {

using compiler::join;
using compiler::no_node;
using compiler::Node;
using compiler::NodeId;
using compiler::NodeKind;

namespace {

// Whether control never passes from `node` to what follows it. `leaves` says so of earlier nodes.
bool always_leaves(const compiler::Tree& tree, const Node& node, const std::vector<bool>& leaves) {
  switch (node.kind) {
    case NodeKind::Break:
    case NodeKind::Continue:
    case NodeKind::Next:
    case NodeKind::NextFile:
    case NodeKind::Exit:
    case NodeKind::Abort:
    case NodeKind::Return: return true;
    case NodeKind::If: return node.c != no_node && leaves[node.b] && leaves[node.c];
    case NodeKind::Block:
      return std::ranges::any_of(tree.items(node), [&](NodeId item) { return leaves[item]; });
    default: return false;
  }
}

// People end every case with break, and every function with return, whatever comes before.
bool is_formality(const Node& node) {
  return node.kind == NodeKind::Break || (node.kind == NodeKind::Return && node.a == no_node) ||
         (node.kind == NodeKind::Block && node.list.count == 0);
}

}  // namespace

void check_reachability(const compiler::Tree& tree, Findings& findings) {
  std::vector<bool> leaves;
  for (const Node& node : tree.nodes) {
    leaves.push_back(always_leaves(tree, node, leaves));
    if (node.kind != NodeKind::Block) continue;
    bool left = false;
    for (const NodeId item : tree.items(node)) {
      if (left && !is_formality(tree.nodes[item])) {
        findings.push_back({tree.nodes[item].position, join("this statement can never run"), {}});
        break;
      }
      left = left || leaves[item];
    }
  }

  bool left = false;
  for (const compiler::Rule& rule : tree.rules) {
    if (rule.kind != compiler::RuleKind::Main) continue;
    if (left) {
      findings.push_back({rule.position, join("this rule can never run"),
                          join("the rule before it has no pattern, and never goes on")});
      return;
    }
    left = rule.pattern == no_node && leaves[rule.action];
  }
}

}  // namespace hawk::lint
