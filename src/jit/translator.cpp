// Control flow: the order of the code, its edges, and the ways from a quick case to a step.
#include "jit/translator.hpp"

#include <bit>

#include "vm/machine_rules.hpp"

namespace hawk::jit {

using namespace x86;
using compiler::Operand;

std::vector<Translator::Entry> Translator::translate() {
  way_out_ = a_.newLabel();
  dispatch_ = a_.newLabel();
  translate_range(routine_.entry, end_);
  if (epilogue_.isValid()) emit_epilogue();
  // Writing one of these may add another.
  while (!out_of_line_.empty()) {
    for (const auto& emit : std::exchange(out_of_line_, {})) emit();
  }
  a_.bind(dispatch_);
  a_.mov(rcx, finished());
  a_.cmp(rax, rcx);
  a_.je(way_out_);
  a_.jmp(qword_ptr(rax, site_distance));
  a_.bind(way_out_);
  Gate::emit_way_out(a_);
  return std::move(entries_);
}

void Translator::translate_range(const Instruction* first, const Instruction* end) {
  for (pc_ = first; pc_ < end; ++pc_) {
    if (const auto found = ahead_.find(pc_); found != ahead_.end()) {
      arrive(found->second);
      ahead_.erase(found);
    }
    if (site(pc_).is_entry && pc_ != loop_head_) {
      begin_entry();
      if (const Instruction* loop_end = innermost_loop_end(pc_)) {
        translate_loop(pc_, loop_end);
        pc_ = loop_end - 1;
        continue;
      }
    }
    if (reachable_) translate_instruction();
  }
}

// Null unless a loop starts here that has no entry inside it.
const Instruction* Translator::innermost_loop_end(const Instruction* head) const {
  const Instruction* end = nullptr;
  for (const Instruction* pc = head; pc != end_ && (pc == head || !site(pc).is_entry); ++pc) {
    // Nothing is known after a record is read, so a second copy would be no better.
    if (is_jump(*pc) && vm::jump_target(pc) == head && pc->op != Op::NextRecord) end = pc + 1;
  }
  return end;
}

void Translator::translate_loop(const Instruction* head, const Instruction* end) {
  loop_head_ = head;
  repeat_ = {};
  translate_range(head, end);
  if (repeat_.facts) {
    if (reachable_) a_.jmp(join(ahead_[end]));
    reachable_ = false;
    a_.align(asmjit::AlignMode::kCode, 16);
    arrive(repeat_);
    pc_ = head;
    poll();
    in_second_copy_ = true;
    translate_range(head, end);
    in_second_copy_ = false;
  }
  loop_head_ = nullptr;
}

Label Translator::entry_label(const Instruction* pc) {
  const auto [found, added] = entry_labels_.try_emplace(pc);
  if (added) found->second = a_.newLabel();
  return found->second;
}

void Translator::begin_entry() {
  a_.bind(entry_label(pc_));
  if (site(pc_).reached) entries_.emplace_back(pc_, a_.offset());
  facts_ = {};
  reachable_ = true;
  poll();
}

void Translator::poll() {
  a_.cmp(byte_ptr(runtime_base, layout_.interrupt), 0);
  a_.jne(leaving(std::bit_cast<std::uintptr_t>(pc_)));
}

Label Translator::join(Junction& junction) {
  if (junction.facts) {
    junction.facts->merge(facts_);
  } else {
    junction = {a_.newLabel(), facts_};
  }
  return junction.label;
}

void Translator::arrive(Junction& junction) {
  if (reachable_) join(junction);
  a_.bind(junction.label);
  facts_ = *junction.facts;
  reachable_ = true;
}

Label Translator::edge_to(const Instruction* target) {
  if (target > pc_) return join(ahead_[target]);
  if (target != loop_head_) return entry_label(target);
  if (!in_second_copy_) return join(repeat_);
  const Facts& wanted = *repeat_.facts;
  if (!facts_.satisfy(wanted)) return entry_label(target);

  Facts common = facts_;
  common.merge(wanted);
  if (common.integers.holders == wanted.integers.holders &&
      common.reals.holders == wanted.reals.holders) {
    return repeat_.label;
  }
  const Label detour = a_.newLabel();
  out_of_line_.emplace_back([this, detour, wanted, common, again = repeat_.label] {
    a_.bind(detour);
    load_homes(wanted, common);
    a_.jmp(again);
  });
  return detour;
}

void Translator::branch(CondCode taken) {
  taken_ = edge_to(vm::jump_target(pc_));
  a_.j(taken, taken_);
}

Label Translator::leaving(std::uintptr_t where) {
  const Label label = a_.newLabel();
  out_of_line_.emplace_back([this, label, where] {
    a_.bind(label);
    a_.mov(rax, where);
    a_.jmp(way_out_);
  });
  return label;
}

Label Translator::bail_out() {
  if (!bail_out_.isValid()) bail_out_ = leaving(std::bit_cast<std::uintptr_t>(pc_));
  return bail_out_;
}

Label Translator::slow_path() {
  if (!slow_path_.isValid()) slow_path_ = a_.newLabel();
  return slow_path_;
}

void Translator::translate_instruction() {
  bail_out_ = slow_path_ = taken_ = Label();
  plan_spellings();
  if (!site(pc_).reached && pc_->op != Op::Jump) {
    a_.jmp(bail_out());
    reachable_ = false;
  } else if (!translate_quickly()) {
    step_inline();
  } else if (slow_path_.isValid()) {
    reachable_ ? rejoin_after_step() : step_elsewhere(slow_path_);
  }
}

// Writes nothing when it returns false.
bool Translator::translate_quickly() {
  switch (pc_->op) {
    case Op::Move: return move();
    case Op::RefuseContainer: return refuse_container();
    case Op::MarkUsed: return mark_used();
    case Op::Add: return arithmetic(Inst::kIdAdd, Inst::kIdAddsd);
    case Op::Subtract: return arithmetic(Inst::kIdSub, Inst::kIdSubsd);
    case Op::Multiply: return arithmetic(Inst::kIdImul, Inst::kIdMulsd);
    case Op::Divide: return divide();
    case Op::Modulo: return modulo();
    case Op::Arithmetic: return bitwise();
    case Op::Negate:
    case Op::ToNumber:
    case Op::Truncate:
    case Op::SquareRoot: return unary();
    case Op::Not:
    case Op::Less:
    case Op::LessEqual:
    case Op::Equal: return condition_value(pc_->op);
    case Op::Jump:
      a_.jmp(edge_to(vm::jump_target(pc_)));
      reachable_ = false;
      return true;
    case Op::JumpIf: return conditional_jump(test_truth(), true);
    case Op::JumpUnless: return conditional_jump(test_truth(), false);
    case Op::JumpIfLess: return conditional_jump(compare(Op::Less), true);
    case Op::JumpUnlessLess: return conditional_jump(compare(Op::Less), false);
    case Op::JumpIfLessEqual: return conditional_jump(compare(Op::LessEqual), true);
    case Op::JumpUnlessLessEqual: return conditional_jump(compare(Op::LessEqual), false);
    case Op::JumpIfEqual: return conditional_jump(compare(Op::Equal), true);
    case Op::JumpUnlessEqual: return conditional_jump(compare(Op::Equal), false);
    case Op::LoopLess:
    case Op::LoopLessEqual: return counting_loop();
    case Op::Concat: return concat();
    case Op::Length: return length();
    case Op::Substring: return character_at();
    case Op::Record: return whole_record();
    case Op::Field:
    case Op::FieldAt: return field();
    case Op::FieldCount: return field_count();
    case Op::Element: return read_element();
    case Op::SetElement: return write_element();
    case Op::AddToElement: return add_to_element();
    case Op::Lend: return lend();
    case Op::Call: return call();
    case Op::Return: return return_from_call();
    default: return false;
  }
}

// Leaves the next instruction in rax.
void Translator::call_step() {
  a_.mov(rdi, runtime_base);
  a_.mov(rsi, pc_);
  a_.mov(rdx, failure_record);
  a_.mov(rax, step_for(pc_->op));
  a_.call(rax);
  a_.test(rax, rax);
  a_.jz(way_out_);
}

void Translator::step_inline() {
  call_step();
  forget_outputs();
  if (is_jump(*pc_)) {
    a_.mov(rcx, pc_ + 1);
    a_.cmp(rax, rcx);
    branch(CondCode::kNE);
  } else if (is_script_call(*pc_) || pc_->op == Op::Return || pc_->op == Op::Leave) {
    a_.jmp(dispatch_);
    reachable_ = false;
  }
}

// The slow path of a quick case: it must leave things as the quick case would have.
void Translator::rejoin_after_step() {
  const Label back = a_.newLabel();
  a_.bind(back);
  const bool has_result = info(pc_->op).operands[0] == Operand::Out;
  const Types promised = has_result ? facts_.type(pc_->a) : type::any;
  out_of_line_.emplace_back(
      [this, back, promised, pc = pc_, from = slow_path_, taken = taken_, facts = facts_] {
        a_.bind(from);
        pc_ = pc;
        call_step();
        if (promised != type::any) {
          test_type(tag(pc->a), promised, leaving(std::bit_cast<std::uintptr_t>(pc) | already_run));
        }
        load_homes(facts, {});
        if (taken.isValid()) {
          a_.mov(rcx, pc + 1);
          a_.cmp(rax, rcx);
          a_.jne(taken);
        }
        a_.jmp(back);
      });
}

void Translator::forget_outputs() {
  facts_.forget_homes();
  switch (pc_->op) {
    // These change nothing but their operands.
    case Op::Move:
    case Op::Share:
    case Op::Lend:
    case Op::Add:
    case Op::Subtract:
    case Op::Multiply:
    case Op::Divide:
    case Op::Modulo:
    case Op::Arithmetic:
    case Op::Negate:
    case Op::ToNumber:
    case Op::Truncate:
    case Op::SquareRoot:
    case Op::Not:
    case Op::Less:
    case Op::LessEqual:
    case Op::Equal:
    case Op::Identical:
    case Op::JumpIf:
    case Op::JumpUnless:
    case Op::JumpIfLess:
    case Op::JumpUnlessLess:
    case Op::JumpIfLessEqual:
    case Op::JumpUnlessLessEqual:
    case Op::JumpIfEqual:
    case Op::JumpUnlessEqual:
    case Op::LoopLess:
    case Op::LoopLessEqual:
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
    case Op::NextKey: break;
    default: facts_ = {}; return;
  }
  Instruction code = *pc_;
  const auto& kinds = info(code.op).operands;
  for (std::size_t operand = 0; operand < kinds.size(); ++operand) {
    if (kinds[operand] == Operand::Out || kinds[operand] == Operand::InOut) {
      facts_.assign(code.operand(operand), type::any);
    }
  }
}

}  // namespace hawk::jit
