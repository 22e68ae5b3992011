#include "parallel/cell_guard.hpp"

#include <algorithm>

#include "value/map.hpp"
#include "vm/tables.hpp"

namespace hawk::parallel {
namespace {

// Deeper maps, which may be cycles, are not looked into.
constexpr int deepest_look = 8;

TextUse use_by(Op op) {
  constexpr Op as_text[] = {Op::Jump,       Op::JumpIf,   Op::JumpUnless, Op::Not,
                            Op::Move,       Op::Share,    Op::Concat,     Op::ConcatList,
                            Op::Print,      Op::Length,   Op::Subscript,  Op::Element,
                            Op::SetElement, Op::Contains, Op::Delete,     Op::Inner};
  if (std::ranges::count(as_text, op) != 0) return TextUse::Text;
  return compiler::is_comparison(op) ? TextUse::Compared : TextUse::Number;
}

class CellGuard {
 public:
  CellGuard(const Flow& flow, const Variables& variables, vm::Runtime& runtime)
      : flow_(flow), variables_(variables), runtime_(runtime) {}

  void guard(Plan& plan) {
    for (const Step& step : plan.steps) worst_ = std::max(worst_, use_of(step));
    for (Step& step : plan.steps) guard_step(step);
    for (const Variable& variable : plan.variables) {
      const Family& family = variables_.family_of(variable.place);
      const TextUse use = (family.kinds & Access::add) != 0 ? TextUse::Number : use_from(&family);
      if (variable.sharing == Sharing::Deferred &&
          holds_doubtful(runtime_.stack().at(variable.place), use, deepest_look)) {
        throw Surprise{Surprise::Cause::Carried, variable.first_use, variable.place};
      }
    }
  }

 private:
  [[nodiscard]] Index index_of(const Step& step) const {
    return static_cast<Index>(step.code - &flow_[0]);
  }
  [[nodiscard]] const Family* family_of(const Step& step, Register place) const {
    return variables_.family_at(index_of(step), place);
  }

  // Of what the main runtime holds, or was given as it is.
  [[nodiscard]] TextUse use_of(const Step& step) const {
    using enum Step::Kind;
    if (step.kind == Perform || step.kind == Branch || step.kind == Print) {
      return use_by(step.code->op);
    }
    const bool adds_to_stored = (step.kind == Add || step.kind == AddToElement) &&
                                (family_of(step, step.holder)->kinds & Access::write) != 0;
    return adds_to_stored ? TextUse::Number : TextUse::Text;
  }

  // What may become of text that is stored there.
  [[nodiscard]] TextUse use_from(const Family* family) const {
    constexpr unsigned reads = Access::read | Access::look | Access::add;
    return family != nullptr && (family->kinds & reads) == 0 ? TextUse::Text : worst_;
  }

  void guard_step(Step& step) const {
    using enum Step::Kind;
    const Op op = step.code->op;
    const bool performs = step.kind == Perform || step.kind == Branch || step.kind == Print;
    // These could make cells, or an array, on the main runtime.
    if (performs && (op == Op::Split || op == Op::CallNative || op == Op::NewArray)) refuse(step);
    const bool only_joins = op == Op::Concat || op == Op::ConcatList || op == Op::Subscript;
    const TextUse use = step.kind == WriteElement ? use_from(family_of(step, step.holder))
                        : step.kind == Store      ? use_from(family_of(step, step.code->a))
                        : step.kind == Emit || (performs && only_joins) ? TextUse::Text
                                                                        : worst_;
    for (Noted& noted : step.noted) noted.use = use;
    for (const Use& operand : flow_.uses(index_of(step))) {
      const Family* family = family_of(step, operand.place);
      if (family != nullptr && family->sharing == Sharing::Constant &&
          holds_doubtful(runtime_.stack().at(operand.place), use, 0)) {
        refuse(step);
      }
    }
  }

  [[nodiscard]] bool holds_doubtful(const Value& value, TextUse use, int depth) const {
    if (!value.refers_to_container()) {
      return use != TextUse::Text &&
             runtime_.tables()->may_warn_of(value, use == TextUse::Compared);
    }
    // An array reads its subscripts as numbers.
    bool any = value.container().is_array() || depth == 0;
    if (any) return true;
    value::Map::of(value).for_each([&](const Value& /*key*/, const Value& element) {
      any = any || holds_doubtful(element, use, depth - 1);
    });
    return any;
  }

  [[noreturn]] void refuse(const Step& step) const {
    throw Surprise{Surprise::Cause::Instruction, index_of(step)};
  }

  const Flow& flow_;
  const Variables& variables_;
  vm::Runtime& runtime_;
  TextUse worst_ = TextUse::Text;  // by any step
};

}  // namespace

void guard_cells(Plan& plan, const Flow& flow, const Variables& variables, vm::Runtime& runtime) {
  CellGuard(flow, variables, runtime).guard(plan);
}

}  // namespace hawk::parallel
