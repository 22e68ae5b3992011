#include "jit/flow.hpp"

#include <bit>

#include "vm/machine_rules.hpp"

namespace hawk::jit {

using namespace x86;

std::vector<Entry> Flow::walk(const Translate& translate) {
  walk_range(here_.routine().entry, here_.routine_end(), translate);
  return std::move(entries_);
}

void Flow::walk_range(const Instruction* first, const Instruction* end,
                      const Translate& translate) {
  for (here_.move_to(first); here_.pc() < end; here_.advance()) {
    if (const auto found = ahead_.find(here_.pc()); found != ahead_.end()) {
      arrive(found->second);
      ahead_.erase(found);
    }
    if (here_.site().is_entry && here_.pc() != loop_head_) {
      begin_entry();
      if (const Instruction* loop_end = innermost_loop_end(here_.pc())) {
        walk_loop(here_.pc(), loop_end, translate);
        here_.move_to(loop_end - 1);
        continue;
      }
    }
    taken_ = Label();
    if (reachable_) translate();
  }
}

// Null unless a loop starts here that has no entry inside it.
const Instruction* Flow::innermost_loop_end(const Instruction* head) const {
  const Instruction* end = nullptr;
  for (const Instruction* pc = head;
       pc != here_.routine_end() && (pc == head || !here_.site(pc).is_entry); ++pc) {
    // Nothing is known after a record is read, so a second copy would be no better.
    if (is_jump(*pc) && vm::jump_target(pc) == head && pc->op != Op::NextRecord) end = pc + 1;
  }
  return end;
}

void Flow::walk_loop(const Instruction* head, const Instruction* end, const Translate& translate) {
  loop_head_ = head;
  repeat_ = {};
  walk_range(head, end, translate);
  if (repeat_.facts) {
    if (reachable_) a_.jmp(join(ahead_[end]));
    stop();
    a_.align(asmjit::AlignMode::kCode, 16);
    arrive(repeat_);
    here_.move_to(head);
    poll();
    in_second_copy_ = true;
    walk_range(head, end, translate);
    in_second_copy_ = false;
  }
  loop_head_ = nullptr;
}

Label Flow::entry_label(const Instruction* pc) {
  const auto [found, added] = entry_labels_.try_emplace(pc);
  if (added) found->second = a_.newLabel();
  return found->second;
}

void Flow::begin_entry() {
  a_.bind(entry_label(here_.pc()));
  if (here_.site().reached) entries_.emplace_back(here_.pc(), a_.offset());
  registers_.facts() = {};
  reachable_ = true;
  poll();
}

void Flow::poll() {
  a_.cmp(byte_ptr(runtime_base, here_.layout().interrupt), 0);
  a_.jne(exits_.leaving(std::bit_cast<std::uintptr_t>(here_.pc())));
}

Label Flow::join(Junction& junction) {
  if (junction.facts) {
    junction.facts->merge(registers_.facts());
  } else {
    junction = {a_.newLabel(), registers_.facts()};
  }
  return junction.label;
}

void Flow::arrive(Junction& junction) {
  if (reachable_) join(junction);
  a_.bind(junction.label);
  registers_.facts() = *junction.facts;
  reachable_ = true;
}

Label Flow::edge_to(const Instruction* target) {
  if (target > here_.pc()) return join(ahead_[target]);
  if (target != loop_head_) return entry_label(target);
  if (!in_second_copy_) return join(repeat_);
  const Facts& wanted = *repeat_.facts;
  if (!registers_.facts().satisfy(wanted)) return entry_label(target);

  Facts common = registers_.facts();
  common.merge(wanted);
  if (common.integers.holders == wanted.integers.holders &&
      common.reals.holders == wanted.reals.holders) {
    return repeat_.label;
  }
  const Label detour = a_.newLabel();
  exits_.defer([this, detour, wanted, common, again = repeat_.label] {
    a_.bind(detour);
    registers_.load_homes(wanted, common);
    a_.jmp(again);
  });
  return detour;
}

void Flow::branch(CondCode taken) {
  taken_ = edge_to(vm::jump_target(here_.pc()));
  a_.j(taken, taken_);
}

void Flow::jump() {
  a_.jmp(edge_to(vm::jump_target(here_.pc())));
  stop();
}

}  // namespace hawk::jit
