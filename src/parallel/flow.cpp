#include "parallel/flow.hpp"

#include <algorithm>
#include <map>

#include "vm/machine_rules.hpp"

namespace hawk::parallel {
namespace {

using compiler::IoMode;
using compiler::Operand;

// Which operand holds the container.
std::optional<std::size_t> holder_operand(Op op) {
  switch (op) {
    case Op::SetElement:
    case Op::Delete:
    case Op::DeleteAll:
    case Op::EnsureMap: return 0;
    case Op::Element:
    case Op::LendElement:
    case Op::Inner:
    case Op::AddToElement:
    case Op::Contains: return 1;
    case Op::Split:
    case Op::Keys: return 2;
    default: return std::nullopt;
  }
}

// Whether an operand that may be both read and written is really written, as a program sees it.
bool changes_in_out(Op op) {
  return op != Op::Element && op != Op::Inner && op != Op::Lend && op != Op::Print &&
         op != Op::Printf;
}

}  // namespace

// Follows the paths on which a register keeps its value, into the functions that they call.
class Flow::Search {
 public:
  Search(const Flow& flow, Register place) : flow_(flow), place_(place), seen_(flow.size()) {}

  bool finds_read(Index from) {
    for (visit(from); !waiting_.empty();) {
      const Index at = waiting_.back();
      waiting_.pop_back();
      bool replaced = false;
      for (const Use& use : flow_.uses(at)) {
        if (use.place != place_) continue;
        if (use.reads) return true;
        replaced = true;
      }
      go_on(at, replaced);
    }
    return false;
  }

 private:
  struct Callee {
    bool returns = false;  // on some path that keeps the value
    std::vector<Index> calls;
  };

  void visit(Index at) {
    if (seen_[at] || flow_.is_trap(at)) return;
    seen_[at] = true;
    waiting_.push_back(at);
  }

  void go_on(Index at, bool replaced) {
    const Instruction& code = flow_[at];
    if (code.op == Op::Call && flow_.is_global(place_)) {
      const vm::Function& function = flow_.program().functions[code.c];
      visit(flow_.entry_of(function));
      if (replaced) return;
      Callee& callee = callees_[&function];
      callee.returns ? visit(at + 1) : callee.calls.push_back(at);
    } else if (code.op == Op::Return) {
      Callee& callee = callees_[&flow_.routine_of(at)];
      callee.returns = true;
      for (const Index call : std::exchange(callee.calls, {})) visit(call + 1);
    } else if (code.op != Op::NextRecord) {
      // A for-in that has run out leaves its variable alone.
      if (flow_.falls_through(at) && (!replaced || code.op == Op::NextKey)) visit(at + 1);
      if (flow_.is_jump(at) && !replaced) visit(flow_.target_of(at));
    }
  }

  const Flow& flow_;
  Register place_;
  std::vector<bool> seen_;
  std::vector<Index> waiting_;
  std::map<const vm::Function*, Callee> callees_;
};

Flow::Flow(const vm::Program& program)
    : program_(program), routines_(size()), jumps_to_(size()), traps_(size()), reachable_(size()) {
  for (const vm::Function& routine : program.functions) {
    if (routine.native == nullptr) routines_[entry_of(routine)] = &routine;
  }
  uses_.reserve(size());
  for (Index at = 0; at < size(); ++at) {
    if (routines_[at] == nullptr) routines_[at] = routines_[at - 1];
    uses_.push_back(list_uses(program.code[at]));
    if (is_jump(at)) jumps_to_[target_of(at)].push_back(at);
  }
}

std::vector<Use> Flow::list_uses(const Instruction& code) const {
  std::vector<Use> found;
  const auto add = [&](Use use) {
    if (use.place >= 0) found.push_back(use);
  };
  const bool to_console = (code.op == Op::Print || code.op == Op::Printf) &&
                          (code.mode & IoMode::channel_mask) == IoMode::console;
  const bool refills = code.op == Op::Split || code.op == Op::DeleteAll;
  const Register operands[] = {code.a, code.b, code.c, code.d};
  for (std::size_t which = to_console ? 1 : 0; which < 4; ++which) {
    const Register place = operands[which];
    const bool indexes = holder_operand(code.op) == which;
    switch (info(code.op).operands[which]) {
      case Operand::In: add({place, true, code.op == Op::MarkUsed, indexes}); break;
      case Operand::Out: add({place, false, true, false}); break;
      case Operand::InOut: add({place, !refills, changes_in_out(code.op), indexes}); break;
      case Operand::Args:
        for (int item = 0; item < code.mode; ++item) {
          add({place + vm::offset_of(item), true, false, false});
        }
        break;
      case Operand::List:
        for (int item = 0; item < code.c; ++item) {
          add({program_.lists[place + item], true, false, false});
        }
        break;
      default: break;
    }
  }
  if (code.op == Op::Match ||
      (code.op == Op::CallNative && program_.natives[code.c].native->name == "match")) {
    for (const Special which : {Special::RSTART, Special::RLENGTH}) {
      add({register_of(which), false, true, false});
    }
  }
  return found;
}

bool Flow::is_jump(Index at) const { return info((*this)[at].op).operands[0] == Operand::Jump; }

Index Flow::target_of(Index jump) const {
  return static_cast<Index>(vm::jump_target(&(*this)[jump]) - program_.code.data());
}

bool Flow::falls_through(Index at) const {
  const Op op = (*this)[at].op;
  return op != Op::Jump && op != Op::Return && op != Op::Leave;
}

void Flow::find_reachable() {
  reachable_.assign(size(), false);
  std::vector<Index> waiting{entry_of(program_.section(vm::Section::Main))};
  while (!waiting.empty()) {
    const Index at = waiting.back();
    waiting.pop_back();
    if (reachable_[at]) continue;
    reachable_[at] = true;
    if (traps_[at]) continue;
    if (falls_through(at)) waiting.push_back(at + 1);
    if (is_jump(at)) waiting.push_back(target_of(at));
    if ((*this)[at].op == Op::Call) waiting.push_back(entry_of(program_.functions[(*this)[at].c]));
  }
}

bool Flow::is_live(Index at, Register place) const { return Search(*this, place).finds_read(at); }

std::optional<Index> Flow::origin_of(Index at, Register temporary) const {
  // Expressions nest, so a jump from before the origin that lands after it is another way to set
  // it.
  Index earliest_jump = at;
  for (const Index entry = entry_of(routine_of(at)); at > entry;) {
    for (const Index jump : jumps_to(at)) earliest_jump = std::min(earliest_jump, jump);
    const bool sets = std::ranges::any_of(uses(--at), [&](const Use& use) {
      return use.place == temporary && use.writes && !use.indexes;
    });
    if (sets) return earliest_jump < at ? std::nullopt : std::optional(at);
  }
  return std::nullopt;
}

}  // namespace hawk::parallel
