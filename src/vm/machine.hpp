// What each instruction does. The interpreter inlines these handlers, and the JIT calls them for
// whatever it does not translate itself.
//
// A handler does only what is common and short, such as integers, floats and the dense part of a
// map; the rule in full is in ops/. It reads its inputs before it writes its output, which may be
// one of them, and returns the instruction that comes next.
#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <utility>

#include "ops/arithmetic.hpp"
#include "ops/compare.hpp"
#include "ops/convert.hpp"
#include "ops/elements.hpp"
#include "ops/fault.hpp"
#include "ops/strings.hpp"
#include "value/array.hpp"
#include "value/map.hpp"
#include "vm/getline.hpp"
#include "vm/globals.hpp"
#include "vm/machine_rules.hpp"
#include "vm/matching.hpp"
#include "vm/ordering.hpp"
#include "vm/runtime.hpp"
#include "vm/symbol_tables.hpp"
#include "vm/tables.hpp"

namespace hawk::vm {

class Machine {
 public:
  // What a handler returns when the run has finished, or is hot enough to be accelerated.
  static constexpr Instruction stop{Op::Stop};

  // The JIT decides for itself when to pause, for a signal handler or to compile.
  enum class Driver : bool { Jit, Interpreter };

  Machine(Runtime& runtime, Driver driver)
      : runtime_(runtime),
        registers_(reinterpret_cast<char*>(runtime.stack().registers())),
        driver_(driver) {}

  template <Op op>
  const Instruction* perform(const Instruction* pc) const;

  [[nodiscard]] [[gnu::always_inline]] Value& at(std::int32_t offset) const {
    return *reinterpret_cast<Value*>(registers_ + offset);
  }

 private:
  [[nodiscard]] ops::Context& context() const { return runtime_.context(); }
  [[nodiscard]] value::Heap& heap() const { return runtime_.heap(); }
  [[nodiscard]] Record& record() const { return runtime_.record(); }
  [[nodiscard]] CallStack& stack() const { return runtime_.stack(); }
  [[nodiscard]] Calls& calls() const { return runtime_.calls(); }
  [[nodiscard]] Output& output() const { return runtime_.output(); }

  // Every transfer that could repeat goes through here.
  [[gnu::always_inline]] const Instruction* go_to(const Instruction* target,
                                                  const Instruction* jump = nullptr) const {
    if (runtime_.interrupt().any()) [[unlikely]] {
      runtime_.interrupt().poll();
      // A jump forward may be in the middle of an expression.
      if (driver_ == Driver::Interpreter && (jump == nullptr || jump->a <= 0))
        runtime_.executor().heed_interrupt();
    }
    if (driver_ == Driver::Interpreter && runtime_.executor().turns_warm(target)) [[unlikely]] {
      return &stop;
    }
    return target;
  }
  [[gnu::always_inline]] const Instruction* jump_if(bool taken, const Instruction* pc) const {
    return taken ? go_to(jump_target(pc), pc) : pc + 1;
  }
  [[nodiscard]] const Instruction* finish(Outcome outcome) const {
    runtime_.executor().outcome() = outcome;
    return &stop;
  }

  Runtime& runtime_;
  char* registers_;
  Driver driver_;
};

#define HAWK_HANDLER(name)                                                     \
  template <>                                                                  \
  [[gnu::always_inline]] inline const Instruction* Machine::perform<Op::name>( \
      const Instruction* pc) const
// One that goes on with the next instruction.
#define HAWK_SIMPLE(name, ...) \
  HAWK_HANDLER(name) {         \
    __VA_ARGS__;               \
    return pc + 1;             \
  }
#define HAWK_BRANCH(name, ...) \
  HAWK_HANDLER(name) { return jump_if(__VA_ARGS__, pc); }
#define A at(pc->a)
#define B at(pc->b)
#define C at(pc->c)
#define D at(pc->d)
#define MODE (pc->mode != 0)

// clang-format off

// Variables.

HAWK_SIMPLE(Move, rules::copy(heap(), A, B))
HAWK_SIMPLE(Share, A = B)
HAWK_SIMPLE(Lend, rules::lend(heap(), A, B))
HAWK_SIMPLE(RefuseContainer, if (A.refers_to_container()) rules::refuse_container(context(), A))
HAWK_SIMPLE(MarkUsed, if (A.is_nil() || A.is_undecided()) A.mark_used())
HAWK_SIMPLE(SpecialChanged, special_changed(runtime_, static_cast<Special>(pc->a)))

// Numbers.

HAWK_SIMPLE(Add, rules::arithmetic<rules::Sum>(context(), A, B, C))
HAWK_SIMPLE(Subtract, rules::arithmetic<rules::Difference>(context(), A, B, C))
HAWK_SIMPLE(Multiply, rules::arithmetic<rules::Product>(context(), A, B, C))
HAWK_SIMPLE(Divide, rules::divide(context(), A, B, C))
HAWK_SIMPLE(Modulo, rules::modulo(context(), A, B, C))
HAWK_SIMPLE(Arithmetic, rules::set_number(A, rules::rare_arithmetic(context(), pc->mode, B, C)))
HAWK_SIMPLE(Negate, rules::set_number(A, ops::negate(ops::to_number(context(), B))))
HAWK_SIMPLE(ToNumber, rules::set_number(A, ops::to_number(context(), B)))
HAWK_SIMPLE(Truncate, rules::set_number(A, ops::truncate(ops::to_number(context(), B))))
HAWK_SIMPLE(SquareRoot, A.set_float(std::sqrt(ops::to_double(context(), B))))

// Conditions.

HAWK_SIMPLE(Not, A.set_integer(!ops::is_true(context(), B)))
HAWK_SIMPLE(Less, A.set_integer(rules::ordered<std::less<>>(context(), B, C)))
HAWK_SIMPLE(LessEqual, A.set_integer(rules::ordered<std::less_equal<>>(context(), B, C)))
HAWK_SIMPLE(Equal, A.set_integer(rules::equals(context(), B, C) != MODE))
HAWK_SIMPLE(Identical, A.set_integer(ops::identical(context(), B, C) != MODE))

HAWK_BRANCH(Jump, true)
HAWK_BRANCH(JumpIf, ops::is_true(context(), B))
HAWK_BRANCH(JumpUnless, !ops::is_true(context(), B))
HAWK_BRANCH(JumpIfLess, rules::ordered<std::less<>>(context(), B, C))
HAWK_BRANCH(JumpUnlessLess, !rules::ordered<std::less<>>(context(), B, C))
HAWK_BRANCH(JumpIfLessEqual, rules::ordered<std::less_equal<>>(context(), B, C))
HAWK_BRANCH(JumpUnlessLessEqual, !rules::ordered<std::less_equal<>>(context(), B, C))
HAWK_BRANCH(JumpIfEqual, rules::equals(context(), B, C))
HAWK_BRANCH(JumpUnlessEqual, !rules::equals(context(), B, C))
HAWK_BRANCH(LoopLess, rules::count_up<std::less<>>(context(), B, C))
HAWK_BRANCH(LoopLessEqual, rules::count_up<std::less_equal<>>(context(), B, C))

// Strings.

HAWK_SIMPLE(Concat, rules::concat(context(), A, B, C))
HAWK_SIMPLE(ConcatList, A = ops::concat(context(), stack().operands(*pc), MODE))
HAWK_SIMPLE(Subscript, A = ops::subscript(context(), stack().operands(*pc), MODE))
HAWK_SIMPLE(Length, A.set_integer(rules::length(context(), B)))
HAWK_SIMPLE(Substring, rules::substring(context(), A, B, C, D, MODE))
HAWK_SIMPLE(Index, A = Value::count(ops::index(context(), B, C)))
HAWK_SIMPLE(ChangeCase, A = ops::change_case(context(), B, MODE))
HAWK_SIMPLE(Format, A = output().format(stack().operands(*pc), pc->d))
HAWK_SIMPLE(Test, A.set_integer(
    runtime_.regexes().get(C, B).matcher.test(ops::AsText(context(), B).view()) != MODE))
HAWK_SIMPLE(TestRecord, A.set_integer(runtime_.regexes().get(B, B).matcher.test(record().text())))
HAWK_SIMPLE(Substitute, A = Value::count(substitute(runtime_, B, C, D, MODE)))
HAWK_SIMPLE(SubstituteRecord, A = Value::count(substitute_record(runtime_, B, C, MODE)))
HAWK_SIMPLE(Split, A = Value::count(MODE ? runtime_.splitter().split_like_input(B, C, D)
                                         : runtime_.splitter().split(B, C, D)))

// Fields.

HAWK_SIMPLE(Record, A.set_plain(record().whole()))
HAWK_SIMPLE(Field, rules::field(record(), A, ops::to_integer(context(), B)))
HAWK_SIMPLE(FieldAt, rules::field(record(), A, pc->b))
HAWK_SIMPLE(FieldNumberAt, rules::set_number(A, rules::field_number(context(), record(), pc->b)))
HAWK_SIMPLE(FieldNumber, rules::set_number(A, rules::field_number(context(), record(), B.as_integer())))
HAWK_SIMPLE(FieldCount, rules::set_number(A, record().shown_count()))
HAWK_SIMPLE(Column, A = Value::count(column_number(runtime_, B)))
HAWK_SIMPLE(SetField, record().set_field(ops::to_integer(context(), A), B))
HAWK_SIMPLE(SetFieldCount, record().set_count(ops::to_number(context(), A)))
HAWK_SIMPLE(ReachField, record().reach(ops::to_integer(context(), A)))

// Containers.

HAWK_SIMPLE(Element, rules::read_element(context(), A, B, {C, MODE}))
HAWK_SIMPLE(LendElement, rules::lend_element(context(), A, B, {C, MODE}))
HAWK_SIMPLE(Inner, A = ops::inner_container(context(), B, {C, MODE}))
HAWK_SIMPLE(SetElement, rules::copy(heap(), rules::element(context(), A, {B, MODE}), C))
HAWK_SIMPLE(AddToElement, rules::add_to(context(), A, rules::element(context(), B, {C, MODE}), D))
HAWK_SIMPLE(Contains, A.set_integer(rules::contains(context(), B, {C, MODE})))
HAWK_SIMPLE(Delete, ops::erase(context(), A, {B, MODE}))
HAWK_SIMPLE(DeleteAll, ops::ensure_container(context(), A).clear())
HAWK_SIMPLE(EnsureMap, ops::ensure_container(context(), A))
HAWK_SIMPLE(NewArray, A = value::Array::make(heap()))
HAWK_SIMPLE(Reference, A = MODE ? rules::reference(heap(), {Value::integer(pc->b)})
                                : rules::reference(heap(), {B, C}))
HAWK_SIMPLE(Keys, A = keys_in_order(runtime_, C); B.set_integer(0))
HAWK_BRANCH(NextKey, rules::next_key(B, C, D))
HAWK_SIMPLE(ViaSymbols, runtime_.state<SymbolTables>().perform(*pc))

// Calls.

HAWK_SIMPLE(CallNative,
    stack().keep_live(pc->d, pc->b + offset_of(pc->mode));
    A = calls().call_native(*runtime_.program().natives[pc->c].native, {&B, pc->mode}))
HAWK_BRANCH(JumpUnlessOutput, (calls().outputs() & argument_bit(pc->b)) == 0)
HAWK_SIMPLE(ArgumentCount, A = Value::count(stack().argument_count(stack().function(pc->b))))
HAWK_SIMPLE(ArgumentList, A = stack().argument_list(stack().function(pc->b)))
HAWK_SIMPLE(Argument,
    A = stack().argument(stack().function(pc->b), ops::to_integer(context(), C)))

// Input and output.

HAWK_SIMPLE(Print, MODE || output().header() != nullptr
                       ? output().print(*pc)
                       : output().write_line(output().console(), stack().operands(*pc)))
HAWK_SIMPLE(Printf, output().print(*pc))
HAWK_SIMPLE(Getline, B = Value::integer(getline(runtime_, *pc)))
HAWK_SIMPLE(NextOutput, output().next_file())
HAWK_SIMPLE(SetStatus, runtime_.progress().set_status(A))

// clang-format on

HAWK_HANDLER(Match) {
  const ops::AsText text(context(), B);
  regex::Span span{};
  const bool found = runtime_.regexes().get(C, B).matcher.find(text.view(), 0, span);
  A = Value::count(note_match(runtime_, *text, found ? std::optional(span) : std::nullopt));
  return pc + 1;
}

HAWK_HANDLER(Call) {
  const Function& callee = stack().function(pc->c);
  stack().keep_live(pc->d, pc->b);
  if (stack().is_plain(callee)) [[likely]] {
    stack().push(callee, pc->c, pc, &B, pc->mode);
  } else {
    stack().push_checked(callee, pc, {&B, pc->mode});
  }
  return go_to(callee.entry);
}

HAWK_HANDLER(CallValue) { return go_to(calls().call_value(pc)); }
HAWK_HANDLER(CallAnything) { return perform<Op::CallValue>(pc); }

HAWK_HANDLER(Return) {
  runtime_.interrupt().poll();  // a deep recursion can unwind for long without a jump
  Value result = A.is_plain() ? A : A.owned(heap());
  const Function& function = stack().function(stack().top().function);
  pc = stack().top().call;
  if (stack().is_plain(function)) [[likely]] {
    stack().pop(function);
    calls().outputs() = 0;
  } else {
    calls().outputs() =
        stack().pop_checked(pc == nullptr ? calls().native_arguments() : std::span(&B, pc->mode));
  }
  if (pc == nullptr) [[unlikely]] {
    calls().result() = std::move(result);
    return finish(Outcome::Returned);
  }
  A = std::move(result);
  return pc + 1;
}

HAWK_HANDLER(Unlinked) { throw ops::Fault(runtime_.program().natives[pc->b].failure); }

// The linker replaces these two.
HAWK_HANDLER(NativeConstant) { return perform<Op::Unlinked>(pc); }
HAWK_HANDLER(RegexArgument) { return perform<Op::Unlinked>(pc); }

HAWK_HANDLER(NextRecord) {
  records::RecordReader* input = runtime_.input().quick_reader();
  std::string_view text;
  if (input == nullptr || !input->next_buffered(text)) [[unlikely]] {
    return jump_if(runtime_.input().next_record(), pc);
  }
  record().borrow(text, input->ascii());
  const auto count = [&](Special counter) __attribute__((always_inline)) {
    if (!at(offset_of(index_of(counter))).increment()) runtime_.input().count_record(counter);
  };
  count(Special::NR);
  count(Special::FNR);
  return jump_if(true, pc);
}

HAWK_HANDLER(Leave) {
  const auto outcome = static_cast<Outcome>(pc->mode);
  if (!runtime_.progress().allows_next() &&
      (outcome == Outcome::Next || outcome == Outcome::NextFile)) {
    throw ops::Fault("next and nextfile can be used only while the rules run");
  }
  return finish(outcome);
}

HAWK_HANDLER(Delegate) {
  const Delegation& delegation = runtime_.executor().delegation(pc->d);
  delegation.perform(delegation, *pc);
  return pc + 1;
}

HAWK_HANDLER(Tally) { return perform<Op::Delegate>(pc); }

HAWK_HANDLER(Stop) { return pc; }

#undef HAWK_HANDLER
#undef HAWK_SIMPLE
#undef HAWK_BRANCH
#undef A
#undef B
#undef C
#undef D
#undef MODE

}  // namespace hawk::vm
