// An = where == was probably meant.
//
// Testing what was just computed is an idiom: if (n = split(...)), while (p = next_of[p]). So only
// the assignment of a constant, a variable or a field is suspect.
#include "hawk/compiler/special_variables.hpp"
#include "lint/checks.hpp"

namespace hawk::lint {

using compiler::join;
using compiler::no_node;
using compiler::Node;
using compiler::NodeId;
using compiler::NodeKind;
using compiler::Operator;

namespace {

bool is_constant(const compiler::Tree& tree, const Node& node) {
  const bool has_sign = node.kind == NodeKind::Unary && node.op == Operator::Negate;
  return (has_sign ? tree.nodes[node.a] : node).kind <= NodeKind::ByteChar;
}

// Whether the text before `position` ends in "((", which says that the assignment is meant.
bool is_in_double_parentheses(const compiler::Tree& tree, compiler::Position position) {
  std::string_view before =
      compiler::view(tree.files[position.file].text).substr(0, position.offset);
  for (int count = 0; count < 2; ++count) {
    before = before.substr(0, before.find_last_not_of(" \t") + 1);
    if (!before.ends_with('(')) return false;
    before.remove_suffix(1);
  }
  return true;
}

// A pattern without an action, such as $1 = $1 or NF = 3, is a way to edit a record and print it.
bool is_suspect(const compiler::Tree& tree, const Node& assignment, bool only_prints) {
  const Node& place = tree.nodes[assignment.a];
  const Node& value = tree.nodes[assignment.b];
  if (is_in_double_parentheses(tree, place.position)) return false;
  if (only_prints) {
    const bool is_special = place.kind == NodeKind::Global &&
                            place.value < compiler::special_count &&
                            place.value != index_of(compiler::Special::NR) &&
                            place.value != index_of(compiler::Special::FNR);
    return is_constant(tree, value) && !is_special;
  }
  return is_constant(tree, value) || value.kind == NodeKind::Global ||
         value.kind == NodeKind::Local || value.kind == NodeKind::Field;
}

void check_condition(const compiler::Tree& tree, NodeId condition, bool only_prints,
                     Findings& findings) {
  for (std::vector<NodeId> pending{condition}; !pending.empty();) {
    const NodeId id = pending.back();
    pending.pop_back();
    if (id == no_node) continue;
    const Node& node = tree.nodes[id];
    if (node.kind == NodeKind::And || node.kind == NodeKind::Or ||
        (node.kind == NodeKind::Unary && node.op == Operator::Not)) {
      pending.insert(pending.end(), {node.a, node.b});
    } else if (node.kind == NodeKind::Assign && node.op == Operator::None &&
               is_suspect(tree, node, only_prints)) {
      findings.push_back({node.position, join("an assignment is used as a condition"),
                          join("write == to compare, or put it in double parentheses")});
    }
  }
}

}  // namespace

void check_conditions(const compiler::Tree& tree, Findings& findings) {
  for (const Node& node : tree.nodes) {
    if (node.kind == NodeKind::If || node.kind == NodeKind::While ||
        node.kind == NodeKind::DoWhile || node.kind == NodeKind::For ||
        node.kind == NodeKind::Conditional) {
      check_condition(tree, node.a, false, findings);
    }
  }
  for (const compiler::Rule& rule : tree.rules) {
    check_condition(tree, rule.pattern, rule.action == no_node, findings);
    check_condition(tree, rule.range_end, false, findings);
  }
}

}  // namespace hawk::lint
