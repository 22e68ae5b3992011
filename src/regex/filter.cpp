// Chooses a pattern's filter.
//
// The ways in which a part of the pattern can begin are spelled out as a few paths, each a short
// sequence of byte sets. The filter probes the three offsets at which the paths are least likely
// to agree with a text. The start of the pattern is tried first, as it also says where a match
// begins; a later part is taken only if it is much rarer.
#include "regex/filter.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <span>
#include <utility>

namespace hawk::regex {
namespace {

constexpr std::size_t max_path_length = FixedSequence::max_size;
constexpr std::size_t max_paths = 32;
constexpr std::size_t max_followed_nesting = 32;  // Following a part takes much stack.
constexpr std::size_t max_inner_parts = 16;
constexpr std::size_t max_chain_gaps = 8;
constexpr std::size_t probe_bits = 8;
constexpr float rare_enough = 0.002F;
constexpr float too_common = 0.8F;
constexpr float inner_handicap = 2;

// A byte, or first_set_step plus the index of a set.
using Step = std::uint32_t;
constexpr Step first_set_step = 256;

struct Path {
  void add(Step step) {
    if (open && length == steps.size()) open = false;
    if (open) steps[length++] = step;
  }

  std::array<Step, max_path_length> steps{};
  std::uint8_t length = 0;
  bool open = true;  // What the pattern matches next comes right after the last step.
};

using Paths = std::pmr::vector<Path>;

class PathFinder {
 public:
  PathFinder(const Tree& tree, std::pmr::memory_resource* memory) : tree_(tree), memory_(memory) {}

  // The paths through `parts`, after one match of `first` if that is given.
  [[nodiscard]] Paths paths_of(std::span<const NodeId> parts, const Node* first = nullptr) const {
    Paths paths(1, memory_);
    if (first != nullptr) extend(paths, *first);
    extend(paths, parts);
    return paths;
  }

 private:
  static void close(Paths& paths) {
    for (Path& path : paths) path.open = false;
  }
  static bool any_open(const Paths& paths) { return std::ranges::any_of(paths, &Path::open); }

  void extend(Paths& paths, std::span<const NodeId> parts) const {
    for (const NodeId part : parts) {
      if (!any_open(paths)) return;
      extend(paths, tree_.nodes[part]);
    }
  }

  void extend(Paths& paths, const Node& node) const {
    if (node.nesting > max_followed_nesting) return close(paths);
    switch (node.kind) {
      case Node::Kind::Set: return extend_by_set(paths, node.value);
      case Node::Kind::Assert: return;
      case Node::Kind::Reference: return close(paths);
      case Node::Kind::Sequence:
      case Node::Kind::Group: return extend(paths, tree_.children(node));
      case Node::Kind::Choice: return extend_by_choice(paths, node);
      case Node::Kind::Repeat: return extend_by_repeat(paths, node);
    }
  }

  void extend_by_set(Paths& paths, std::uint32_t index) const {
    const CharSet& set = tree_.sets[index];
    if (const auto code = set.sole_wide_member()) {
      std::array<char, text::max_encoded_size> bytes{};
      for (const char byte : std::string_view(bytes.data(), text::encode(bytes.data(), *code))) {
        for (Path& path : paths) path.add(static_cast<std::uint8_t>(byte));
      }
      return;
    }
    for (Path& path : paths) path.add(first_set_step + index);
    if (set.wide() != CharSet::Wide::None) close(paths);
  }

  [[nodiscard]] Paths having(const Paths& paths, bool open) const {
    Paths chosen(memory_);
    for (const Path& path : paths) {
      if (path.open == open) chosen.push_back(path);
    }
    return chosen;
  }

  void extend_by_choice(Paths& paths, const Node& node) const {
    Paths all = having(paths, false);
    for (const NodeId child : tree_.children(node)) {
      Paths branch = having(paths, true);
      extend(branch, tree_.nodes[child]);
      if (all.size() + branch.size() > max_paths) return close(paths);
      all.insert(all.end(), branch.begin(), branch.end());
    }
    paths.swap(all);
  }

  void extend_by_repeat(Paths& paths, const Node& node) const {
    for (std::uint32_t i = 0; i < node.min; ++i) {
      if (i == max_path_length || !any_open(paths)) return close(paths);
      extend(paths, tree_.child(node));
    }
    if (node.max == node.min) return;
    Paths longer = having(paths, true);
    extend(longer, tree_.child(node));
    if (node.max != node.min + 1) close(longer);
    if (paths.size() + longer.size() > max_paths) return close(paths);
    paths.insert(paths.end(), longer.begin(), longer.end());
  }

  const Tree& tree_;
  std::pmr::memory_resource* memory_;
};

ByteSet bytes_of(const Tree& tree, Step step) {
  return step < first_set_step ? ByteSet::of(step) : tree.sets[step - first_set_step].bytes();
}

void add_bytes_within(const Tree& tree, const Node& node, ByteSet& bytes) {
  if (node.kind == Node::Kind::Set) bytes |= tree.sets[node.value].bytes();
  for (const NodeId child : tree.children(node)) add_bytes_within(tree, tree.nodes[child], bytes);
}

// What a Probe that looks up half-bytes lets through when given `set`.
ByteSet blurred(const ByteSet& set) {
  unsigned lows = 0;
  unsigned highs = 0;
  set.for_each([&](unsigned byte) {
    lows |= 1U << byte % 16;
    highs |= 1U << byte / 16;
  });
  ByteSet result;
  for (; highs != 0; highs &= highs - 1) {
    for (unsigned rest = lows; rest != 0; rest &= rest - 1) {
      result.add(std::countr_zero(highs) * 16 + std::countr_zero(rest));
    }
  }
  return result;
}

struct Design {
  Filter::Kind kind = Filter::Kind::None;
  std::size_t width = 1;
  float pass_rate = 1;
  ByteSet members;
  bool single_bytes = true;
  Probes probes;
};

// Paths share a bit of the probes when there are more paths than bits.
ByteSet bytes_at(const Tree& tree, const Paths& paths, std::size_t offset, std::size_t bit) {
  ByteSet bytes;
  for (std::size_t i = bit; i < paths.size(); i += probe_bits) {
    bytes |= bytes_of(tree, paths[i].steps[offset]);
  }
  return bytes;
}

Design design_probes(const Tree& tree, const Paths& paths, std::size_t width) {
  const std::size_t bits = std::min(paths.size(), probe_bits);
  std::array<std::array<float, probe_bits>, max_path_length> rates{};
  for (std::size_t offset = 0; offset < width; ++offset) {
    for (std::size_t bit = 0; bit < bits; ++bit) {
      rates[offset][bit] = frequency(blurred(bytes_at(tree, paths, offset, bit)));
    }
  }
  Design design;
  design.kind = Filter::Kind::Probed;
  design.width = width;
  std::array<float, probe_bits> passing{};
  passing.fill(1);
  for (Probe& probe : design.probes) {
    design.pass_rate = probe_bits + 1;
    for (std::size_t offset = 0; offset < width; ++offset) {
      float rate = 0;
      for (std::size_t bit = 0; bit < bits; ++bit) rate += passing[bit] * rates[offset][bit];
      if (rate < design.pass_rate) {
        design.pass_rate = rate;
        probe.offset = offset;
      }
    }
    for (std::size_t bit = 0; bit < bits; ++bit) {
      const ByteSet bytes = bytes_at(tree, paths, probe.offset, bit);
      probe.add(bytes, bit);
      design.single_bytes &= bits == 1 && bytes.size() == 1;
      // Probing the same offset again would tell nothing new.
      passing[bit] *= std::exchange(rates[probe.offset][bit], 1.0F);
    }
  }
  return design;
}

Design design_for(const Tree& tree, const Paths& paths) {
  const std::size_t width = std::ranges::min_element(paths, {}, &Path::length)->length;
  Design design;
  if (width == 0) return design;
  design.kind = Filter::Kind::Member;
  for (const Path& path : paths) design.members |= bytes_of(tree, path.steps[0]);
  design.pass_rate = frequency(design.members);
  if (width == 1) return design;
  const Design probed = design_probes(tree, paths, width);
  return probed.pass_rate < design.pass_rate ? probed : design;
}

void flatten(const Tree& tree, NodeId id, std::pmr::vector<NodeId>& parts) {
  const Node& node = tree.nodes[id];
  if (node.kind == Node::Kind::Sequence || node.kind == Node::Kind::Group) {
    for (const NodeId child : tree.children(node)) flatten(tree, child, parts);
  } else {
    parts.push_back(id);
  }
}

// Whether paths that reach `node` are not cut short or multiplied by it.
bool is_plain(const Tree& tree, const Node& node) {
  if (node.kind != Node::Kind::Set) return node.kind == Node::Kind::Assert;
  const CharSet& set = tree.sets[node.value];
  return set.wide() == CharSet::Wide::None || set.sole_wide_member();
}

// Whether the only assertions are a ^ as the first part and a $ as the last, if that.
bool asserts_only_at_its_ends(const Tree& tree, std::span<const NodeId> parts) {
  if (parts.empty()) return false;
  const auto count_if_is = [&](NodeId id, Assertion which) {
    return tree.nodes[id].kind == Node::Kind::Assert && tree.nodes[id].value == which ? 1 : 0;
  };
  return std::ranges::count(tree.nodes, Node::Kind::Assert, &Node::kind) ==
         count_if_is(parts.front(), TextBegin) + count_if_is(parts.back(), TextEnd);
}

}  // namespace

std::pmr::vector<NodeId> parts_of(const Tree& tree, std::pmr::memory_resource* memory) {
  std::pmr::vector<NodeId> parts(memory);
  parts.reserve(tree.nodes.size());
  flatten(tree, static_cast<NodeId>(tree.nodes.size() - 1), parts);
  return parts;
}

std::pmr::vector<Filter> find_chain(const Tree& tree, std::pmr::memory_resource* memory) {
  std::pmr::vector<Filter> chain(memory);
  const auto is_gap = [&](const Node& node) {
    if (node.kind != Node::Kind::Repeat || node.min != 0 || node.max != unbounded) return false;
    if (tree.child(node).kind != Node::Kind::Set) return false;
    const CharSet& set = tree.sets[tree.child(node).value];
    return set.wide() != CharSet::Wide::Some && set.bytes() == ~ByteSet();
  };
  const auto gaps = static_cast<std::size_t>(std::ranges::count_if(tree.nodes, is_gap));
  if (tree.assertions != 0 || gaps == 0 || gaps > max_chain_gaps) return chain;
  const std::pmr::vector<NodeId> parts = parts_of(tree, memory);
  for (auto first = parts.begin(); first != parts.end();) {
    const auto end =
        std::find_if(first, parts.end(), [&](NodeId id) { return is_gap(tree.nodes[id]); });
    if (end != first && chain.emplace_back(tree, std::span(first, end), memory).exact.size == 0) {
      return std::pmr::vector<Filter>(memory);
    }
    first = end == parts.end() ? end : end + 1;
  }
  return chain;
}

Filter::Filter(const Tree& tree, std::span<const NodeId> parts, std::pmr::memory_resource* memory) {
  const PathFinder finder(tree, memory);
  const Paths openings = finder.paths_of(parts);
  Design best = design_for(tree, openings);
  if (const Path& path = openings.front();
      openings.size() == 1 && path.open && asserts_only_at_its_ends(tree, parts)) {
    exact.size = path.length;
    for (std::size_t i = 0; i < exact.size; ++i) {
      bytes_of(tree, path.steps[i]).for_each([&](unsigned byte) {
        exact.offsets_of[byte] |= 1U << i;
      });
    }
  }

  ByteSet passed;
  float to_beat = best.pass_rate / inner_handicap;
  std::size_t tried = 0;
  for (std::size_t i = 1; i < parts.size() && tried < max_inner_parts; ++i) {
    if (best.pass_rate < rare_enough || exact.size != 0) break;
    const Node& before = tree.nodes[parts[i - 1]];
    add_bytes_within(tree, before, passed);
    if (is_plain(tree, before)) continue;
    ++tried;
    // x+ is x*x, so its last turn can join what follows.
    const bool joins =
        before.kind == Node::Kind::Repeat && before.min > 0 && is_plain(tree, tree.child(before));
    const Design inner =
        design_for(tree, finder.paths_of(parts.subspan(i), joins ? &tree.child(before) : nullptr));
    if (inner.pass_rate < to_beat) {
      best = inner;
      to_beat = inner.pass_rate;
      lead = frequency(passed) > too_common ? Lead::Anything : Lead::Listed;
      lead_bytes = passed;
    }
  }

  if (best.pass_rate > too_common && exact.size == 0) return;
  kind = best.kind;
  width = std::max(best.width, exact.size);
  probes_single_bytes = best.single_bytes;
  members = ByteTable(best.members);
  probes = best.probes;
}

}  // namespace hawk::regex
