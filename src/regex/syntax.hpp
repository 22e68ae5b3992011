// The syntax tree of a pattern, and the parser that builds it.
//
// A node comes after its children, and the tree's height is bounded, so walks may recurse.
#pragma once

#include <cstdint>
#include <memory_resource>
#include <span>
#include <string_view>
#include <vector>

#include "regex/char_set.hpp"
#include "regex/regex.hpp"

namespace hawk::regex {

// Single bits, so that an unsigned holds a set of them.
enum Assertion : std::uint8_t {
  TextBegin = 1,
  TextEnd = 2,
  WordBegin = 4,
  WordEnd = 8,
  WordBoundary = 16,
  NoWordBoundary = 32,
  LineBegin = 64,
  LineEnd = 128,
};
inline constexpr unsigned word_assertions = WordBegin | WordEnd | WordBoundary | NoWordBoundary;
inline constexpr unsigned line_assertions = LineBegin | LineEnd;

inline constexpr std::uint32_t unbounded = UINT32_MAX;
inline constexpr std::uint32_t max_repeat_count = 32767;
inline constexpr std::uint32_t max_nesting = 200;  // Of groups and repetitions.
inline constexpr std::size_t max_pattern_size = 1'000'000;

using NodeId = std::uint32_t;

struct Node {
  // The child of a Reference matches any text, and stands in for it wherever a guess will do.
  enum class Kind : std::uint8_t { Set, Assert, Sequence, Choice, Repeat, Group, Reference };

  Kind kind;
  std::uint32_t value = 0;  // The index of the set, the Assertion, or the number of the group.
  std::uint32_t min = 0;
  std::uint32_t max = 0;
  std::uint32_t first_child = 0;
  std::uint32_t child_count = 0;  // A Sequence of none is the empty pattern.
  std::uint32_t nesting = 0;
};

struct Tree {
  explicit Tree(std::pmr::memory_resource* memory) : nodes(memory), links(memory), sets(memory) {}

  [[nodiscard]] const Node& root() const { return nodes.back(); }
  [[nodiscard]] std::span<const NodeId> children(const Node& node) const {
    return std::span(links).subspan(node.first_child, node.child_count);
  }
  [[nodiscard]] const Node& child(const Node& node) const { return nodes[links[node.first_child]]; }

  std::pmr::vector<Node> nodes;
  std::pmr::vector<NodeId> links;
  std::pmr::vector<CharSet> sets;
  std::uint32_t group_count = 0;
  unsigned assertions = 0;         // All that occur.
  unsigned referenced_groups = 0;  // A bit for each.
};

// Throws SyntaxError.
Tree parse(std::string_view source, Options options, std::pmr::memory_resource* memory);

}  // namespace hawk::regex
