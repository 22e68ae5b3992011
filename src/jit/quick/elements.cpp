// The quick cases of the elements of maps and arrays.
#include "jit/helpers.hpp"
#include "jit/quick/cases.hpp"
#include "jit/quick/values.hpp"

namespace hawk::jit::quick {

using namespace x86;

namespace {

constexpr std::uint8_t hole_tag = Value::tag_of(Kind::Nil, Value::ascii_flag);

enum class Missing : bool { IsNull, IsMade };

bool can_find(Input holder, Input key) {
  return holder.may_be(type::container) && key.may_be(type::integer | type::text);
}

void search_map(Translation& t, const Instruction* pc, Slot map, Slot key, Missing missing,
                const Label& slow) {
  t.a.cmp(tag(map), Value::tag_of(Kind::Map, Value::counted_flag));
  t.a.jne(slow);
  t.a.lea(rdi, ptr(register_file, map));
  t.a.lea(rsi, ptr(register_file, key));
  missing == Missing::IsMade ? t.exits.call_failing(&helpers::element, pc)
                             : t.exits.call(&helpers::find);
}

// Leaves the address of the element in rax.
void find_element(Translation& t, Input holder, Input key, Missing missing,
                  std::optional<std::pair<Input, Types>> also = {}) {
  const std::pair indexed{holder, type::container};
  if (key.may_be(type::text)) {
    t.inputs.guard({indexed, also.value_or(indexed)});
    if (!within(t.registers.known(key.slot), type::short_text | type::borrowed)) {
      const Label is_key = t.a.newLabel();
      t.a.test(tag(key.slot), text_bit);
      t.a.jnz(is_key);
      t.registers.test_type(tag(key.slot), type::integer, t.exits.slow_path());
      t.a.bind(is_key);
    }
    search_map(t, t.here.pc(), holder.slot, key.slot, missing, t.exits.slow_path());
    t.registers.facts().forget_homes();
    return;
  }
  const Label sparse = t.a.newLabel();
  const Label found = t.a.newLabel();
  t.inputs.guard({indexed, {key, type::integer}, also.value_or(indexed)});
  t.a.mov(rcx, body(holder.slot));
  t.registers.load_integer(rax, key.slot);
  t.a.sub(rax, qword_ptr(rcx, t.here.layout().first_key));
  t.a.cmp(rax, qword_ptr(rcx, t.here.layout().run_size));
  t.a.jae(sparse);
  t.a.shl(rax, 4);
  t.a.add(rax, qword_ptr(rcx, t.here.layout().run));
  if (missing == Missing::IsNull) {
    t.a.cmp(byte_ptr(rax), hole_tag);
    t.a.je(sparse);
  }
  t.a.bind(found);
  t.exits.defer([=, &t, pc = t.here.pc(), slow = t.exits.slow_path(), facts = t.registers.facts()] {
    t.a.bind(sparse);
    search_map(t, pc, holder.slot, key.slot, missing, slow);
    t.registers.load_homes(facts, {});
    t.a.jmp(found);
  });
}

// With Missing::IsMade, what was found may be a hole of the run.
void refuse_hole(Translation& t) {
  t.a.cmp(byte_ptr(rax), hole_tag);
  t.a.je(t.exits.slow_path());
}

bool read_element(Translation& t) {
  const Types likely = t.here.likely_result();
  if (!can_find(t.inputs[1], t.inputs[2])) return false;
  find_element(t, t.inputs[1], t.inputs[2], Missing::IsMade);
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
  if (!can_find(t.inputs[0], t.inputs[1])) return false;
  const bool is_plain = source.is(type::plain);
  find_element(t, t.inputs[0], t.inputs[1], Missing::IsMade,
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
  if (!can_find(t.inputs[1], t.inputs[2])) return false;
  const bool integers = amount.is(type::integer) && t.here.likely_result() == type::integer;
  const bool reals =
      amount.is(type::real) || (amount.is(type::number) && t.here.likely_result() == type::real);
  find_element(t, t.inputs[1], t.inputs[2], Missing::IsMade,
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
  if (!can_find(t.inputs[1], t.inputs[2])) return false;
  find_element(t, t.inputs[1], t.inputs[2], Missing::IsNull);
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
