// The quick cases of the record and its fields.
#include "jit/helpers.hpp"
#include "jit/quick/cases.hpp"

namespace hawk::jit::quick {

using namespace x86;

namespace {

bool next_record(Translation& t) {
  t.registers.facts() = {};
  t.a.mov(rdi, runtime_base);
  t.a.mov(rsi, register_file);
  t.exits.call(&helpers::next_record);
  t.a.test(al, al);
  t.flow.branch(CondCode::kNZ);
  t.a.jmp(t.exits.slow_path());
  return true;
}

bool whole_record(Translation& t) {
  t.a.cmp(byte_ptr(runtime_base, t.here.layout().record_stale), 0);
  t.a.jne(t.exits.slow_path());
  t.a.mov(rax, qword_ptr(runtime_base, t.here.layout().record_size));
  t.a.shl(rax, Value::size_shift);
  t.a.mov(ecx, dword_ptr(runtime_base, t.here.layout().record_flags));
  t.a.or_(cl, byte_ptr(runtime_base, t.here.layout().record_kind));
  t.a.or_(rax, rcx);
  t.a.mov(rcx, qword_ptr(runtime_base, t.here.layout().record_text));
  t.registers.set_words(t.here->a, rax, rcx, type::borrowed);
  return true;
}

// As Record::direct_text: leaves the field's address in rdx and its size in rax.
bool locate_field(Translation& t) {
  if (!t.here.layout().has_direct_fields) return false;
  const bool is_computed = t.here->op == Op::Field || t.here->op == Op::FieldNumber;
  if (is_computed) {
    const Input number = t.inputs[1];
    if (!number.may_be(type::integer)) return false;
    t.inputs.guard({{number, type::integer}});
    t.registers.load_integer(rax, number.slot);
  } else {
    t.a.mov(eax, t.here->b);
  }
  const Label unsplit = t.a.newLabel();
  const Label split = t.a.newLabel();
  t.a.lea(rcx, ptr(rax, -1));
  t.a.cmp(rcx, qword_ptr(runtime_base, t.here.layout().direct_count));
  t.a.jae(unsplit);
  t.a.bind(split);
  t.exits.defer([=, &t, pc = t.here.pc(), slow = t.exits.slow_path(), facts = t.registers.facts(),
                 number = is_computed ? t.inputs[1].slot : 0] {
    t.a.bind(unsplit);
    t.a.test(rax, rax);
    t.a.jle(slow);
    t.a.lea(rdi, ptr(runtime_base, t.here.layout().record));
    t.a.mov(rsi, rax);
    t.exits.call_failing(&helpers::split_to, pc);
    is_computed ? t.a.mov(rax, body(number)) : t.a.mov(eax, pc->b);
    t.a.cmp(rax, qword_ptr(runtime_base, t.here.layout().direct_count));
    t.a.ja(slow);
    t.registers.load_homes(facts, {});
    t.a.jmp(split);
  });
  t.a.mov(ecx, dword_ptr(runtime_base, t.here.layout().field_shift));
  t.a.shl(rax, cl);
  t.a.mov(rcx, qword_ptr(runtime_base, t.here.layout().field_offsets));
  t.a.mov(edx, dword_ptr(rcx, rax, 2, -4));
  t.a.mov(eax, dword_ptr(rcx, rax, 2));
  t.a.add(edx, dword_ptr(runtime_base, t.here.layout().field_gap));
  t.a.sub(eax, edx);
  t.a.add(rdx, qword_ptr(runtime_base, t.here.layout().field_text));
  return true;
}

bool field(Translation& t) {
  if (!locate_field(t)) return false;
  t.a.shl(rax, Value::size_shift);
  t.a.mov(ecx, dword_ptr(runtime_base, t.here.layout().record_flags));
  t.a.lea(rax, ptr(rax, rcx, 0, Value::tag_of(Kind::Input)));
  t.registers.set_words(
      t.here->a, rax, rdx,
      within(t.here.likely_result(), type::uncounted) ? type::uncounted : type::any);
  return true;
}

bool field_number(Translation& t) {
  if (t.here.layout().context.other_notation || !locate_field(t)) return false;
  t.a.mov(rdi, rdx);
  t.a.mov(rsi, rax);
  t.a.mov(rdx, &t.here.layout().context);
  t.registers.call(&helpers::read_number);
  if (t.here.likely_result() == type::integer) {
    t.a.cmp(eax, Value::tag_of(Kind::Integer));
    t.a.jne(t.exits.slow_path());
    t.registers.set_integer(t.here->a, rdx);
  } else {
    t.a.test(eax, eax);
    t.a.jz(t.exits.slow_path());
    t.registers.set_words(t.here->a, rax, rdx, type::number);
  }
  return true;
}

bool field_count(Translation& t) {
  if (t.here.likely_result() == type::real || t.here.likely_result() == type::number) return false;
  t.a.mov(rax, qword_ptr(runtime_base, t.here.layout().field_count));
  t.a.test(rax, rax);  // all bits are set while it is unknown
  t.a.js(t.exits.slow_path());
  t.registers.set_integer(t.here->a, rax);
  return true;
}

}  // namespace

bool fields(Translation& t) {
  switch (t.here->op) {
    case Op::NextRecord: return next_record(t);
    case Op::Record: return whole_record(t);
    case Op::Field:
    case Op::FieldAt: return field(t);
    case Op::FieldNumber:
    case Op::FieldNumberAt: return field_number(t);
    case Op::FieldCount: return field_count(t);
    default: return false;
  }
}

}  // namespace hawk::jit::quick
