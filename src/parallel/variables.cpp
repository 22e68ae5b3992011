#include "parallel/variables.hpp"

#include <algorithm>

#include "value/map.hpp"
#include "vm/runtime.hpp"

namespace hawk::parallel {
namespace {

bool is_counter(Register place, vm::Runtime& runtime) {
  return place == register_of(Special::NR) || place == register_of(Special::FNR) ||
         (place == register_of(Special::RT) && runtime.input().keeps_terminator());
}

// Whether all that lies `depth` levels down is a modest integer or unset, in maps that nothing else
// refers to.
bool holds_modest_integers(const Value& value, std::size_t depth) {
  if (value.is_nil()) return true;
  if (depth == 0) {
    return value.is_integer() && vm::fits_tally(value.as_integer());
  }
  bool all = value.is_map() && value.references() == 1;
  if (!all) return false;
  value::Map::of(value).for_each([&](const Value& /*key*/, const Value& element) {
    all = all && holds_modest_integers(element, depth - 1);
  });
  return all;
}

bool holds_only_short_values(const Value& map) {
  constexpr std::size_t longest = 64;
  const auto is_short = [](const Value& value) {
    return value.is_text() ? value.size() <= longest && value.kind() != Kind::Regex
                           : value.is_plain();
  };
  bool all = true;
  value::Map::of(map).for_each([&](const Value& key, const Value& element) {
    all = all && is_short(key) && is_short(element);
  });
  return all;
}

}  // namespace

Variables::Variables(Flow& flow, vm::Runtime& runtime, const Lessons& lessons)
    : flow_(flow), runtime_(runtime), lessons_(lessons) {
  find_maps();
  list_accesses();
}

// The variable that a register is, or of which it holds an inner map.
std::optional<Register> Variables::named_by(Index at, Register place) const {
  while (flow_.is_temporary(at, place)) {
    const std::optional<Index> origin = flow_.origin_of(at, place);
    if (!origin || flow_[*origin].op != Op::Inner) return std::nullopt;
    at = *origin;
    place = flow_[at].b;
  }
  return place >= 0 ? std::optional(place) : std::nullopt;
}

Register Variables::leader_of(Register place) const {
  for (auto found = leaders_.find(place); found != leaders_.end(); found = leaders_.find(place)) {
    place = found->second;
  }
  return place;
}

void Variables::find_maps() {
  for (Index at = 0; at < flow_.size(); ++at) {
    if (!flow_.runs(at)) continue;
    for (const Use& use : flow_.uses(at)) {
      const bool holds = flow_.is_global(use.place) &&
                         runtime_.stack().at(use.place).owned(runtime_.heap()).is_container();
      if (holds || (use.indexes && !flow_.is_temporary(at, use.place))) maps_.insert(use.place);
    }
  }
  for (bool again = true; std::exchange(again, false);) {
    strangers_.clear();
    for (Index at = 0; at < flow_.size(); ++at) {
      if (flow_.runs(at) && flow_[at].op == Op::Call) again = bind_arguments(at) || again;
    }
  }
}

// Returns whether it has learnt something.
bool Variables::bind_arguments(Index call) {
  const Instruction& code = flow_[call];
  const vm::Function& callee = flow_.program().functions[code.c];
  bool learnt = false;
  for (std::uint32_t index = 0; index < callee.parameter_count; ++index) {
    const Register parameter = callee.window + vm::offset_of(index);
    const std::optional<Index> origin =
        index < code.mode ? flow_.origin_of(call, code.b + vm::offset_of(index)) : std::nullopt;
    const Register given = origin && compiler::is_copy(flow_[*origin].op) ? flow_[*origin].b : -1;
    if (given < 0 || flow_.is_temporary(call, given) ||
        (!maps_.contains(given) && !maps_.contains(parameter))) {
      strangers_.insert(parameter);
      continue;
    }
    if (!callee.plain) strangers_.insert(parameter);
    if (!passes_.insert(*origin).second) continue;
    learnt = true;
    maps_.insert({given, parameter});
    const auto [first, second] = std::minmax({leader_of(given), leader_of(parameter)});
    if (first != second) leaders_[second] = first;
  }
  return learnt;
}

unsigned Variables::kind_of(Index at, const Use& use) const {
  const Instruction& code = flow_[at];
  const bool updates = code.a == use.place && !maps_.contains(use.place);
  switch (code.op) {
    case Op::Add:
      if (updates && (code.b == code.a) != (code.c == code.a)) return Access::add;
      break;
    case Op::Subtract:
      if (updates && code.b == code.a && code.c != code.a) return Access::add;
      break;
    case Op::Concat:
    case Op::ConcatList:
      if (updates && flow_.uses(at).size() > 1 && flow_.uses(at)[1].place == code.a) {
        return Access::append;
      }
      break;
    case Op::AddToElement:
      if (use.indexes && !flow_.is_global(code.a) && !flow_.is_live(at + 1, code.a)) {
        return Access::add;
      }
      break;
    case Op::Element:
    case Op::Inner:
      if (use.indexes) return Access::look;
      break;
    case Op::Contains:
    case Op::Keys:
      if (use.indexes) return Access::survey;
      break;
    case Op::Length:
      if (use.reads && maps_.contains(use.place)) return Access::survey;
      break;
    default: break;
  }
  return use.writes ? Access::write : Access::read;
}

void Variables::list_accesses() {
  for (Index at = 0; at < flow_.size(); ++at) {
    if (!flow_.runs(at)) continue;
    // Only a map could be refused, and one that no rule indexes stays a scalar.
    if (flow_[at].op == Op::RefuseContainer && flow_.is_global(flow_[at].a) &&
        !maps_.contains(flow_[at].a)) {
      flow_.ignore(at);
    }
    // The holder of an element that a native could have set, but does not.
    if (const Instruction& code = flow_[at]; code.op == Op::Move && maps_.contains(code.b) &&
                                             flow_.is_temporary(at, code.a) &&
                                             !flow_.is_live(at + 1, code.a)) {
      passes_.insert(at);
    }
    for (const Use& use : flow_.uses(at)) {
      const bool sets_temporary = !use.reads && !use.indexes && flow_.is_temporary(at, use.place);
      const std::optional<Register> variable =
          sets_temporary ? std::nullopt : named_by(at, use.place);
      if (!variable || !flow_.is_global(leader_of(*variable))) continue;
      Family& family = families_[leader_of(*variable)];
      family.is_map = family.is_map || maps_.contains(*variable);
      if (!flow_.is_global(*variable)) {
        const vm::Function& routine = flow_.routine_of(at);
        family.has_parameters = true;
        // A parameter that is given a new value, and a local, are not the globals.
        family.has_strangers = family.has_strangers || strangers_.contains(*variable) ||
                               (use.writes && !use.indexes) ||
                               *variable >= routine.window + vm::offset_of(routine.parameter_count);
      } else if (std::ranges::count(family.globals, *variable) == 0) {
        family.globals.push_back(*variable);
      }
      // An inner map is used by the next instruction, which says how.
      const bool leads_on = passes_map(at) || (flow_[at].op == Op::Inner && use.indexes);
      const unsigned kind = leads_on ? 0 : kind_of(at, use);
      family.accesses.push_back({at, kind});
      family.kinds |= kind;
      if (lessons_.hot[at]) family.hot_kinds |= kind;
    }
  }
}

const Family* Variables::family_at(Index at, Register place) const {
  const std::optional<Register> variable = named_by(at, place);
  const auto found = variable ? families_.find(leader_of(*variable)) : families_.end();
  return found != families_.end() ? &found->second : nullptr;
}

bool Variables::is_private(const Family& family) {
  if (family.has_parameters || family.globals.size() != 1) return false;
  const auto [known, added] = private_.try_emplace(family.name());
  if (added) {
    const Index first_rule = flow_.entry_of(flow_.program().section(vm::Section::Main)) + 1;
    const Value& value = runtime_.stack().at(family.name());
    known->second = !flow_.is_live(first_rule, family.name()) &&
                    (!family.is_map || value.is_nil() || value.is_map());
  }
  return known->second;
}

// The built-ins look into PROCINFO themselves.
bool Variables::can_stay(const Family& family) const {
  return !family.has_strangers && std::ranges::all_of(family.globals, [&](Register place) {
    const Value& value = runtime_.stack().at(place);
    return place != register_of(Special::PROCINFO) &&
           (!value.refers_to_container() || value.references() == 1);
  });
}

bool Variables::can_defer(const Family& family) const {
  return can_stay(family) && number_of(std::ranges::min(family.globals)) >= compiler::special_count;
}

// Machine code looks into a worker's own map several times as fast as into the main runtime's.
bool Variables::is_cheap_to_copy(const Family& family) const {
  constexpr std::size_t most_elements = 128;
  return std::ranges::all_of(family.globals, [&](Register place) {
    const Value& table = runtime_.stack().at(place);
    return !lessons_.unguessable.contains(place) && table.is_map() &&
           table.container().size() <= most_elements && holds_only_short_values(table);
  });
}

bool Variables::sums_exactly(const Family& family) const {
  // Terms at different depths would meet in an error, and so their order matters.
  std::set<std::size_t> depths;
  for (const Access& access : family.accesses) {
    if (access.kind != Access::add) continue;
    std::size_t depth = family.is_map ? 1 : 0;
    for (Index at = access.at; family.is_map && flow_.is_temporary(at, flow_[at].b); ++depth) {
      at = *flow_.origin_of(at, flow_[at].b);
    }
    depths.insert(depth);
  }
  return depths.size() == 1 && std::ranges::all_of(family.globals, [&](Register place) {
           return !lessons_.inexact.contains(place) &&
                  holds_modest_integers(runtime_.stack().at(place), *depths.begin());
         });
}

void Variables::trap_all_but(const Family& family, unsigned kinds) {
  for (const Access& access : family.accesses) {
    if ((access.kind & ~kinds) != 0) flow_.trap(access.at);
  }
}

Sharing Variables::choose_for(const Family& family, const Verdicts& verdicts) {
  const Register name = family.name();
  const bool is_special = number_of(std::ranges::min(family.globals)) < compiler::special_count;
  if (is_special && family.is_map && name != register_of(Special::PROCINFO)) {
    trap_all_but(family, ~Access::changes);  // commands and the clock follow ENVIRON
  }
  if (is_counter(name, runtime_) && (family.kinds & Access::changes) == 0) return Sharing::Counter;
  if (!family.is_map && (family.kinds & Access::changes) == 0) return Sharing::Constant;
  const bool may_defer = can_defer(family) && !verdicts.undeferrable.contains(name);
  if (verdicts.deferred.contains(name)) return Sharing::Deferred;
  if (is_private(family)) return Sharing::Private;

  constexpr unsigned looks = Access::look | Access::survey;
  const unsigned usual = family.hot_kinds != 0 ? family.hot_kinds : family.kinds;
  if (family.is_map && (usual & ~looks) == 0 && can_stay(family) &&
      !lessons_.growing.contains(name)) {
    trap_all_but(family, looks);
    return !is_special && is_cheap_to_copy(family) ? Sharing::Guessed : Sharing::Table;
  }
  if (usual == Access::add && may_defer && sums_exactly(family)) {
    trap_all_but(family, Access::add);
    return Sharing::Summed;
  }
  const bool unguessable = std::ranges::any_of(
      family.globals, [&](Register place) { return lessons_.unguessable.contains(place); });
  const bool accumulates = (usual & ~(Access::add | Access::append)) == 0;
  if (may_defer && (family.is_map || accumulates || unguessable)) return Sharing::Deferred;
  if (unguessable) throw Surprise{Surprise::Cause::Carried, family.accesses.front().at, name};
  return Sharing::Guessed;
}

void Variables::choose(const Verdicts& verdicts) {
  for (auto& [leader, family] : families_) family.sharing = choose_for(family, verdicts);
}

std::vector<Variable> Variables::list() const {
  std::vector<Variable> variables;
  for (const auto& [leader, family] : families_) {
    const bool is_emptied = std::ranges::any_of(family.accesses, [&](const Access& access) {
      return flow_[access.at].op == Op::DeleteAll;
    });
    for (const Register place : family.globals) {
      variables.push_back(
          {place, family.sharing, family.is_map, is_emptied, family.accesses.front().at});
    }
  }
  return variables;
}

}  // namespace hawk::parallel
