// The quick cases of strings.
#include "jit/helpers.hpp"
#include "jit/quick/cases.hpp"
#include "jit/quick/values.hpp"

namespace hawk::jit::quick {

using namespace x86;

namespace {

// The masks below let both of these through by ignoring the lowest bit.
static_assert(Value::tag_of(Kind::String) == 8 && Value::tag_of(Kind::Input) == 9);

// Two short strings whose sum is short, as Value::joined has it.
void join_inlined(Translation& t, Input left, Input right) {
  // Only a String or Input on the left is sure to give a String.
  t.a.test(tag(left.slot), 0xf & ~Value::tag_of(Kind::Input));
  t.a.jnz(t.exits.slow_path());
  t.a.movzx(ecx, byte_ptr(register_file, left.slot + 1));
  t.a.movzx(eax, byte_ptr(register_file, right.slot + 1));
  t.a.add(eax, ecx);
  t.a.cmp(eax, Value::inline_capacity);
  t.a.ja(t.exits.slow_path());

  // rdx:rsi is the right text, shifted past the left.
  t.registers.take_first_homes();
  t.a.mov(rsi, head(right.slot));
  t.a.mov(rdx, body(right.slot));
  t.a.and_(rsi, -0x10000);
  t.a.shl(ecx, 3);
  t.a.xor_(edi, edi);
  t.a.shld(rdx, rsi, cl);
  t.a.shl(rsi, cl);
  t.a.test(cl, 64);
  t.a.cmovnz(rdx, rsi);
  t.a.cmovnz(rsi, rdi);

  t.a.shl(eax, 8);
  t.a.mov(rcx, head(left.slot));
  t.a.and_(rcx, -0x10000);
  t.a.or_(rsi, rcx);
  t.a.lea(rax, ptr(rsi, rax, 0, Value::tag_of(Kind::String, Value::inlined_flag)));
  t.a.or_(rdx, body(left.slot));
  t.registers.set_words(t.here->a, rax, rdx,
                        t.here.likely_result() == type::short_text ? type::short_text : type::any);
}

void join_two(Translation& t, Input left, Input right) {
  t.a.lea(rdi, ptr(register_file, left.slot));
  t.a.lea(rsi, ptr(register_file, right.slot));
  t.registers.call(&helpers::concat);
  take_short_text(t);
}

// s = s x, where s may have grown long.
void append(Translation& t, Input left, Input right) {
  const Label is_counted = t.a.newLabel();
  const Label done = t.a.newLabel();
  t.registers.facts().forget_homes();
  t.a.test(tag(left.slot), Value::counted_flag);
  t.a.jnz(is_counted);
  t.registers.facts().assign(left.slot, type::uncounted);
  t.registers.test_type(tag(left.slot), type::short_text, t.exits.slow_path());
  if (right.may_be(type::borrowed | type::integer)) {
    join_two(t, left, right);
  } else {
    t.registers.test_type(tag(right.slot), type::short_text, t.exits.slow_path());
    join_inlined(t, left, right);
  }
  t.a.jmp(done);
  t.a.bind(is_counted);
  t.a.lea(rdi, ptr(register_file, left.slot));
  t.a.lea(rsi, ptr(register_file, right.slot));
  t.registers.call(&helpers::append);
  t.a.test(al, al);
  t.a.jz(t.exits.slow_path());
  t.a.bind(done);
  t.registers.facts().assign(left.slot, type::any);
}

bool concat(Translation& t) {
  const Input left = t.inputs[1];
  const Input right = t.inputs[2];
  if (left.slot == t.here->a && left.may_be(type::other_counted)) {
    append(t, left, right);
  } else if ((t.here.likely_result() & type::short_text) == 0) {
    return false;
  } else if (left.is(type::short_text) && right.is(type::short_text)) {
    t.inputs.guard({{left, type::short_text}, {right, type::short_text}});
    join_inlined(t, left, right);
  } else {
    join_two(t, left, right);
  }
  return true;
}

bool join(Translation& t) {
  if (t.here.likely_result() != type::short_text) return false;
  const ops::Context& context = t.here.layout().context;
  t.a.mov(rdi, register_file);
  t.a.mov(rsi, &t.here.program().lists[t.here->b]);
  t.a.mov(edx, t.here->c);
  t.a.mov(rcx, t.here->op == Op::Subscript ? &context.subscript_separator : nullptr);
  t.registers.call(&helpers::join);
  take_short_text(t);
  return true;
}

bool counts_bytes(const Translation& t) {
  return t.here.layout().context.encoding == text::Encoding::Bytes;
}

// Goes on only with a String or Input whose characters are known to be bytes: its address in rdx,
// and its size in rax.
bool ascii_text(Translation& t, Input text) {
  if (!text.may_be(type::text)) return false;
  const unsigned ascii = counts_bytes(t) ? 0 : Value::ascii_flag;
  const Label is_long = t.a.newLabel();
  const Label done = t.a.newLabel();
  t.a.mov(rax, head(text.slot));
  t.a.mov(rdx, body(text.slot));
  t.a.mov(ecx, eax);
  t.a.and_(ecx, 0xe | Value::inlined_flag | ascii);
  t.a.shr(rax, 8);
  if (text.may_be(type::short_text)) {
    t.a.cmp(ecx, Value::tag_of(Kind::String, Value::inlined_flag));
    t.a.jne(is_long);
    if (ascii != 0) {
      t.a.or_(rdx, rax);
      t.a.mov(rcx, text::high_bits);
      t.a.test(rdx, rcx);
      t.a.jnz(t.exits.slow_path());
    }
    t.a.movzx(eax, al);
    t.a.lea(rdx, ptr(register_file, text.slot + 2));
    t.a.jmp(done);
  }
  t.a.bind(is_long);
  t.a.cmp(ecx, Value::tag_of(Kind::String, ascii));
  t.a.jne(t.exits.slow_path());
  t.a.shr(rax, Value::size_shift - 8);
  t.a.bind(done);
  return true;
}

bool length(Translation& t) {
  if (!ascii_text(t, t.inputs[1])) return false;
  t.registers.set_integer(t.here->a, rax);
  return true;
}

// substr(s, i, 1)
bool character_at(Translation& t) {
  const Input text = t.inputs[1];
  const Input start = t.inputs[2];
  if (t.registers.small_constant(t.here->d) != 1 || !start.may_be(type::integer) ||
      text.may_be(type::number | type::container) || text.is(type::nil)) {
    return false;
  }
  t.inputs.guard({{start, type::integer}});
  ascii_text(t, text);
  t.registers.load_integer(rcx, start.slot);
  t.a.dec(rcx);
  t.a.cmp(rcx, rax);
  t.a.jae(t.exits.slow_path());
  t.a.movzx(eax, byte_ptr(rdx, rcx));
  t.a.shl(eax, 16);
  t.a.or_(eax, 1 << 8 | Value::tag_of(Kind::String, Value::inlined_flag));
  t.a.xor_(ecx, ecx);
  t.registers.set_words(t.here->a, rax, rcx, type::short_text);
  return true;
}

bool short_substring(Translation& t) {
  const Input start = t.inputs[2];
  const Input count = t.inputs[3];
  if (t.here.likely_result() != type::short_text || !t.inputs[1].may_be(type::text) ||
      !start.may_be(type::integer) || !count.may_be(type::integer)) {
    return false;
  }
  t.inputs.guard({{start, type::integer}, {count, type::integer}});
  t.registers.load_integer(rdx, count.slot);
  t.registers.load_integer(rsi, start.slot);
  t.a.lea(rdi, ptr(register_file, t.here->b));
  t.a.mov(ecx, counts_bytes(t) ? 1 : 0);
  t.registers.call(&helpers::substring);
  take_short_text(t);
  return true;
}

// c ~ /literal/, which is how scripts tell what class a character is in.
bool test_byte(Translation& t) {
  const Input subject = t.inputs[1];
  const Value* regex = t.registers.constant(t.here->c);
  if (!subject.is(type::short_text) || regex == nullptr || !regex->is_text()) return false;
  helpers::ByteVerdicts& verdicts = t.notes.verdicts.emplace_back();
  verdicts.fill(helpers::Verdict::Declined);
  const Label untried = t.a.newLabel();
  const Label known = t.a.newLabel();
  t.a.mov(rax, head(subject.slot));
  t.a.mov(ecx, eax);
  t.a.and_(ecx, 0xff0e | Value::inlined_flag);
  t.a.cmp(ecx, 1 << 8 | Value::tag_of(Kind::String, Value::inlined_flag));
  t.a.jne(t.exits.slow_path());
  t.a.cmp(byte_ptr(runtime_base, t.here.layout().ignore_case), 0);
  t.a.jne(t.exits.slow_path());
  t.a.shr(eax, 16);
  t.a.mov(rcx, verdicts.data());
  t.a.add(rax, rcx);
  t.a.cmp(byte_ptr(rax), helpers::Verdict::Declined);
  t.a.je(untried);
  t.a.bind(known);
  t.exits.defer([&t, untried, known, pc = t.here.pc(), facts = t.registers.facts()] {
    t.a.bind(untried);
    t.a.mov(rdi, runtime_base);
    t.a.mov(rsi, rax);
    t.exits.call_failing(&helpers::try_byte, pc);
    t.registers.load_homes(facts, {});
    t.a.jmp(known);
  });
  t.a.movzx(eax, byte_ptr(rax));
  t.registers.set_integer(t.here->a, rax);
  return true;
}

}  // namespace

bool strings(Translation& t) {
  switch (t.here->op) {
    case Op::Concat: return concat(t);
    case Op::Length: return length(t);
    case Op::Substring: return character_at(t) || short_substring(t);
    case Op::ConcatList:
    case Op::Subscript: return join(t);
    case Op::Test: return test_byte(t);
    default: return false;
  }
}

}  // namespace hawk::jit::quick
