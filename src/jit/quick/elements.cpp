// The quick cases of the elements of maps and arrays.
#include "jit/quick/cases.hpp"
#include "jit/quick/values.hpp"

namespace hawk::jit::quick {

using namespace x86;

namespace {

constexpr std::uint8_t hole_tag = Value::tag_of(Kind::Nil, Value::ascii_flag);

// Leaves the address of an element of the run, or of a hole, in rax.
bool find_dense(Translation& t, Input holder, Input key,
                std::optional<std::pair<Input, Types>> also = {}) {
  if (!holder.may_be(type::container) || !key.may_be(type::integer)) return false;
  const std::pair indexed{holder, type::container};
  t.inputs.guard({indexed, {key, type::integer}, also.value_or(indexed)});
  t.a.mov(rcx, body(holder.slot));
  t.registers.load_integer(rax, key.slot);
  t.a.sub(rax, qword_ptr(rcx, t.here.layout().first_key));
  t.a.cmp(rax, qword_ptr(rcx, t.here.layout().run_size));
  t.a.jae(t.exits.slow_path());
  t.a.shl(rax, 4);
  t.a.add(rax, qword_ptr(rcx, t.here.layout().run));
  return true;
}

bool read_element(Translation& t) {
  if ((t.here.likely_result() & type::plain) == 0 || !find_dense(t, t.inputs[1], t.inputs[2]))
    return false;
  t.registers.make_writable(t.here->a);
  const Types wanted = copyable(t.here.likely_result());
  t.registers.test_type(byte_ptr(rax), wanted, t.exits.slow_path());
  if (wanted == type::integer) {
    t.a.mov(rax, qword_ptr(rax, 8));
    t.registers.set_integer(t.here->a, rax);
  } else if (wanted == type::real) {
    t.a.movsd(xmm0, qword_ptr(rax, 8));
    t.registers.set_real(t.here->a, xmm0);
  } else {
    t.a.mov(rcx, qword_ptr(rax));
    t.a.cmp(cl, hole_tag);
    t.a.je(t.exits.slow_path());
    t.a.mov(rax, qword_ptr(rax, 8));
    t.registers.set_words(t.here->a, rcx, rax,
                          within(t.here.likely_result(), type::plain) ? wanted : type::any);
  }
  return true;
}

bool write_element(Translation& t) {
  const Input source = t.inputs[2];
  if (!source.may_be(type::plain) ||
      !find_dense(t, t.inputs[0], t.inputs[1], std::pair{source, copyable(source.likely)})) {
    return false;
  }
  // This also sends the rare constant text, which has the hole's flag, to the slow path.
  t.a.test(byte_ptr(rax), Value::counted_flag | hole_tag);
  t.a.jnz(t.exits.slow_path());
  t.registers.store_copy(rax, 0, source.slot, rcx);
  return true;
}

bool add_to_element(Translation& t) {
  const Input amount = t.inputs[3];
  const bool integers = amount.is(type::integer) && t.here.likely_result() == type::integer;
  const bool reals = amount.is(type::number) && (t.here.likely_result() & type::real) != 0;
  const Types wanted = amount.likely == type::number ? type::number : amount.likely;
  if ((!integers && !reals) ||
      !find_dense(t, t.inputs[1], t.inputs[2], std::pair{amount, wanted})) {
    return false;
  }
  t.registers.make_writable(t.here->a);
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
  t.registers.set_real(t.here->a, xmm0);
  t.a.addsd(xmm0, xmm1);
  t.a.movsd(qword_ptr(rax, 8), xmm0);
  if (t.here.likely_result() != type::real) t.registers.facts().assign(t.here->a, type::number);
  return true;
}

}  // namespace

bool elements(Translation& t) {
  switch (t.here->op) {
    case Op::Element: return read_element(t);
    case Op::SetElement: return write_element(t);
    case Op::AddToElement: return add_to_element(t);
    default: return false;
  }
}

}  // namespace hawk::jit::quick
