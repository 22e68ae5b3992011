#include "jit/spelling.hpp"

#include "jit/translator.hpp"
#include "ops/convert.hpp"
#include "vm/machine_rules.hpp"

namespace hawk::jit {

using namespace x86;

namespace {

bool computes(Op op) { return op >= Op::Add && op <= Op::SquareRoot; }

bool compares(Op op) {
  return (op >= Op::Less && op <= Op::Equal) || (op >= Op::JumpIfLess && op <= Op::LoopLessEqual);
}

}  // namespace

bool takes_spelled(Op op, std::size_t operand) {
  return (computes(op) || compares(op) || op == Op::Field) &&
         info(op).operands[operand] == compiler::Operand::In;
}

bool spell(Spelling* spelling, const Value* value) noexcept {
  const ops::Context& context = *spelling->context;
  if (!value->is_inlined() || context.other_notation) return false;
  if (compares(spelling->user) && (value->kind() != Kind::Input || !context.numeric_input)) {
    return false;
  }
  ops::Spill spill;
  const std::string_view text = ops::padded_text(*value, spill);
  // Whether blanks may come first is a setting that can change.
  if (text.empty() || text[0] <= ' ') return false;
  const std::optional<text::Number> number = text::parse_whole_padded(text);
  if (!number) return false;
  spelling->head = value->head();
  spelling->body = value->body();
  vm::rules::set_number(spelling->number, *number);
  return true;
}

// Decides which inputs of the current instruction a scratch register will stand in for. Beside
// anything but a number, text would compare as text, so it is all of them or none.
void Translator::plan_spellings() {
  unspelled_ = {};
  stand_ins_ = {};
  for (const std::size_t operand : {1, 2}) {
    const compiler::Operand kind = info(pc_->op).operands[operand];
    if (kind != compiler::Operand::In && kind != compiler::Operand::InOut) continue;
    const Input given = input(operand);
    const Types spelled = site(pc_).spelled_by(operand);
    if (given.is(type::short_text) && spelled != 0 && within(spelled, type::number)) {
      stand_ins_[operand] = {layout_.stack.scratch(operand - 1), spelled};
      unspelled_[operand] = given.slot;
    } else if (!given.is(type::number)) {
      unspelled_ = {};
      stand_ins_ = {};
      return;
    }
  }
}

// A guard: it leaves the generated code unless each such input spells a number.
void Translator::fill_stand_ins() {
  for (const std::size_t operand : {1, 2}) {
    const std::optional<Slot> text = std::exchange(unspelled_[operand], std::nullopt);
    if (!text) continue;
    Spelling* spelling = &spellings_.emplace_back(
        Spelling{.number = {}, .context = &layout_.context, .user = pc_->op});
    const Label changed = a_.newLabel();
    const Label known = a_.newLabel();
    if (compares(pc_->op)) {
      a_.cmp(byte_ptr(runtime_base, layout_.numeric_input), 0);
      a_.je(bail_out());
    }
    a_.mov(rax, spelling);
    a_.mov(rcx, head(*text));
    a_.mov(rdx, body(*text));
    a_.xor_(rcx, qword_ptr(rax, offsetof(Spelling, head)));
    a_.xor_(rdx, qword_ptr(rax, offsetof(Spelling, body)));
    a_.or_(rcx, rdx);
    a_.jnz(changed);
    a_.bind(known);
    a_.mov(rcx, qword_ptr(rax, offsetof(Spelling, number)));
    a_.mov(rdx, qword_ptr(rax, offsetof(Spelling, number) + 8));
    set_words(stand_ins_[operand]->slot, rcx, rdx, type::number);
    out_of_line_.emplace_back(
        [this, spelling, changed, known, slot = *text, refused = bail_out(), facts = facts_] {
          a_.bind(changed);
          a_.mov(rdi, rax);
          a_.lea(rsi, ptr(register_file, slot));
          a_.mov(rax, &spell);
          a_.call(rax);
          a_.test(al, al);
          a_.jz(refused);
          load_homes(facts, {});
          a_.mov(rax, spelling);
          a_.jmp(known);
        });
  }
}

}  // namespace hawk::jit
