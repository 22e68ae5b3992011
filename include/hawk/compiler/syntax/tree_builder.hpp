// Grows a Tree: adds nodes, collects their lists, bounds their depth and keeps the first error.
//
// An error does not unwind. Whoever reports one gets a valid node back and the lexers yield
// nothing more, so every parsing loop runs out by itself and no caller needs to check.
//
// The parsers recurse through these calls. The ones marked noinline hold a Node or a message,
// which would otherwise widen every frame of that recursion.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>

#include "hawk/compiler/ast.hpp"
#include "hawk/compiler/lean_stack.hpp"

namespace hawk::compiler {

// The deepest nesting of a program's text and of its tree. It lets both the parser and the code
// generator run on a stack of 256 KiB.
inline constexpr std::uint32_t max_nesting = 300;

constexpr bool is_variable(NodeKind kind) {
  return kind == NodeKind::Global || kind == NodeKind::Local;
}

constexpr bool is_place(NodeKind kind) {
  return is_variable(kind) || kind == NodeKind::Element || kind == NodeKind::Field;
}

class TreeBuilder {
 public:
  constexpr TreeBuilder(Tree& tree, const Options& options) : tree_(tree), loader_(options.loader) {
    tree.dialect = options.dialect;
    tree.traits = options.traits;
    // Growing a vector is dear at compile time, so start near the usual size.
    std::size_t bytes = options.borrowed_text.size();
    for (const SourceFile& file : tree.files) bytes += file.text.size();
    // A huge source may be one string, and its nodes would be twelve times its size.
    if (bytes > most_bytes_foreseen) bytes = most_bytes_foreseen;
    tree.nodes.reserve((bytes / 4) + 8);
    tree.lists.reserve((bytes / 8) + 8);
  }

  [[nodiscard]] constexpr Tree& tree() const { return tree_; }
  [[nodiscard]] constexpr bool failed() const { return failed_; }
  constexpr Node& operator[](NodeId id) const { return nodes_[id]; }

  [[gnu::noinline]] constexpr NodeId leaf(NodeKind kind, Position position,
                                          std::int64_t value = 0) {
    return add({.kind = kind, .position = position, .value = value}, 0);
  }

  [[gnu::noinline]] constexpr NodeId operation(NodeKind kind, Operator op, Position position,
                                               NodeId a, NodeId b = no_node) {
    const bool chains = kind == NodeKind::Binary || kind == NodeKind::And || kind == NodeKind::Or;
    return add({.kind = kind, .op = op, .position = position, .a = a, .b = b},
               higher(chains ? height_of_link(kind, a) : height_above(a), height_above(b)));
  }

  [[gnu::noinline]] constexpr NodeId branch(NodeKind kind, Position position, NodeId a,
                                            NodeId b = no_node, NodeId c = no_node) {
    const bool chains = kind == NodeKind::If || kind == NodeKind::Conditional;
    return add({.kind = kind, .position = position, .a = a, .b = b, .c = c},
               higher(higher(height_above(a), height_above(b)),
                      chains ? height_of_link(kind, c) : height_above(c)));
  }

  [[gnu::noinline]] constexpr NodeId for_loop(Position position, NodeId start, NodeId condition,
                                              NodeId step, NodeId body) {
    return add({.kind = NodeKind::For,
                .position = position,
                .a = condition,
                .b = body,
                .c = start,
                .d = step},
               higher(higher(height_above(start), height_above(condition)),
                      higher(height_above(step), height_above(body))));
  }

  // Lists nest, so their items wait on one stack: take a mark, push items, then close the list.
  [[nodiscard]] constexpr std::uint32_t mark() const { return pending_.size(); }
  [[nodiscard]] constexpr std::uint32_t count_since(std::uint32_t mark) const {
    return pending_.size() - mark;
  }
  [[gnu::noinline]] constexpr void push(NodeId item) { pending_.push(item); }
  constexpr NodeId pop() { return pending_.pop(); }

  // Adds a node whose list is everything pushed since `mark`.
  [[gnu::noinline]] constexpr NodeId close_list(NodeKind kind, Position position,
                                                std::uint32_t mark, NodeId a = no_node,
                                                NodeId b = no_node) {
    const NodeList list{static_cast<std::uint32_t>(tree_.lists.size()), count_since(mark)};
    std::uint32_t height = higher(height_above(a), height_above(b));
    for (std::uint32_t i = mark; i < pending_.size(); ++i) {
      const NodeId item = pending_[i];
      height = higher(height, height_above(item));
      tree_.lists.push_back(item);
    }
    pending_.truncate(mark);
    return add({.kind = kind, .position = position, .a = a, .b = b, .list = list}, height);
  }

  // Takes back the newest node, which close_list made, and pushes its items again.
  [[gnu::noinline]] constexpr void reopen_list() {
    const Node& node = tree_.nodes.back();
    for (const NodeId item : tree_.items(node)) push(item);
    tree_.lists.resize(node.list.first);
    tree_.nodes.pop_back();
    heights_.pop();
  }

  // An else-if or ?: chain is read first to last but built last to first, so its arms wait here.
  [[gnu::noinline]] constexpr void push_arm(Position position, NodeId condition, NodeId result) {
    push(position.file);
    push(position.offset);
    push(condition);
    push(result);
  }

  [[gnu::noinline]] constexpr NodeId close_arms(NodeKind kind, std::uint32_t mark,
                                                NodeId otherwise) {
    while (pending_.size() > mark) {
      const NodeId result = pop();
      const NodeId condition = pop();
      const std::uint32_t offset = pop();
      otherwise = branch(kind, {pop(), offset}, condition, result, otherwise);
    }
    return otherwise;
  }

  [[gnu::noinline]] constexpr void report(Position position, Text message, Text hint = {}) {
    if (failed_) return;
    failed_ = true;
    tree_.error = {position, std::move(message), std::move(hint)};
  }

  // Reports `message`, with `subject` in place of its "{}", and returns a stand-in node.
  [[gnu::noinline, gnu::cold]] constexpr NodeId fail(Position position, const char* message,
                                                     std::string_view subject = {},
                                                     const char* hint = "") {
    if (!failed_) report(position, fill(message, subject), fill(hint, subject));
    return leaf(NodeKind::Nil, position);
  }

  [[gnu::noinline, gnu::cold]] constexpr void fail_too_deep(Position position) {
    report(position, join("the program nests more than ", max_nesting, " levels deep"),
           join("move the inner part into a variable or a function"));
  }

 private:
  static constexpr std::size_t most_bytes_foreseen = std::size_t{4} << 20;

  static constexpr std::uint32_t higher(std::uint32_t x, std::uint32_t y) { return x > y ? x : y; }

  static constexpr Text fill(std::string_view pattern, std::string_view subject) {
    const std::size_t gap = pattern.find("{}");
    if (gap == std::string_view::npos) return join(pattern);
    return join(pattern.substr(0, gap), subject, pattern.substr(gap + 2));
  }

  [[nodiscard]] constexpr std::uint32_t height_above(NodeId child) const {
    return child == no_node ? 0 : heights_[child] + 1;
  }

  // Walkers follow a chain of one kind with a loop, so its links add no height.
  [[nodiscard]] constexpr std::uint32_t height_of_link(NodeKind kind, NodeId child) const {
    return child != no_node && (*this)[child].kind == kind ? heights_[child] : height_above(child);
  }

  constexpr NodeId add(const Node& node, std::uint32_t height) {
    if (height > max_nesting && !failed_) fail_too_deep(node.position);
    const NodeId id = heights_.size();
    if (loader_ != nullptr && id % 64 == 0) loader_->note_progress(id);
    tree_.nodes.push_back(node);
    if (id >= node_capacity_) {
      node_capacity_ = tree_.nodes.capacity();
      nodes_ = tree_.nodes.data();
    }
    heights_.push(height);
    return id;
  }

  Tree& tree_;
  SourceLoader* loader_;
  Node* nodes_ = nullptr;  // tree_.nodes, without the cost of its subscript (see LeanStack)
  std::size_t node_capacity_ = 0;
  LeanStack<std::uint32_t> heights_;  // of each node above its deepest leaf
  LeanStack<NodeId> pending_;
  bool failed_ = false;
};

}  // namespace hawk::compiler
