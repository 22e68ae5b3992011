// The quick cases of moving and marking values.
#include "jit/quick/cases.hpp"
#include "jit/quick/values.hpp"

namespace hawk::jit::quick {

using namespace x86;

namespace {

bool move(Translation& t) {
  const Input source = t.inputs[1];
  if (!source.may_be(type::plain)) return false;
  const Types wanted = copyable(source.likely);
  t.inputs.guard({{source, wanted}});
  t.registers.make_writable(t.here->a);
  if (wanted == type::integer) {
    t.registers.load_integer(rax, source.slot);
    t.registers.set_integer(t.here->a, rax);
  } else if (wanted == type::real) {
    t.registers.load_real(xmm0, source);
    t.registers.set_real(t.here->a, xmm0);
  } else {
    t.registers.store_copy(register_file, t.here->a, source.slot, rax);
    t.registers.facts().assign(t.here->a, source.is(type::plain) ? wanted : type::any);
  }
  return true;
}

bool refuse_container(Translation& t) {
  if (within(t.registers.known(t.here->a), type::uncounted)) return true;
  constexpr unsigned text_bit = Value::tag_of(Kind::String);
  static_assert(text_bit == 8, "the kinds of text are the upper half of the sixteen");
  t.a.movzx(ecx, tag(t.here->a));
  t.a.and_(ecx, Value::counted_flag | text_bit);
  t.a.cmp(ecx, Value::counted_flag);
  t.a.je(t.exits.slow_path());
  return true;
}

bool mark_used(Translation& t) {
  if ((t.registers.known(t.here->a) & (type::nil | type::other_counted)) == 0) return true;
  for (const auto unmarked :
       {Value::tag_of(Kind::Nil), Value::tag_of(Kind::Undecided, Value::counted_flag)}) {
    t.a.cmp(head(t.here->a), unmarked);
    t.a.je(t.exits.slow_path());
  }
  return true;
}

}  // namespace

bool moves(Translation& t) {
  switch (t.here->op) {
    case Op::Move: return move(t);
    case Op::RefuseContainer: return refuse_container(t);
    case Op::MarkUsed: return mark_used(t);
    default: return false;
  }
}

}  // namespace hawk::jit::quick
