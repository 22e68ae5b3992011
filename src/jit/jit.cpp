// Decides what runs as machine code.
//
// Once a program is warm, whatever is not compiled is stepped here, noting the types that each
// instruction meets. A routine that has been stepped enough is compiled for those types. Its code
// comes back here when a guess proves wrong or it reaches something that never ran; that is noted
// in turn, and the routine is compiled again, each time after twice the wait. So stepping and
// compiling stay in proportion, and both die away.
#include "jit/jit.hpp"

#include <bit>
#include <list>
#include <memory>
#include <optional>
#include <vector>

#include "jit/gate.hpp"
#include "jit/layout.hpp"
#include "jit/spelling.hpp"
#include "jit/translator.hpp"
#include "vm/machine_rules.hpp"
#include "vm/runtime.hpp"

namespace hawk::jit {
namespace {

using compiler::Operand;

// A map with more is too large for the nearer caches.
constexpr std::size_t cached_entries = 4000;

// In steps. Compiling costs about 30 µs, and as much as 15 steps for each instruction.
struct Patience {
  std::size_t fixed;
  std::size_t per_instruction;
};

class Jit final : public vm::Accelerator {
 public:
  Jit(vm::Runtime& runtime, Patience patience)
      : runtime_(runtime), program_(runtime.program()), layout_(runtime), patience_(patience) {
    try {
      gate_.emplace();
    } catch (const Unavailable&) {
      return;
    }
    mark_sites();
    bases_ = {layout_.stack.registers(), &runtime, &failure_,
              std::bit_cast<std::ptrdiff_t>(sites_.data()) -
                  std::bit_cast<std::ptrdiff_t>(program_.code.data())};
    working_ = true;
  }

  bool run(const Instruction*& pc) override {
    const Instruction* const end = finished();
    while (pc != end) {
      if (!working_) return false;
      if (site_of(pc).is_entry && may_enter(pc) && has_code(pc)) {
        pc = run_code(pc);
        if (pc == end) break;
        if (pc != nullptr && site_of(pc).is_entry && runtime_.interrupt().any()) continue;
        // Left for want of code, as opposed to a failed guard: that may be due by now.
        if (pc != nullptr && site_of(pc).is_entry && site_of(pc).code == gate_->way_out()) continue;
      }
      if (pc != nullptr) pc = step(pc);
      if (pc == nullptr) {
        pc = failure_.at;
        std::rethrow_exception(std::exchange(failure_.exception, nullptr));
      }
    }
    return true;
  }

 private:
  struct Heat {
    std::size_t steps = 0;    // since it was last compiled
    std::size_t reached = 0;  // instructions
    unsigned compilations = 0;
    bool learned = false;  // something that its code does not know
  };

  Site& site_of(const Instruction* pc) { return sites_[pc - program_.code.data()]; }

  [[nodiscard]] const Instruction* end_of(std::size_t routine) const {
    return routine + 1 < heat_.size() ? program_.functions[routine + 1].entry
                                      : program_.code.data() + program_.code.size();
  }

  void mark_sites() {
    heat_.resize(&program_.section(vm::Section::End) - program_.functions.data() + 1);
    sites_.resize(program_.code.size());
    for (std::uint32_t routine = 0; routine < heat_.size(); ++routine) {
      const Instruction* pc = program_.functions[routine].entry;
      site_of(pc).is_entry = true;
      for (; pc != end_of(routine); ++pc) {
        site_of(pc).code = gate_->way_out();
        site_of(pc).routine = routine;
        if (is_script_call(*pc)) site_of(pc + 1).is_entry = true;
        if (!is_jump(*pc)) continue;
        site_of(vm::jump_target(pc)).is_jump_target = true;
        if (pc->a <= 0) site_of(vm::jump_target(pc)).is_entry = true;
        if (pc->op == Op::NextKey) mark_uses_of_key(pc);
      }
    }
  }

  void mark_uses_of_key(const Instruction* next_key) {
    for (const Instruction* pc = vm::jump_target(next_key); pc < next_key; ++pc) {
      const std::optional<std::size_t> holder = holder_operand(pc->op);
      if (holder && Instruction(*pc).operand(*holder + 1) == next_key->b)
        site_of(pc).takes_loop_key = true;
    }
  }

  // Deals with a request to stop or pause, at which generated code would only come back.
  bool may_enter(const Instruction* pc) {
    if (!runtime_.interrupt().any()) [[likely]] {
      return true;
    }
    // What follows a call may be the middle of an expression, so a pause waits for the next entry.
    const bool after_call =
        pc != program_.code.data() && is_script_call(pc[-1]) && !site_of(pc).is_jump_target;
    after_call ? runtime_.interrupt().poll() : runtime_.executor().heed_interrupt();
    return !after_call;
  }

  // Compiles first, if that is due.
  bool has_code(const Instruction* pc) {
    const Site& site = site_of(pc);
    Heat& heat = heat_[site.routine];
    const std::size_t wait = patience_.fixed + patience_.per_instruction * heat.reached;
    if (heat.learned && heat.steps >> heat.compilations >= wait) {
      heat = {0, heat.reached, heat.compilations + 1, false};
      compile(site.routine);
    }
    return site.code != gate_->way_out();
  }

  // Its large frame must stay out of run(), which calls through built-ins nest.
  [[gnu::noinline]] void compile(std::size_t routine) {
    try {
      Workbench bench;
      const Cursor start(program_, layout_, sites_, program_.functions[routine], end_of(routine));
      const std::vector<Entry> entries = translate(bench, start, notes_);
      // Old code stays: a call in progress may return into it.
      const CodeBlock& block = blocks_.emplace_back(bench);
      for (const auto& [pc, offset] : entries) site_of(pc).code = block.at(offset);
    } catch (const Unavailable&) {
      working_ = false;
    }
  }

  const Instruction* run_code(const Instruction* pc) {
    const std::uintptr_t left = gate_->enter(site_of(pc).code, bases_);
    pc = std::bit_cast<const Instruction*>(left & ~already_run);
    if ((left & already_run) == 0) return pc;
    note(site_of(pc), 0, pc->a);
    return pc + 1;
  }

  void note(Site& site, std::size_t operand, Slot slot) {
    const Types met = type_of(layout_.stack.at(slot));
    if (within(met, site.seen[operand])) return;
    site.seen[operand] |= met;
    heat_[site.routine].learned = true;
  }

  void note_spelling(Site& site, Op op, std::size_t operand, const Value& value) {
    if (!takes_spelled(op, operand)) return;
    Spelling spelling{.number = {}, .context = &layout_.context, .user = op};
    const Types met = spell(&spelling, &value) ? type_of(spelling.number) : type::nil;
    if (within(met, site.spelled_by(operand))) return;
    site.spelled |= met << (4 * (operand - 1));
    heat_[site.routine].learned = true;
  }

  void note_key(Site& site, Instruction code) {
    const std::optional<std::size_t> operand = holder_operand(code.op);
    if (!operand) return;
    const Value& holder = layout_.stack.at(code.operand(*operand));
    const Value& key = layout_.stack.at(code.operand(*operand + 1));
    if (holder.is_map() && value::Map::of(holder).entries().size() > cached_entries)
      site.met_large_map = true;
    if (key.is_text() && !site.met_short_name) {
      site.met_short_name = value::Map::probe(runtime_.heap(), key).key.is_inlined();
    } else if (key.is_integer() && holder.is_map() && !value::Map::of(holder).entries().empty() &&
               holder.container().find_in_run(key.as_integer()) == nullptr) {
      site.met_stray_integer = true;
    }
  }

  const Instruction* step(const Instruction* pc) {
    Site& site = site_of(pc);
    Heat& heat = heat_[site.routine];
    ++heat.steps;
    if (!site.reached) {
      site.reached = heat.learned = true;
      ++heat.reached;
    }
    const auto& kinds = info(pc->op).operands;
    Instruction code = *pc;
    for (std::size_t operand = 0; operand < kinds.size(); ++operand) {
      if (kinds[operand] == Operand::In || kinds[operand] == Operand::InOut) {
        note(site, operand, code.operand(operand));
        note_spelling(site, pc->op, operand, layout_.stack.at(code.operand(operand)));
      }
    }
    note_key(site, code);
    const Instruction* next = step_for(pc->op)(&runtime_, pc, &failure_);
    if (kinds[0] == Operand::Out && next == pc + 1) note(site, 0, pc->a);
    return next;
  }

  vm::Runtime& runtime_;
  const vm::Program& program_;
  Layout layout_;
  Patience patience_;
  bool working_ = false;
  std::optional<Gate> gate_;
  Gate::Bases bases_{};
  Failure failure_;
  std::vector<Site> sites_;
  std::vector<Heat> heat_;
  Notes notes_;
  std::list<CodeBlock> blocks_;
};

template <std::size_t fixed, std::size_t per_instruction>
std::unique_ptr<vm::Accelerator> make(vm::Runtime& runtime) {
  return std::make_unique<Jit>(runtime, Patience{fixed, per_instruction});
}

}  // namespace

vm::Acceleration acceleration(Mode mode) {
  if (mode == Mode::Off) return {};
  if (mode == Mode::Always) return {make<1, 0>, 0};
  return {make<1000, 15>, 10'000};
}

}  // namespace hawk::jit
