#include "parallel/planner.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "ops/compare.hpp"
#include "parallel/cell_guard.hpp"
#include "parallel/effects.hpp"
#include "parallel/region.hpp"
#include "parallel/variables.hpp"
#include "vm/runtime.hpp"

namespace hawk::parallel {
namespace {

// A choice that fails leads to another. A program that needs more is not worth the time.
constexpr int most_attempts = 64;

class Planner {
 public:
  Planner(vm::Runtime& runtime, Lessons lessons)
      : runtime_(runtime), lessons_(std::move(lessons)), flow_(runtime.program()) {}

  Plan plan() {
    trap_what_needs_main();
    for (const Index at : lessons_.recurring) lessons_.hot[at] = true;
    Variables variables(flow_, runtime_, lessons_);
    Divider divider(flow_, variables);
    for (int attempt = 0; attempt < most_attempts; ++attempt) {
      variables.choose(verdicts_);
      flow_.find_reachable();
      if (divide_all(divider)) return assemble(divider, variables);
    }
    throw latest_obstacle_;
  }

 private:
  // { OFS = "," } in a rule changes nothing after the first record.
  [[nodiscard]] bool repeats_setting(Index at) const {
    const Instruction& code = flow_[at];
    if (code.op != Op::Move || code.b >= 0 || flow_[at + 1].op != Op::SpecialChanged ||
        !flow_.jumps_to(at + 1).empty()) {
      return false;
    }
    const auto which = static_cast<Special>(flow_[at + 1].a);
    const bool is_setting = which == Special::OFS || which == Special::ORS ||
                            which == Special::SUBSEP || which == Special::IGNORECASE ||
                            which == Special::OFMT || which == Special::CONVFMT ||
                            (which == Special::FS && runtime_.separators().fields_by() == which);
    return is_setting && runtime_.special(which).same_words(runtime_.stack().at(code.b));
  }

  [[nodiscard]] bool needs_main(Index at) const {
    const Instruction& code = flow_[at];
    if (code.op == Op::SpecialChanged) return !repeats_setting(at - 1);
    if (code.op == Op::CallNative) {
      const auto may_share = flow_.program().natives[code.c].native->may_share;
      if (may_share != nullptr && !may_share(runtime_)) return true;
    }
    return effect_of(flow_.program(), code) == Effect::NeedsMain ||
           std::ranges::any_of(flow_.uses(at), [](const Use& use) {
             return use.writes && number_of(use.place) < compiler::special_count &&
                    use.place != register_of(Special::RSTART) &&
                    use.place != register_of(Special::RLENGTH);
           });
  }

  void trap_what_needs_main() {
    for (Index at = 0; at < flow_.size(); ++at) {
      if (repeats_setting(at)) flow_.ignore(at);
      if (!needs_main(at)) continue;
      if (lessons_.hot[at]) throw Surprise{Surprise::Cause::Instruction, at};
      flow_.trap(at);
    }
    flow_.find_reachable();
  }

  // Returns false if the variables must be chosen again.
  bool divide_all(Divider& divider) {
    regions_.clear();
    for (Index at = 0; at < flow_.size(); ++at) {
      if (!divider.needs_region(at)) continue;
      try {
        add_region(divider, at);
        at = regions_.back().end - 1;
      } catch (const MustDefer& also) {
        return meet_obstacle(divider, at, also.family);
      } catch (const Indivisible&) {
        return meet_obstacle(divider, at, nullptr);
      }
    }
    return true;
  }

  void add_region(Divider& divider, Index cause) {
    for (Index begin = cause;;) {
      try {
        return regions_.push_back(divider.divide(begin, cause));
      } catch (const StartsEarlier& earlier) {
        for (begin = earlier.at; !regions_.empty() && regions_.back().end > begin;) {
          begin = std::min(begin, regions_.back().begin);
          regions_.pop_back();
        }
      }
    }
  }

  // The region at `cause` cannot be divided, or only if `wanted` is deferred too.
  bool meet_obstacle(const Divider& divider, Index cause, const Family* wanted) {
    const Family* family = divider.deferred_by(cause);
    if (family == nullptr) throw Surprise{Surprise::Cause::Instruction, cause};
    const auto dragged = dragged_by_.find(family->name());
    const Register culprit = dragged != dragged_by_.end() ? dragged->second : family->name();
    latest_obstacle_ = {Surprise::Cause::Carried, cause, culprit};
    if (!lessons_.hot[cause] && (wanted == nullptr || wanted->hot_kinds != 0)) {
      flow_.trap(cause);
    } else if (wanted != nullptr && !verdicts_.undeferrable.contains(wanted->name())) {
      verdicts_.deferred.insert(wanted->name());
      dragged_by_.try_emplace(wanted->name(), culprit);
    } else if (lessons_.unguessable.contains(culprit)) {
      throw latest_obstacle_;
    } else {
      verdicts_.undeferrable.insert(culprit);
      verdicts_.deferred.clear();
      dragged_by_.clear();
    }
    return false;
  }

  // A table that nothing surveys may gain elements without any worker knowing.
  void allow_missing(Task& task, const Variables& variables) {
    const Instruction& code = flow_[task.at];
    if (task.kind != Task::Kind::Look || code.op != Op::Element || !flow_.is_global(code.b) ||
        (variables.family_at(task.at, code.b)->kinds & Access::survey) != 0) {
      return;
    }
    task.variable = code.b;  // which need not be the one that names its family
    task.step = static_cast<std::uint32_t>(plan_.steps.size());
    plan_.steps.push_back({.kind = Step::Kind::TouchElement,
                           .opens = true,
                           .closes = true,
                           .code = &code,
                           .frame_size = 1,
                           .holder = code.b,
                           .key = code.c});
  }

  Plan assemble(const Divider& divider, const Variables& variables) {
    std::vector<vm::Program::Patch> patches;
    const auto patch = [&](Index at, const std::vector<Edit>& edits, std::size_t first_step) {
      patches.push_back({at, {}});
      for (Edit edit : edits) {
        if (edit.task) {
          if (edit.task->step) *edit.task->step += first_step;
          edit.code.d = static_cast<std::int32_t>(plan_.tasks.size());
          plan_.tasks.push_back(*edit.task);
        }
        patches.back().code.push_back(edit.code);
      }
    };
    auto region = regions_.begin();
    for (Index at = 0; at < flow_.size(); ++at) {
      if (region != regions_.end() && region->begin == at) {
        for (const auto& [inside, edits] : region->edits) patch(inside, edits, plan_.steps.size());
        plan_.steps.insert(plan_.steps.end(), region->steps.begin(), region->steps.end());
        at = (region++)->end - 1;
      } else if (flow_.is_reachable(at)) {
        Edit edit = divider.keep(at);
        if (!edit.task) continue;
        allow_missing(*edit.task, variables);
        patch(at, {edit}, 0);
      }
    }
    // What a print of CSV, JSON or a header writes depends on the record.
    const auto print = std::ranges::find(plan_.steps, Step::Kind::Print, &Step::kind);
    const vm::TableOptions& tables = runtime_.options().tables;
    if (print != plan_.steps.end() &&
        (tables.csv_output || tables.json_output || tables.output_header)) {
      throw Surprise{Surprise::Cause::Instruction, static_cast<Index>(print->code - &flow_[0])};
    }
    plan_.program = std::make_shared<vm::Program>(flow_.program(), patches);
    plan_.variables = variables.list();
    if (runtime_.options().tables.header) guard_cells(plan_, flow_, variables, runtime_);
    plan_.numbers_records = std::ranges::any_of(plan_.variables, [](const Variable& variable) {
      return variable.place == register_of(Special::NR) ||
             variable.place == register_of(Special::FNR);
    });
    plan_.is_heavy = std::ranges::any_of(plan_.steps, [](const Step& step) {
      return step.kind != Step::Kind::Add && step.kind != Step::Kind::AddToElement &&
             !step.merges();
    });
    return std::move(plan_);
  }

  vm::Runtime& runtime_;
  Lessons lessons_;
  Flow flow_;
  Verdicts verdicts_;
  std::map<Register, Register> dragged_by_;  // the variable for whose sake one was deferred
  Surprise latest_obstacle_{Surprise::Cause::NoGain};
  std::vector<Region> regions_;
  Plan plan_;
};

}  // namespace

Plan make_plan(vm::Runtime& runtime, const Lessons& lessons) {
  return Planner(runtime, lessons).plan();
}

}  // namespace hawk::parallel
