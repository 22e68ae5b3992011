// The quick cases of moving and marking values.
#include "jit/quick/cases.hpp"
#include "jit/quick/values.hpp"

namespace hawk::jit::quick {

using namespace x86;

namespace {

bool move_anything(Translation& t, Input source) {
  t.a.mov(rcx, head(source.slot));
  t.a.mov(rax, body(source.slot));
  make_owned(t, source.likely);
  t.registers.set_words(t.here->a, rcx, rax, type::any);
  return true;
}

bool move(Translation& t) {
  const Input source = t.inputs[1];
  if (!source.is(type::plain)) return move_anything(t, source);
  const Types wanted = copyable(source.likely);
  t.inputs.guard({{source, wanted}});
  if (wanted == type::integer) {
    t.registers.load_integer(rax, source.slot);
    t.registers.set_integer(t.here->a, rax);
  } else if (wanted == type::real) {
    t.registers.load_real(xmm0, source);
    t.registers.set_real(t.here->a, xmm0);
  } else {
    t.a.mov(rcx, head(source.slot));
    t.a.mov(rax, body(source.slot));
    t.registers.set_words(t.here->a, rcx, rax, wanted);
  }
  return true;
}

// An argument, which keeps whatever form it has.
bool share(Translation& t) {
  const Input source = t.inputs[1];
  const bool lends = t.here->op == Op::Lend;
  if (copyable(source.likely) != type::plain) return move(t);
  const Label ready = t.a.newLabel();
  t.a.mov(rcx, head(source.slot));
  t.a.mov(rax, body(source.slot));
  if (lends) {
    t.a.test(cl, 0xf);
    t.a.jz(t.exits.slow_path());
    t.registers.facts().assign(source.slot, type::any);
  }
  t.a.test(cl, Value::counted_flag);
  t.a.jz(ready);
  t.releases.retain();
  t.a.bind(ready);
  t.registers.set_words(t.here->a, rcx, rax, type::any);
  return true;
}

bool refuse_container(Translation& t) {
  if (within(t.registers.known(t.here->a), type::uncounted)) return true;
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
    case Op::Share:
    case Op::Lend: return share(t);
    case Op::RefuseContainer: return refuse_container(t);
    case Op::MarkUsed: return mark_used(t);
    default: return false;
  }
}

}  // namespace hawk::jit::quick
