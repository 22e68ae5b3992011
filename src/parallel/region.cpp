#include "parallel/region.hpp"

#include <algorithm>
#include <utility>

#include "parallel/effects.hpp"

namespace hawk::parallel {
namespace {

using compiler::IoMode;

bool is_redirected(const Instruction& code) {
  return (code.op == Op::Print || code.op == Op::Printf) &&
         (code.mode & IoMode::channel_mask) != IoMode::console;
}

// The step for an instruction on one element, with its operands.
std::optional<Step> element_step(const Instruction& code) {
  using enum Step::Kind;
  switch (code.op) {
    case Op::AddToElement:
      return Step{.kind = AddToElement, .holder = code.b, .key = code.c, .amount = code.d};
    case Op::Element: return Step{.kind = ReadElement, .holder = code.b, .key = code.c};
    case Op::Contains: return Step{.kind = HasElement, .holder = code.b, .key = code.c};
    case Op::SetElement: return Step{.kind = WriteElement, .holder = code.a, .key = code.b};
    case Op::Delete: return Step{.kind = DeleteElement, .holder = code.a, .key = code.b};
    default: return std::nullopt;
  }
}

}  // namespace

const Family* Divider::family_of(Index at, const Use& use) const {
  const bool is_result = !use.reads && !use.indexes;
  return is_result && flow_.is_temporary(at, use.place) ? nullptr
                                                        : variables_.family_at(at, use.place);
}

// Whether this is an Inner that needs no step, because the very next step is on an element of it.
bool Divider::descends(Index at) const {
  const Instruction& code = flow_[at];
  if (code.op != Op::Inner || away_.contains(code.b) || away_.contains(code.c)) return false;
  const Family* key = variables_.family_at(at, code.c);
  if (key != nullptr && key->stays_with_main()) return false;
  for (Index next = at + 1; flow_.jumps_to(next).empty() && !flow_.is_trap(next); ++next) {
    const Instruction& user = flow_[next];
    if (user.op == Op::Inner && user.b == code.a) return descends(next);
    const std::optional<Step> step = element_step(user);
    const bool is_user = step && step->holder == code.a;
    const bool other_step = std::ranges::any_of(flow_.uses(next), [&](const Use& use) {
      return !(is_user && use.indexes) && is_away(next, use);
    });
    if (is_user) return !other_step;
    const Effect effect = effect_of(flow_.program(), user);
    if (other_step || effect > Effect::ReadsRecord) return false;
  }
  return false;
}

bool Divider::is_away(Index at, const Use& use) const {
  if ((use.reads || use.indexes) && away_.contains(use.place)) return true;
  const Family* family = family_of(at, use);
  return family != nullptr && family->stays_with_main();
}

const Family* Divider::deferred_by(Index at) const {
  if (variables_.passes_map(at)) return nullptr;
  for (const Use& use : flow_.uses(at)) {
    const Family* family = family_of(at, use);
    if (family != nullptr && family->stays_with_main()) return family;
  }
  return nullptr;
}

bool Divider::needs_region(Index at) const {
  return flow_.runs(at) &&
         (is_redirected(flow_[at]) || (deferred_by(at) != nullptr && !descends(at)));
}

Edit Divider::keep(Index at) const {
  const Instruction& code = flow_[at];
  if (flow_.is_trap(at)) return {{Op::Delegate}, Task{Task::Kind::Trap, at}};
  if (variables_.passes_map(at)) return {code};
  const Instruction fetch{Op::Delegate, 0, code.a};
  for (const Use& use : flow_.uses(at)) {
    const Family* family = use.reads ? family_of(at, use) : nullptr;
    if (family == nullptr) continue;
    const auto task = [&](Task::Kind kind) { return Task{kind, at, family->name()}; };
    if (family->stays_with_main()) return {fetch, task(Task::Kind::Descend)};
    if (family->sharing == Sharing::Table) return {fetch, task(Task::Kind::Look)};
    if (family->sharing == Sharing::Summed) {
      const Register term = code.b == code.a ? code.c : code.b;
      return {{Op::Tally, code.op == Op::Subtract, code.a, term}, task(Task::Kind::Tally)};
    }
  }
  if (ahead_.empty() || code.op != Op::Element) return {code};
  const Family* holder = variables_.family_at(at, code.b);
  const bool is_guessed = holder != nullptr && holder->sharing == Sharing::Guessed;
  return {fetch, Task{Task::Kind::Peek, at, is_guessed ? holder->name() : 0}};
}

// Whether a call can change nothing but its result.
bool Divider::is_harmless(const vm::Function& function, std::set<const vm::Function*>& seen) const {
  if (!seen.insert(&function).second) return true;
  if (!function.plain) return false;
  for (Index at = flow_.entry_of(function); &flow_.routine_of(at) == &function; ++at) {
    if (!flow_.runs(at)) continue;
    const Instruction& code = flow_[at];
    const Effect effect = effect_of(flow_.program(), code);
    if (effect == Effect::Prints || code.op == Op::Leave ||
        (effect == Effect::ChangesRecord && code.op != Op::Keys) ||
        (effect == Effect::Calls && !is_harmless(flow_.program().functions[code.c], seen))) {
      return false;
    }
    for (const Use& use : flow_.uses(at)) {
      const Family* family = family_of(at, use);
      if (family != nullptr && (use.writes || family->is_map || family->stays_with_main()))
        return false;
    }
  }
  return true;
}

void Divider::must_defer(Index at, const Family* family) const {
  if (family == nullptr || !variables_.can_defer(*family)) throw Indivisible{at};
  if (family->sharing != Sharing::Deferred) throw MustDefer{family};
}

void Divider::add_step(Index at, Step step) {
  step.code = &flow_[at];
  step.opens = region_.steps.empty();
  if (!step.opens) step.cell = region_.steps.back().cell + region_.steps.back().cells();
  if (step.cells() != 0) {
    const auto number = static_cast<std::uint32_t>(region_.steps.size());
    const Family* family = deferred_by(at);
    region_.edits[at].push_back(
        {{Op::Delegate},
         Task{Task::Kind::Note, at, family != nullptr ? family->name() : 0, number}});
  }
  region_.steps.push_back(std::move(step));
}

// Has the worker note an operand, unless the main runtime has it.
void Divider::note_operand(Step& step, Index at, const Use& use) const {
  if (away_.contains(use.place) && (use.reads || use.indexes)) return;
  const Family* family = family_of(at, use);
  const bool is_variable = flow_.is_global(use.place);
  if (use.indexes || (use.writes && is_variable) || (family != nullptr && family->is_map) ||
      (family != nullptr && family->stays_with_main())) {
    // Only a global has the same register on both sides.
    must_defer(at, is_variable ? family : nullptr);
  } else if (use.reads && (family == nullptr || family->sharing != Sharing::Constant)) {
    step.noted.push_back({use.place, use.place, compiler::is_basic_arithmetic(flow_[at].op)});
  }
}

void Divider::note_results(Index at) {
  for (const Use& use : flow_.uses(at)) {
    if (!use.writes || use.indexes) continue;
    if (flow_.is_global(use.place)) {
      must_defer(at, family_of(at, use));
    } else {
      away_.insert(use.place);
    }
  }
}

void Divider::perform(Index at, Step::Kind kind) {
  Step step{kind};
  for (const Use& use : flow_.uses(at)) note_operand(step, at, use);
  note_results(at);
  add_step(at, std::move(step));
}

bool Divider::add_to_scalar(Index at) {
  const Instruction& code = flow_[at];
  if (code.op != Op::Add || code.b != code.a || !flow_.is_global(code.a) ||
      is_away(at, {code.c, true, false, false})) {
    return false;
  }
  add_step(at, {.kind = Step::Kind::Add, .holder = code.a, .amount = code.c});
  return true;
}

bool Divider::use_element(Index at) {
  std::optional<Step> step = element_step(flow_[at]);
  if (!step || away_.contains(step->holder) || is_away(at, {step->key, true, false, false})) {
    return false;
  }
  const Family* family = variables_.family_at(at, step->holder);
  if (family == nullptr || !family->stays_with_main()) return false;
  if (step->kind == Step::Kind::AddToElement) {
    if (is_away(at, {step->amount, true, false, false})) return false;
    if (family->sharing == Sharing::Summed && region_.steps.empty() && at == region_.begin) {
      step->kind = Step::Kind::CombineInElement;
    }
  }
  if (step->kind != Step::Kind::CombineInElement) must_defer(at, family);
  if (step->kind == Step::Kind::WriteElement && flow_[at].c >= 0) {
    note_operand(*step, at, {flow_[at].c, true, false, false});
  }
  Index inner = at;
  for (Register holder = step->holder; flow_.is_temporary(inner, holder);) {
    inner = *flow_.origin_of(inner, holder);
    holder = flow_[inner].b;
    step->path.insert(step->path.begin(), &flow_[inner]);
  }
  note_results(at);
  add_step(at, *std::move(step));
  return true;
}

// Where only the result goes to a deferred variable, the worker computes it.
bool Divider::store_result(Index at) {
  Instruction code = flow_[at];
  if (info(code.op).operands[0] != compiler::Operand::Out || !flow_.is_global(code.a)) return false;
  const std::vector<Use>& uses = flow_.uses(at);
  if (std::any_of(uses.begin() + 1, uses.end(), [&](const Use& use) { return is_away(at, use); })) {
    return false;
  }
  if (code.op == Op::Move && code.b < 0) return false;
  const Family* source = code.op == Op::Move ? variables_.family_at(at, code.b) : nullptr;
  if (source != nullptr && source->is_map) return false;
  if (code.op != Op::Move) keep_in_region(at);
  add_step(
      at, {.kind = Step::Kind::Store, .noted = {{code.op == Op::Move ? code.b : spare(), code.a}}});
  return true;
}

void Divider::keep_in_region(Index at) {
  const Instruction& code = flow_[at];
  const Effect effect = effect_of(flow_.program(), code);
  const bool is_conditional = !ahead_.empty();
  if (std::set<const vm::Function*> seen; effect == Effect::Calls && !region_.steps.empty() &&
                                          !is_harmless(flow_.program().functions[code.c], seen)) {
    throw Indivisible{at};
  }
  if (is_conditional && effect == Effect::ChangesRecord) throw Indivisible{at};
  const Family* holder = code.op == Op::Inner ? variables_.family_at(at, code.b) : nullptr;
  const bool only_looks =
      code.op == Op::Element ||
      (holder != nullptr && (holder->stays_with_main() || holder->sharing == Sharing::Table));
  bool stores_result = false;
  for (const Use& use : flow_.uses(at)) {
    const Family* family = family_of(at, use);
    const bool changes = use.writes || (use.indexes && effect == Effect::Indexes && !only_looks);
    if (!changes) continue;
    if (!use.indexes && family != nullptr && family->sharing == Sharing::Deferred) {
      stores_result = true;
    } else if (is_conditional && (family != nullptr || use.indexes)) {
      must_defer(at, family);
    } else if (!use.indexes) {
      away_.erase(use.place);
    }
  }
  Edit edit = keep(at);
  if (stores_result) edit.code.a = spare();
  region_.edits[at].push_back(edit);
}

void Divider::print(Index at, bool away) {
  const Instruction& code = flow_[at];
  const std::vector<Use>& uses = flow_.uses(at);
  const auto items = uses.begin() + (is_redirected(code) && code.a >= 0 ? 1 : 0);
  if (away && std::any_of(items, uses.end(), [&](const Use& use) { return is_away(at, use); })) {
    return perform(at, Step::Kind::Print);
  }
  Step step{Step::Kind::Emit};
  if (items != uses.begin()) note_operand(step, at, uses.front());
  add_step(at, std::move(step));
}

// The registers that the paths to `target` may have set differently.
std::vector<Register> Divider::merged_at(Index target, const Junction& junction) const {
  std::set<Register> written;
  for (Index at = junction.first_jump; at < target; ++at) {
    for (const Use& use : flow_.uses(at)) {
      if (use.writes && !use.indexes && !flow_.is_global(use.place)) written.insert(use.place);
    }
  }
  std::vector<Register> merged;
  for (const Register place : written) {
    if (flow_.is_live(target, place)) merged.push_back(place);
  }
  return merged;
}

void Divider::send_away(Index after, const std::vector<Register>& places) {
  Step step{Step::Kind::Load};
  for (const Register place : places) {
    if (away_.contains(place)) continue;
    if (variables_.family_at(after, place) != nullptr) throw Indivisible{after};
    step.noted.push_back({place, place});
    away_.insert(place);
  }
  if (!step.noted.empty()) add_step(after, std::move(step));
}

void Divider::branch(Index at) {
  const Index target = flow_.target_of(at);
  if (target <= at) throw Indivisible{at};
  Junction& junction = ahead_.try_emplace(target, Junction{at, away_}).first->second;
  send_away(at, merged_at(target, junction));
  perform(at, Step::Kind::Branch);
  junction.branches.push_back(region_.steps.size() - 1);
}

void Divider::arrive(Index at) {
  const auto found = ahead_.find(at);
  if (found == ahead_.end()) return;
  const Junction junction = std::move(ahead_.extract(found).mapped());
  const std::vector<Register> merged = merged_at(at, junction);
  if (flow_.runs(at - 1) && flow_[at - 1].op != Op::Jump) send_away(at - 1, merged);
  away_ = junction.away;
  away_.insert(merged.begin(), merged.end());
  for (const std::size_t branch : junction.branches) {
    region_.steps[branch].leap = static_cast<std::uint32_t>(region_.steps.size() - branch);
  }
}

void Divider::divide_instruction(Index at) {
  region_.edits[at];
  if (!flow_.is_reachable(at)) return;
  const Effect effect = effect_of(flow_.program(), flow_[at]);
  if (flow_.is_trap(at) || effect == Effect::Loops || effect == Effect::Returns) {
    throw Indivisible{at};
  }
  if (variables_.passes_map(at)) return keep_in_region(at);
  const bool away =
      std::ranges::any_of(flow_.uses(at), [&](const Use& use) { return is_away(at, use); });
  if (effect == Effect::Branches) return branch(at);
  if (effect == Effect::Prints) return print(at, away);
  if (!away || (deferred_by(at) != nullptr && descends(at))) return keep_in_region(at);
  if (add_to_scalar(at) || use_element(at) || store_result(at)) return;
  const Op op = flow_[at].op;
  if (effect > Effect::Indexes || op == Op::Lend || op == Op::LendElement) throw Indivisible{at};
  perform(at, Step::Kind::Perform);
}

bool Divider::is_finished(Index at) const {
  return ahead_.empty() &&
         std::ranges::none_of(away_, [&](Register place) { return flow_.is_live(at, place); });
}

Region Divider::divide(Index begin, Index cause) {
  struct Scope {
    Divider& divider;
    ~Scope() {
      divider.away_.clear();
      divider.ahead_.clear();
    }
  };
  const Scope scope{*this};
  region_ = {.begin = begin, .end = begin, .steps = {}, .edits = {}};
  // What a function's parameters hold may be wanted after its last instruction.
  const bool has_hidden_reads = !flow_.routine_of(begin).plain;
  for (Index& at = region_.end; at <= cause || !is_finished(at); arrive(++at)) {
    for (const Index jump : flow_.jumps_to(at)) {
      if (at == begin || !flow_.runs(jump)) continue;
      if (jump >= at) throw Indivisible{jump};
      if (jump < begin) throw StartsEarlier{jump};
    }
    divide_instruction(at);
    if (has_hidden_reads && !away_.empty() && !flow_.is_temporary(at, *away_.begin())) {
      throw Indivisible{at};
    }
  }
  std::vector<Step>& steps = region_.steps;
  steps.front().frame_size = steps.back().cell + steps.back().cells();
  steps.back().closes = true;
  for (std::size_t index = 0; index < steps.size(); ++index) {
    if (index + steps[index].leap == steps.size()) steps[index].leap = 0;
  }
  return std::move(region_);
}

}  // namespace hawk::parallel
