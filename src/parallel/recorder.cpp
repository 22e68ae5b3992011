#include "parallel/recorder.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "ops/arithmetic.hpp"
#include "ops/convert.hpp"
#include "ops/elements.hpp"
#include "value/array.hpp"
#include "vm/ordering.hpp"
#include "vm/runtime.hpp"
#include "vm/tables.hpp"

namespace hawk::parallel {
namespace {

using Cause = Surprise::Cause;
using value::Map;

// Adds two integers, unless that leaves the range in which the order of terms cannot matter.
bool add_modestly(std::int64_t& sum, text::Number term) {
  return term.is_integer && !__builtin_add_overflow(sum, term.integer(), &sum) &&
         vm::fits_tally(sum);
}

}  // namespace

template <Recorder::Action action>
void Recorder::perform(const vm::Delegation& duty, const Instruction& code) {
  const auto& own = static_cast<const Duty&>(duty);
  (own.recorder->*action)(own, code);
}

Recorder::Recorder(vm::Runtime& worker, const Plan& plan, const vm::Program& original)
    : worker_(worker),
      context_(worker.context()),
      registers_(reinterpret_cast<char*>(worker.stack().registers())),
      names_(context_, plan.variables.size()) {
  for (const Task& task : plan.tasks) {
    const Step* step = task.step ? &plan.steps[*task.step] : nullptr;
    const auto variable = std::ranges::find(plan.variables, task.variable, &Variable::place);
    const auto operand = [&](Register Step::* which) {
      return step != nullptr ? &worker.stack().at(step->*which) : nullptr;
    };
    duties_.push_back({delegation_for(task, step), this, &task, step, &original.code[task.at],
                       task.step.value_or(0),
                       static_cast<std::uint32_t>(variable - plan.variables.begin()),
                       operand(&Step::holder), operand(&Step::key), operand(&Step::amount)});
  }
  for (const Duty& duty : duties_) delegations_.push_back(&duty);
  worker.executor().delegate_to(delegations_.data());
}

void Recorder::start_chunk(Journal& journal, bool lasting_names) {
  first_byte_ += Journal::memory_limit;
  journal_ = &journal;
  largest_share_ = 0;
  names_.start_chunk(journal, lasting_names);
}

void Recorder::discard() {
  first_byte_ += Journal::memory_limit;
  journal_->discard_effects();
}

void Recorder::fail_at_frame(std::size_t number, std::exception_ptr failure) {
  frames_left_ = number;
  failure_ = std::move(failure);
}

[[gnu::always_inline]] inline Value& Recorder::at(Register place) const {
  return *reinterpret_cast<Value*>(registers_ + place);
}

[[gnu::always_inline]] inline void Recorder::put_header(const Duty& duty, Name name,
                                                        std::uint64_t payload, bool is_float) {
  if (failure_ && duty.step->opens && !duty.step->merges() && frames_left_-- == 0) [[unlikely]] {
    std::rethrow_exception(failure_);
  }
  auto* cell = new (journal_->cells.room(sizeof(Cell)))
      Cell{duty.step_number | (is_float ? Cell::float_flag : 0), name, payload};
  journal_->cells.commit(reinterpret_cast<char*>(cell + 1));
}

[[gnu::always_inline]] inline void Recorder::put_noted(const Duty& duty) {
  for (const Noted& noted : duty.step->noted) {
    const Value& given = at(noted.from);
    Value kept;
    if (noted.as_number) {
      kept = ops::from_number(ops::to_number(context_, given));
    } else if (given.is_text() && !given.is_regex_literal()) {
      if (noted.use != TextUse::Text &&
          worker_.tables()->may_warn_of(given, noted.use == TextUse::Compared)) {
        throw Surprise{Cause::Failure};
      }
      kept = journal_->keep(given);
    } else if (given.is_counted()) {
      throw Surprise{Cause::Unmovable, duty.task->at};
    } else {
      kept = given;
    }
    char* cell = journal_->cells.room(sizeof(Cell));
    new (cell) Value(std::move(kept));
    journal_->cells.commit(cell + sizeof(Cell));
  }
}

[[gnu::always_inline]] inline Names::Entry& Recorder::find_element(const Duty& duty) {
  return names_.find(duty.variable, static_cast<Name>(duty.holder->body()), *duty.key);
}

// This chunk's frame for the element, which is added if there is none.
[[gnu::always_inline]] inline Cell& Recorder::merged_frame(const Duty& duty,
                                                           Names::Entry& element) {
  Buffer& cells = journal_->cells;
  // Without a branch, for whether the chunk has met the key is hard to predict.
  char* const end = cells.room(sizeof(Cell));
  new (end) Cell{duty.step_number, element.name, 0};
  const std::uint64_t if_new = 0 - static_cast<std::uint64_t>(element.latest_frame < first_byte_);
  const std::uint64_t offset =
      (cells.size() & if_new) | ((element.latest_frame - first_byte_) & ~if_new);
  element.latest_frame = first_byte_ + offset;
  cells.commit(end + (sizeof(Cell) & if_new));
  return *reinterpret_cast<Cell*>(cells.data() + offset);
}

Name Recorder::console_size() const {
  return static_cast<Name>(worker_.output().console().buffer().size());
}

void Recorder::trap(const Duty& duty, const Instruction& /*code*/) {
  throw Surprise{Cause::Instruction, duty.task->at};
}

void Recorder::tally(const Duty& duty, const Instruction& code) {
  Value& share = at(code.a);
  std::int64_t sum = share.is_nil() ? 0 : share.as_integer();
  const text::Number term = ops::to_number(context_, at(code.b));
  if (!add_modestly(sum, code.mode != 0 && term.is_integer ? ops::negate(term) : term)) {
    throw Surprise{Cause::Inexact, duty.task->at, code.a};
  }
  share.set_integer(sum);
}

void Recorder::descend(const Duty& duty, const Instruction& code) {
  const auto parent = static_cast<Name>(at(duty.original->b).body());
  at(code.a).set_integer(names_.find(duty.variable, parent, at(duty.original->c)).name);
}

// `code` has the holder's place in b and the key in c. Only a map or an unset variable will do.
const Value* Recorder::find_in(const Value& holder, const Instruction& code) const {
  const Value& key = at(code.c);
  if (!holder.is_map()) return nullptr;
  return key.is_text() || key.is_integer()
             ? Map::of(holder).find(key)
             : Map::of(holder).find(ops::convert_to_key(context_, key));
}

void Recorder::peek(const Duty& duty, const Instruction& code) {
  const Value* element = find_in(at(duty.original->b), *duty.original);
  if (element == nullptr) {
    throw duty.task->variable != 0 ? Surprise{Cause::Carried, duty.task->at, duty.task->variable}
                                   : Surprise{Cause::Insertion, duty.task->at};
  }
  at(code.a) = element->owned(context_.heap);
}

void Recorder::look(const Duty& duty, const Instruction& code) {
  const Instruction& original = *duty.original;
  const Register holder = original.op == Op::Keys ? original.c : original.b;
  const Value& table = *std::bit_cast<const Value*>(at(holder).body());
  const auto refuse = [&](Cause cause) {
    throw Surprise{cause, duty.task->at, duty.task->variable};
  };
  // A map that has another holder may be changing.
  if (table.is_map() ? table.references() != 1 : !table.is_nil()) refuse(Cause::Unmovable);
  if (original.op == Op::Length) {
    return at(code.a).set_integer(
        table.is_nil() ? 0 : static_cast<std::int64_t>(table.container().size()));
  }
  if (original.op == Op::Keys) {
    // The order may depend on the values.
    const Value copy = Map::make(context_.heap);
    if (table.is_map()) {
      Map::of(table).for_each([&](const Value& key, const Value& element) {
        Map::of(copy).at(uncounted(key)) =
            element.refers_to_container() ? Map::make(context_.heap) : uncounted(element);
      });
    }
    at(code.a) = vm::keys_in_order(worker_, copy);
    return at(original.b).set_integer(0);
  }
  const Value* element = find_in(table, original);
  if (original.op == Op::Contains) return at(code.a).set_integer(element != nullptr);
  if (element == nullptr) {
    if (duty.step == nullptr) refuse(Cause::Insertion);
    merged_frame(duty, names_.find(duty.variable, duty.variable, at(original.c)));
    return at(code.a).reset();
  }
  if (original.op == Op::Inner) {
    if (!element->is_map()) refuse(Cause::Insertion);
    return at(code.a).set_integer(std::bit_cast<std::int64_t>(element));
  }
  if (element->refers_to_container()) refuse(Cause::Unmovable);
  at(code.a).set_plain(uncounted(*element));
}

[[gnu::always_inline]] inline void Recorder::note_operands(const Duty& duty,
                                                           const Instruction& /*code*/) {
  if (duty.step->has_header()) put_header(duty, console_size(), 0);
  put_noted(duty);
}

void Recorder::note_output(const Duty& duty, const Instruction& /*code*/) {
  Buffer& text = journal_->redirected;
  const std::uint64_t begin = text.size();
  worker_.output().append_statement(text, *duty.original);
  put_header(duty, console_size(), begin << 32 | text.size());
  put_noted(duty);
}

[[gnu::always_inline]] inline void Recorder::note_term(const Duty& duty,
                                                       const Instruction& /*code*/) {
  const text::Number term = ops::to_number(context_, *duty.amount);
  put_header(duty, 0, ops::from_number(term).body(), !term.is_integer);
}

[[gnu::always_inline]] inline void Recorder::note_element(const Duty& duty,
                                                          const Instruction& /*code*/) {
  put_header(duty, find_element(duty).name, 0);
  put_noted(duty);
}

[[gnu::always_inline]] inline void Recorder::note_element_term(const Duty& duty,
                                                               const Instruction& /*code*/) {
  const text::Number term = ops::to_number(context_, *duty.amount);
  put_header(duty, find_element(duty).name, ops::from_number(term).body(), !term.is_integer);
}

[[gnu::always_inline]] inline void Recorder::combine(const Duty& duty,
                                                     const Instruction& /*code*/) {
  const text::Number term = ops::to_number(context_, *duty.amount);
  Cell& frame = merged_frame(duty, find_element(duty));
  auto sum = static_cast<std::int64_t>(frame.payload);
  if (!add_modestly(sum, term)) throw Surprise{Cause::Inexact, duty.task->at, duty.task->variable};
  frame.payload = static_cast<std::uint64_t>(sum);
  largest_share_ |= static_cast<std::uint64_t>(std::abs(sum));
}

vm::Delegation Recorder::delegation_for(const Task& task, const Step* step) {
  switch (task.kind) {
    case Task::Kind::Trap: return {perform<&Recorder::trap>};
    case Task::Kind::Tally: return {perform<&Recorder::tally>};
    case Task::Kind::Descend: return {perform<&Recorder::descend>};
    case Task::Kind::Peek: return {perform<&Recorder::peek>};
    case Task::Kind::Look: return {perform<&Recorder::look>};
    case Task::Kind::Note: break;
  }
  switch (step->kind) {
    case Step::Kind::Emit: return {perform<&Recorder::note_output>};
    case Step::Kind::Add: return {perform<&Recorder::note_term>};
    case Step::Kind::AddToElement: return {perform<&Recorder::note_element_term>};
    case Step::Kind::CombineInElement: return {perform<&Recorder::combine>};
    default:
      return {step->names_element() ? perform<&Recorder::note_element>
                                    : perform<&Recorder::note_operands>};
  }
}

}  // namespace hawk::parallel
