#include "regex/backtracker.hpp"

#include <algorithm>
#include <bit>

namespace hawk::regex {
namespace {

// About a second, and more for a long text, so that a search that is linear never fails.
constexpr std::size_t base_budget = 200'000'000;
constexpr std::size_t budget_per_byte = 1000;
constexpr std::size_t easy_steps = 200'000;
constexpr std::size_t easy_steps_per_byte = 16;
constexpr std::size_t seen_capacity = std::size_t{1} << 17;
constexpr std::size_t bytes_per_step = 32;  // When comparing with a group.

}  // namespace

Backtracker::Backtracker(const Workspace& workspace)
    : workspace_(workspace),
      pattern_(workspace.pattern),
      nfa_(*pattern_.with_references),
      group_slots_(2 * (std::size_t{pattern_.tree.group_count} + 1)),
      slots_(workspace.memory),
      best_(workspace.memory),
      tasks_(workspace.memory),
      seen_(workspace.memory),
      state_(workspace.memory) {}

void Backtracker::begin(std::string_view text) {
  text_ = text;
  steps_ = 0;
  budget_ = base_budget + budget_per_byte * text.size();
  remember_from_ = easy_steps + easy_steps_per_byte * text.size();
  seen_.clear();
  seen_count_ = 0;
  tasks_.clear();
  slots_.assign(group_slots_ + nfa_.split_count, unmatched);
}

inline void Backtracker::spend(std::size_t steps) {
  steps_ += steps;
  if (steps_ > budget_) throw TooComplex();
}

inline void Backtracker::save(std::size_t slot, std::size_t position) {
  tasks_.push_back({true, static_cast<std::uint32_t>(slot), slots_[slot], 0});
  slots_[slot] = position;
}

inline bool Backtracker::consume(const CharSet& set, std::size_t& position) const {
  if (position == text_.size()) return false;
  const auto [code, size] = pattern_.character<Direction::Forward>(text_, position);
  if (!set.contains(code)) return false;
  position += size;
  return true;
}

bool Backtracker::consume_group(std::uint32_t group, std::size_t& position) {
  const std::size_t begin = slots_[2 * group];
  const std::size_t end = slots_[2 * group + 1];
  if (end == unmatched || begin > end) return false;
  if (!pattern_.ignore_case) {
    const std::size_t size = end - begin;
    if (size > text_.size() - position) return false;
    if (size != 0 && text_[position] != text_[begin]) return false;
    spend(size / bytes_per_step);
    if (text_.substr(position, size) != text_.substr(begin, size)) return false;
    position += size;
    return pattern_.character_start(text_, position) == position;
  }
  const auto take_folded = [&](std::size_t& at) {
    const auto [code, size] = pattern_.character<Direction::Forward>(text_, at);
    at += size;
    return pattern_.utf8 ? text::to_upper(code) : text::to_upper_ascii(code);
  };
  for (std::size_t at = begin; at < end; spend(1)) {
    if (position == text_.size() || take_folded(at) != take_folded(position)) return false;
  }
  return true;
}

// Once the table is half full, remembering has not helped, and it stops.
bool Backtracker::is_new(InstId id, std::size_t position) {
  if (seen_count_ >= seen_capacity / 2) return true;
  state_.assign({id, position});
  for (unsigned groups = pattern_.tree.referenced_groups; groups != 0; groups &= groups - 1) {
    const std::size_t group = std::countr_zero(groups);
    state_.insert(state_.end(), {slots_[2 * group], slots_[2 * group + 1]});
  }
  if (seen_.empty()) seen_.assign(seen_capacity * state_.size(), unmatched);
  std::uint64_t hash = 0;
  for (const std::size_t word : state_) hash = (hash + word + (hash >> 32)) * 0x9E3779B97F4A7C15;
  for (std::size_t row = hash >> 32;; ++row) {
    std::size_t* entry = &seen_[row % seen_capacity * state_.size()];
    if (std::equal(state_.begin(), state_.end(), entry)) return false;
    if (*entry != unmatched) continue;
    std::ranges::copy(state_, entry);
    ++seen_count_;
    return true;
  }
}

// Follows one path, noting the ways not taken. Returns where it is accepted, or `unmatched`.
inline std::size_t Backtracker::walk(InstId id, std::size_t position) {
  const auto& sets = pattern_.tree.sets;
  for (;; spend(1)) {
    const Inst& inst = nfa_.insts[id];
    switch (inst.op) {
      case Inst::Op::Accept: return position;
      case Inst::Op::Save: save(inst.value, position); break;
      case Inst::Op::Consume:
        if (!consume(sets[inst.value], position)) return unmatched;
        break;
      case Inst::Op::Reference:
        if (!consume_group(inst.value, position)) return unmatched;
        break;
      case Inst::Op::Assert:
        if ((pattern_.assertions_at(text_, position) & inst.value) == 0) return unmatched;
        break;
      case Inst::Op::Split: {
        if (steps_ > remember_from_ && !is_new(id, position)) return unmatched;
        const Inst& body = nfa_.insts[inst.next];
        if (body.op == Inst::Op::Consume && body.next == id) {
          const std::size_t lowest = position;
          while (consume(sets[body.value], position)) workspace_.poll();
          spend(position - lowest);
          tasks_.push_back({false, inst.other, position, lowest});
          return unmatched;
        }
        // A loop that has come round without reading anything can only be left.
        if (inst.next > id && slots_[group_slots_ + inst.value] == position) return unmatched;
        if (inst.next > id) save(group_slots_ + inst.value, position);
        tasks_.push_back({false, inst.other, position, position});
      }
    }
    id = inst.next;
  }
}

inline bool Backtracker::resume(InstId& id, std::size_t& position) {
  for (; !tasks_.empty() && tasks_.back().restores; tasks_.pop_back()) {
    slots_[tasks_.back().index] = tasks_.back().position;
  }
  if (tasks_.empty()) return false;
  Task& task = tasks_.back();
  id = task.index;
  position = task.position;
  if (position <= task.lowest) {
    tasks_.pop_back();
  } else {
    task.position -= pattern_.character<Direction::Backward>(text_, position).size;
  }
  return true;
}

std::size_t Backtracker::match_at(std::size_t start, std::size_t enough) {
  std::size_t longest = unmatched;
  InstId id = nfa_.start;
  std::size_t position = start;
  do {
    workspace_.poll();
    spend(1);
    const std::size_t end = walk(id, position);
    if (end == unmatched || (longest != unmatched && end <= longest)) continue;
    longest = end;
    best_.assign(slots_.data(), slots_.data() + group_slots_);
  } while (longest != enough && resume(id, position));
  return longest;
}

void Backtracker::get_groups(std::span<Span> groups) const {
  for (std::size_t i = 1; i < std::min(groups.size(), best_.size() / 2); ++i) {
    groups[i] = {best_[2 * i], best_[2 * i + 1]};
  }
}

}  // namespace hawk::regex
