#include "regex/captures.hpp"

#include <algorithm>
#include <utility>

namespace hawk::regex {
namespace {

constexpr std::size_t max_forks = 1024;
// A tried split may leave a Task behind, so the bits are not all that counts against the cache.
constexpr std::size_t cache_bytes_per_bit = 8;
// A loop over one set is marked as tried only this often, which bounds the work done twice.
constexpr std::size_t max_unmarked_run = 63;

}  // namespace

Capturer::Capturer(const Workspace& workspace, std::size_t cache_bytes)
    : workspace_(workspace),
      pattern_(workspace.pattern),
      max_tried_bits_(cache_bytes / cache_bytes_per_bit),
      forks_(workspace.memory),
      distances_(2 * (std::size_t{pattern_.tree.group_count} + 1), workspace.memory),
      tried_(workspace.memory),
      tasks_(workspace.memory),
      slots_(workspace.memory) {
  measure(pattern_.tree.root(), 0, false);
  measure(pattern_.tree.root(), 0, true);
  if (std::ranges::count(std::span(distances_).subspan(2), unmatched, &Distance::bytes) == 0) {
    return;
  }
  distances_.clear();

  const Nfa& nfa = pattern_.forward;
  if (nfa.split_count > max_forks) return;
  Closure closure(nfa, workspace.memory);
  const auto opening_of = [&](InstId from) {
    workspace.poll();
    closure.restart();
    Opening opening;
    opening.accepts = closure.follow(from, ~0U, [&](InstId /*id*/, const Inst& inst) {
      opening.bytes |= pattern_.tree.sets[inst.value].bytes();
    });
    return opening;
  };
  forks_.resize(nfa.split_count);
  for (const Inst& inst : nfa.insts) {
    if (inst.op != Inst::Op::Split) continue;
    Fork& fork = forks_[inst.value];
    fork.preferred = opening_of(inst.next);
    fork.other = opening_of(inst.other);
    const Inst& body = nfa.insts[inst.next];
    if (body.op == Inst::Op::Consume && &nfa.insts[body.next] == &inst) {
      fork.loops_on = pattern_.tree.sets[body.value].narrow();
      fork.loops_on -= fork.other.bytes;
    }
  }
}

// Adds the size of `node` to `bytes`, or gives `unmatched` if that varies. Notes the slots on the
// way.
std::size_t Capturer::measure(const Node& node, std::size_t bytes, bool from_end) {
  const Tree& tree = pattern_.tree;
  const auto is_one_byte = [&](const Node& part) {
    return part.kind == Node::Kind::Set && tree.sets[part.value].wide() == CharSet::Wide::None;
  };
  if (bytes == unmatched || node.kind == Node::Kind::Assert) return bytes;
  if (is_one_byte(node)) return bytes + 1;
  if (node.kind == Node::Kind::Repeat) {
    return node.min == node.max && is_one_byte(tree.child(node)) ? bytes + node.min : unmatched;
  }
  if (node.kind != Node::Kind::Sequence && node.kind != Node::Kind::Group) return unmatched;
  const auto note = [&](bool group_end) {
    if (node.kind != Node::Kind::Group || bytes == unmatched) return;
    distances_[2 * node.value + (group_end ? 1 : 0)] = {bytes, from_end};
  };
  note(from_end);
  const auto children = tree.children(node);
  for (std::size_t i = 0; i < children.size(); ++i) {
    bytes = measure(tree.nodes[children[from_end ? children.size() - 1 - i : i]], bytes, from_end);
  }
  note(!from_end);
  return bytes;
}

void Capturer::capture(std::string_view text, Span whole, std::span<Span> groups) {
  const std::size_t wanted = std::min<std::size_t>(groups.size(), pattern_.tree.group_count + 1);
  if (!distances_.empty()) {
    const auto place = [&](Distance distance) {
      return distance.from_end ? whole.end - distance.bytes : whole.begin + distance.bytes;
    };
    for (std::size_t i = 1; i < wanted; ++i) {
      groups[i] = {place(distances_[2 * i]), place(distances_[2 * i + 1])};
    }
    return;
  }
  slots_.assign(2 * wanted, unmatched);
  tasks_.clear();
  const std::size_t splits = pattern_.forward.split_count;
  if (splits <= max_forks && splits * (whole.end - whole.begin + 1) <= max_tried_bits_) {
    walk_depth_first(text, whole);
  } else {
    walk_in_step(text, whole);
  }
  for (std::size_t i = 1; i < wanted; ++i) groups[i] = {slots_[2 * i], slots_[2 * i + 1]};
}

inline void Capturer::save(std::uint32_t slot, std::size_t position) {
  if (slot >= slots_.size()) return;
  if (!tasks_.empty()) tasks_.push_back({true, slot, slots_[slot]});
  slots_[slot] = position;
}

// Goes back to the last split that has a way left.
inline bool Capturer::resume(Task& task) {
  while (!tasks_.empty()) {
    task = tasks_.back();
    tasks_.pop_back();
    if (!task.restores) return true;
    slots_[task.index] = task.position;
  }
  return false;
}

void Capturer::walk_depth_first(std::string_view text, Span whole) {
  tried_.assign(forks_.size() * (whole.end - whole.begin + 1) / 64 + 1, 0);
  Task task{false, pattern_.forward.start, whole.begin};
  while (!walk(text, whole, task.index, task.position) && resume(task)) workspace_.poll();
}

// Follows one path, noting the ways not taken. Returns whether it covers the match.
inline bool Capturer::walk(std::string_view text, Span whole, InstId id, std::size_t position) {
  const Inst* const insts = pattern_.forward.insts.data();
  for (;;) {
    const Inst& inst = insts[id];
    id = inst.next;
    if (inst.op == Inst::Op::Consume) {
      if (position == whole.end) return false;
      const auto [code, size] = pattern_.character<Direction::Forward>(text, position);
      if (!pattern_.tree.sets[inst.value].contains(code)) return false;
      position += size;
    } else if (inst.op == Inst::Op::Split) {
      const Fork& fork = forks_[inst.value];
      const std::size_t stop = std::min(whole.end, position | max_unmarked_run);
      while (position != stop && fork.loops_on.contains(text[position])) ++position;
      const std::size_t bit = (position - whole.begin) * forks_.size() + inst.value;
      if ((tried_[bit / 64] >> bit % 64 & 1) != 0) return false;
      tried_[bit / 64] |= std::uint64_t{1} << bit % 64;
      const auto is_open = [&](const Opening& opening) {
        return position == whole.end ? opening.accepts : opening.bytes.contains(text[position]);
      };
      if (!is_open(fork.preferred)) {
        id = inst.other;
      } else if (is_open(fork.other)) {
        tasks_.push_back({false, inst.other, position});
      }
    } else if (inst.op == Inst::Op::Save) {
      save(inst.value, position);
    } else if (inst.op == Inst::Op::Accept) {
      return position == whole.end;
    } else if ((pattern_.assertions_at(text, position) & inst.value) == 0) {
      return false;
    }
  }
}

void Capturer::walk_in_step(std::string_view text, Span whole) {
  std::pmr::memory_resource* memory = workspace_.memory;
  std::pmr::vector<std::size_t> reached_at(pattern_.forward.insts.size(), unmatched, memory);
  Threads current{std::pmr::vector<InstId>(1, pattern_.forward.start, memory), {slots_, memory}};
  Threads next{std::pmr::vector<InstId>(memory), std::pmr::vector<std::size_t>(memory)};
  for (std::size_t position = whole.begin;;) {
    for (std::size_t i = 0; i < current.insts.size(); ++i) {
      workspace_.poll();
      std::copy_n(&current.slots[i * slots_.size()], slots_.size(), slots_.begin());
      if (spread(current.insts[i], text, whole, position, reached_at, next)) return;
    }
    if (position >= whole.end) return;
    position += pattern_.character<Direction::Forward>(text, position).size;
    std::swap(current, next);
    next.insts.clear();
    next.slots.clear();
  }
}

// Adds to `next`, in order of preference, what one thread becomes after the character at
// `position`. Returns true, with the thread's slots in slots_, if it completes the match.
bool Capturer::spread(InstId from, std::string_view text, Span whole, std::size_t position,
                      std::span<std::size_t> reached_at, Threads& next) {
  const bool at_end = position == whole.end;
  const char32_t code = at_end ? 0 : pattern_.character<Direction::Forward>(text, position).code;
  Task task{false, from, position};
  do {
    for (InstId id = task.index; std::exchange(reached_at[id], position) != position;) {
      const Inst& inst = pattern_.forward.insts[id];
      id = inst.next;
      if (inst.op == Inst::Op::Split) {
        tasks_.push_back({false, inst.other, position});
      } else if (inst.op == Inst::Op::Save) {
        save(inst.value, position);
      } else if (inst.op == Inst::Op::Assert) {
        if ((pattern_.assertions_at(text, position) & inst.value) == 0) break;
      } else if (inst.op == Inst::Op::Accept) {
        if (at_end) return true;
        break;
      } else {
        if (!at_end && pattern_.tree.sets[inst.value].contains(code)) {
          next.insts.push_back(inst.next);
          next.slots.insert(next.slots.end(), slots_.begin(), slots_.end());
        }
        break;
      }
    }
  } while (resume(task));
  return false;
}

}  // namespace hawk::regex
