#include "jit/translator.hpp"

#include <bit>

#include "jit/quick/cases.hpp"
#include "jit/translation.hpp"

namespace hawk::jit {

using namespace x86;

using compiler::Operand;

namespace {

bool changes_only_operands(Op op) {
  switch (op) {
    case Op::Not:
    case Op::Identical:
    case Op::JumpIf:
    case Op::JumpUnless:
    case Op::Concat:
    case Op::ConcatList:
    case Op::Subscript:
    case Op::Length:
    case Op::Substring:
    case Op::Index:
    case Op::ChangeCase:
    case Op::Format:
    case Op::Test:
    case Op::TestRecord:
    case Op::Substitute:
    case Op::Split:
    case Op::Record:
    case Op::Field:
    case Op::FieldAt:
    case Op::FieldNumberAt:
    case Op::FieldNumber:
    case Op::Column:
    case Op::FieldCount:
    case Op::Element:
    case Op::LendElement:
    case Op::Inner:
    case Op::SetElement:
    case Op::AddToElement:
    case Op::Contains:
    case Op::Delete:
    case Op::NextKey: return true;
    default: return is_copy(op) || is_arithmetic(op) || is_comparison(op);
  }
}

bool gives_integer(Op op) {
  return op == Op::Length || op == Op::Index || op == Op::Test || op == Op::TestRecord ||
         op == Op::Match || op == Op::Contains;
}

void forget_outputs(Translation& t) {
  t.registers.facts().forget_homes();
  if (!changes_only_operands(t.here->op)) {
    t.registers.facts() = {};
    return;
  }
  Instruction code = *t.here;
  const auto& kinds = info(code.op).operands;
  for (std::size_t operand = 0; operand < kinds.size(); ++operand) {
    if (kinds[operand] == Operand::Out || kinds[operand] == Operand::InOut) {
      t.registers.facts().assign(code.operand(operand), type::any);
    }
  }
}

void step_inline(Translation& t) {
  t.exits.call_step(t.here.pc());
  forget_outputs(t);
  if (gives_integer(t.here->op)) t.registers.facts().assign(t.here->a, type::integer);
  if (is_jump(*t.here)) {
    t.a.mov(rcx, t.here.pc() + 1);
    t.a.cmp(rax, rcx);
    t.flow.branch(CondCode::kNE);
  } else if (is_script_call(*t.here) || t.here->op == Op::Return || t.here->op == Op::Leave) {
    t.a.jmp(t.exits.dispatch());
    t.flow.stop();
  }
}

// The slow path of a quick case: it must leave things as the quick case would have.
void rejoin_after_step(Translation& t, const Label& from) {
  const Label back = t.a.newLabel();
  t.a.bind(back);
  const bool has_result = info(t.here->op).operands[0] == Operand::Out;
  const Types promised = has_result ? t.registers.facts().type(t.here->a) : type::any;
  t.exits.defer([&t, back, promised, pc = t.here.pc(), from, taken = t.flow.taken(),
                 facts = t.registers.facts()] {
    t.a.bind(from);
    t.exits.call_step(pc);
    if (promised != type::any) {
      t.registers.test_type(tag(pc->a), promised,
                            t.exits.leaving(std::bit_cast<std::uintptr_t>(pc) | already_run));
    }
    t.registers.load_homes(facts, {});
    if (taken.isValid()) {
      t.a.mov(rcx, pc + 1);
      t.a.cmp(rax, rcx);
      t.a.jne(taken);
    }
    t.a.jmp(back);
  });
}

void translate_instruction(Translation& t) {
  t.exits.begin_instruction();
  t.inputs.begin_instruction();
  if (!t.here.site().reached && t.here->op != Op::Jump) {
    t.a.jmp(t.exits.bail_out());
    t.flow.stop();
  } else if (!quick::translate(t)) {
    step_inline(t);
  } else if (const Label slow = t.exits.take_slow_path(); slow.isValid()) {
    t.flow.reachable() ? rejoin_after_step(t, slow) : t.exits.step_elsewhere(slow);
  }
}

}  // namespace

std::vector<Entry> translate(Workbench& bench, const Cursor& start, Notes& notes) {
  Translation t(bench.assembler, start, notes);
  std::vector<Entry> entries = t.flow.walk([&t] { translate_instruction(t); });
  t.epilogue.finish();
  t.exits.finish();
  return entries;
}

}  // namespace hawk::jit
