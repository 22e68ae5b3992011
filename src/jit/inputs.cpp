#include "jit/inputs.hpp"

#include "vm/call_stack.hpp"

namespace hawk::jit {

using namespace x86;

// Decides which inputs of the current instruction a scratch register will stand in for. Beside
// anything but a number, text would compare as text, so it is all of them or none.
void Inputs::begin_instruction() {
  stand_ins_ = {};
  for (const std::size_t operand : {1, 2}) {
    const compiler::Operand kind = info(here_->op).operands[operand];
    if (kind != compiler::Operand::In && kind != compiler::Operand::InOut) continue;
    const Input given = (*this)[operand];
    const Types spelled = here_.site().spelled_by(operand);
    if (given.may_be(type::text) && spelled != 0 && within(spelled, type::number)) {
      stand_ins_[operand] = StandIn{{here_.layout().stack.scratch(operand - 1), spelled}, given};
    } else if (!given.is(type::number)) {
      stand_ins_ = {};
      return;
    }
  }
}

Input Inputs::operator[](std::size_t operand) const {
  if (stand_ins_[operand]) return stand_ins_[operand]->number;
  const Slot slot = Instruction(*here_).operand(operand);
  const Types likely = registers_.known(slot) & here_.site().seen[operand];
  return {slot, likely != 0 ? likely : registers_.known(slot)};
}

// The guards come first, because a slow path rejoins code that relies on all of them.
void Inputs::guard(std::initializer_list<std::pair<Input, Types>> wanted) {
  fill_stand_ins();
  for (const auto& [input, types] : wanted) {
    if (within(registers_.known(input.slot), types) || !input.is(types)) continue;
    registers_.test_type(tag(input.slot), types, exits_.bail_out());
    registers_.facts().narrow(input.slot, registers_.known(input.slot) & types);
  }
  for (const auto& [input, types] : wanted) {
    if (!within(registers_.known(input.slot), types))
      registers_.test_type(tag(input.slot), types, exits_.slow_path());
  }
}

// A guard: it leaves the generated code unless each such input spells a number.
void Inputs::fill_stand_ins() {
  for (const std::size_t operand : {1, 2}) {
    std::optional<StandIn>& stand_in = stand_ins_[operand];
    if (!stand_in) continue;
    const std::optional<Input> text = std::exchange(stand_in->unread_text, std::nullopt);
    if (!text) continue;
    Spelling* spelling = &spellings_.emplace_back(
        Spelling{.number = {}, .context = &here_.layout().context, .user = here_->op});
    const Label changed = a_.newLabel();
    const Label known = a_.newLabel();
    if (is_comparison(here_->op)) {
      a_.cmp(byte_ptr(runtime_base, here_.layout().numeric_input), 0);
      a_.je(exits_.bail_out());
    }
    const Label ready = a_.newLabel();
    a_.mov(rcx, head(text->slot));
    a_.mov(rdx, body(text->slot));
    if (text->may_be(type::number)) {
      a_.lea(eax, ptr(rcx, -Value::tag_of(Kind::Integer)));
      a_.cmp(al, 1);
      a_.jbe(ready);
    }
    a_.mov(rax, spelling);
    a_.xor_(rcx, qword_ptr(rax, offsetof(Spelling, head)));
    a_.xor_(rdx, qword_ptr(rax, offsetof(Spelling, body)));
    a_.or_(rcx, rdx);
    a_.jnz(changed);
    a_.bind(known);
    a_.mov(rcx, qword_ptr(rax, offsetof(Spelling, number)));
    a_.mov(rdx, qword_ptr(rax, offsetof(Spelling, number) + 8));
    a_.bind(ready);
    registers_.facts().assign(stand_in->number.slot, type::uncounted);
    registers_.set_words(stand_in->number.slot, rcx, rdx, type::number);
    exits_.defer([this, spelling, changed, known, slot = text->slot, refused = exits_.bail_out(),
                  facts = registers_.facts()] {
      a_.bind(changed);
      a_.mov(rdi, rax);
      a_.lea(rsi, ptr(register_file, slot));
      exits_.call(&spell);
      a_.test(al, al);
      a_.jz(refused);
      registers_.load_homes(facts, {});
      a_.mov(rax, spelling);
      a_.jmp(known);
    });
  }
}

}  // namespace hawk::jit
