#include "parallel/effects.hpp"

namespace hawk::parallel {

Effect effect_of(const vm::Program& program, const Instruction& code) {
  if (is_copy(code.op) || is_arithmetic(code.op)) return Effect::Computes;
  switch (code.op) {
    case Op::RefuseContainer:
    case Op::MarkUsed:
    case Op::Not:
    case Op::Less:
    case Op::LessEqual:
    case Op::Equal:
    case Op::Identical:
    case Op::Concat:
    case Op::ConcatList:
    case Op::Subscript:
    case Op::Length:
    case Op::Substring:
    case Op::Index:
    case Op::ChangeCase:
    case Op::Format:
    case Op::Test:
    case Op::Substitute:
    case Op::Contains:
    case Op::NewArray: return Effect::Computes;

    case Op::Split:
    case Op::Element:
    case Op::LendElement:
    case Op::Inner:
    case Op::SetElement:
    case Op::AddToElement:
    case Op::Delete:
    case Op::DeleteAll:
    case Op::EnsureMap: return Effect::Indexes;

    case Op::TestRecord:
    case Op::Record:
    case Op::Field:
    case Op::FieldAt:
    case Op::FieldNumberAt:
    case Op::FieldNumber:
    case Op::FieldCount:
    case Op::Column:
    case Op::ArgumentCount:
    case Op::ArgumentList:
    case Op::Argument: return Effect::ReadsRecord;

    case Op::Match:
    case Op::SubstituteRecord:
    case Op::SetField:
    case Op::SetFieldCount:
    case Op::ReachField:
    case Op::SpecialChanged:
    case Op::Keys: return Effect::ChangesRecord;

    case Op::Print:
    case Op::Printf:
      return (code.mode & compiler::IoMode::gives_status) != 0 ? Effect::NeedsMain : Effect::Prints;

    case Op::Jump:
    case Op::JumpIf:
    case Op::JumpUnless:
    case Op::JumpIfLess:
    case Op::JumpUnlessLess:
    case Op::JumpIfLessEqual:
    case Op::JumpUnlessLessEqual:
    case Op::JumpIfEqual:
    case Op::JumpUnlessEqual: return Effect::Branches;

    case Op::LoopLess:
    case Op::LoopLessEqual:
    case Op::NextKey:
    case Op::JumpUnlessOutput:
    case Op::NextRecord: return Effect::Loops;

    case Op::Call: return Effect::Calls;
    case Op::Return: return Effect::Returns;
    case Op::Leave:
      return static_cast<vm::Outcome>(code.mode) == vm::Outcome::Next ? Effect::Returns
                                                                      : Effect::NeedsMain;
    case Op::CallNative: {
      const vm::Native& native = *program.natives[code.c].native;
      if (!native.pure) return Effect::NeedsMain;
      // Those that change the record or the match can all set an argument too.
      return native.outputs == 0 ? Effect::ReadsRecord : Effect::ChangesRecord;
    }
    default: return Effect::NeedsMain;
  }
}

}  // namespace hawk::parallel
