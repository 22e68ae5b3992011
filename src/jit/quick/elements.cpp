// The quick cases of the elements of maps and arrays.
#include "jit/helpers.hpp"
#include "jit/quick/cases.hpp"
#include "jit/quick/searches.hpp"
#include "jit/quick/values.hpp"

namespace hawk::jit::quick {

using namespace x86;

namespace {

void refuse_hole(Translation& t) {
  t.a.cmp(byte_ptr(rax), hole_tag);
  t.a.je(t.exits.slow_path());
}

bool read_element(Translation& t) {
  const Types likely = t.here.likely_result();
  if (!can_find(t)) return false;
  find_element(t, Missing::IsMade);
  if (likely == type::integer || likely == type::real || likely == type::short_text ||
      likely == type::container) {
    t.registers.test_type(byte_ptr(rax), likely, t.exits.slow_path());
  } else if (t.here->op == Op::Inner) {
    t.registers.test_type(byte_ptr(rax), type::container, t.exits.slow_path());
  } else {
    refuse_hole(t);
  }
  if (likely == type::integer) {
    t.a.mov(rax, qword_ptr(rax, 8));
    t.registers.set_integer(t.here->a, rax);
  } else if (likely == type::real) {
    t.a.movsd(xmm0, qword_ptr(rax, 8));
    t.registers.set_real(t.here->a, xmm0);
  } else {
    t.a.mov(rcx, qword_ptr(rax));
    t.a.mov(rax, qword_ptr(rax, 8));
    if (likely != type::short_text) make_owned(t, likely);
    t.registers.set_words(t.here->a, rcx, rax,
                          likely == type::container     ? likely
                          : within(likely, type::plain) ? copyable(likely)
                                                        : type::any);
  }
  return true;
}

bool write_element(Translation& t) {
  const Input source = t.inputs[2];
  if (!can_find(t)) return false;
  const bool is_plain = source.is(type::plain);
  find_element(t, Missing::IsMade,
               std::pair{source, is_plain ? copyable(source.likely) : type::any});
  refuse_hole(t);
  if (is_plain) {
    t.registers.release(ptr(rax));
    t.registers.store_copy(rax, 0, source.slot, rcx);
    return true;
  }
  t.a.mov(rdi, rax);
  t.a.lea(rsi, ptr(register_file, source.slot));
  t.a.mov(r8, &t.here.layout().context.heap);
  t.exits.call_failing(&helpers::store, t.here.pc());
  t.registers.facts().forget_homes();
  return true;
}

void add_anything(Translation& t, Slot amount) {
  t.a.mov(rdi, rax);
  t.a.lea(rsi, ptr(register_file, amount));
  t.a.mov(rdx, &t.here.layout().context);
  t.registers.call(&helpers::add_to);
  t.a.test(rax, rax);
  t.a.jz(t.exits.slow_path());
  t.registers.set_words(t.here->a, rax, rdx, type::number);
}

bool add_to_element(Translation& t) {
  const Input amount = t.inputs[3];
  if (!can_find(t)) return false;
  const bool integers = amount.is(type::integer) && t.here.likely_result() == type::integer;
  const bool reals =
      amount.is(type::real) || (amount.is(type::number) && t.here.likely_result() == type::real);
  find_element(t, Missing::IsMade,
               std::pair{amount, integers || reals ? amount.likely : type::any});
  if (!integers && !reals) {
    add_anything(t, amount.slot);
    return true;
  }
  t.registers.test_type(byte_ptr(rax), integers ? type::integer : type::real, t.exits.slow_path());
  if (integers) {
    t.a.mov(rdx, qword_ptr(rax, 8));
    t.a.mov(rcx, rdx);
    t.a.emit(Inst::kIdAdd, rcx, t.registers.integer(amount.slot));
    t.a.jo(t.exits.slow_path());
    t.a.mov(qword_ptr(rax, 8), rcx);
    t.registers.set_integer(t.here->a, rdx);
    return true;
  }
  t.registers.load_real(xmm1, amount);
  t.a.movsd(xmm0, qword_ptr(rax, 8));
  t.a.movq(rdx, xmm0);
  t.a.addsd(xmm0, xmm1);
  t.a.movsd(qword_ptr(rax, 8), xmm0);
  t.a.mov(ecx, Value::tag_of(Kind::Float));
  t.registers.set_words(t.here->a, rcx, rdx, type::number);
  return true;
}

bool contains(Translation& t) {
  if (!can_find(t)) return false;
  find_element(t, Missing::IsNull);
  t.a.test(rax, rax);
  t.a.setnz(al);
  t.a.movzx(eax, al);
  t.registers.set_integer(t.here->a, rax);
  return true;
}

}  // namespace

bool elements(Translation& t) {
  switch (t.here->op) {
    case Op::Element:
    case Op::Inner: return read_element(t);
    case Op::SetElement: return write_element(t);
    case Op::AddToElement: return add_to_element(t);
    case Op::Contains: return contains(t);
    default: return false;
  }
}

}  // namespace hawk::jit::quick
