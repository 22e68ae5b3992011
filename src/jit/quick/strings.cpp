// The quick cases of strings.
#include "jit/quick/cases.hpp"

namespace hawk::jit::quick {

using namespace x86;

namespace {

// The masks below let both of these through by ignoring the lowest bit.
static_assert(Value::tag_of(Kind::String) == 8 && Value::tag_of(Kind::Input) == 9);

// Two short strings whose sum is short, as Value::joined has it.
bool concat(Translation& t) {
  const Input left = t.inputs[1];
  const Input right = t.inputs[2];
  if (!left.may_be(type::short_text) || (t.here.likely_result() & type::short_text) == 0 ||
      !right.may_be(type::short_text)) {
    return false;
  }
  t.inputs.guard({{left, type::short_text}, {right, type::short_text}});
  t.registers.make_writable(t.here->a);
  // Only a String or Input on the left is sure to give a String.
  t.a.test(tag(left.slot), 0xf & ~Value::tag_of(Kind::Input));
  t.a.jnz(t.exits.slow_path());
  t.a.movzx(ecx, byte_ptr(register_file, left.slot + 1));
  t.a.movzx(eax, byte_ptr(register_file, right.slot + 1));
  t.a.add(eax, ecx);
  t.a.cmp(eax, Value::inline_capacity);
  t.a.ja(t.exits.slow_path());

  // rdx:rsi is the right text, shifted past the left. rsi and rdi are the first two homes.
  t.registers.facts().integers.holders[0] = t.registers.facts().integers.holders[1] = Facts::vacant;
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
  return true;
}

// Goes on only with a String or Input that is known to be ASCII: its address in rdx, and its size
// in rax.
bool ascii_text(Translation& t, Input text) {
  constexpr Types long_text = type::other_plain | type::borrowed | type::other_counted;
  if (!text.may_be(type::short_text | long_text)) return false;
  constexpr unsigned form = 0xe | Value::inlined_flag | Value::ascii_flag;
  const Label is_long = t.a.newLabel();
  const Label done = t.a.newLabel();
  t.a.mov(rax, head(text.slot));
  t.a.mov(rdx, body(text.slot));
  t.a.mov(ecx, eax);
  t.a.and_(ecx, form);
  t.a.shr(rax, 8);
  if (text.may_be(type::short_text)) {
    t.a.cmp(ecx, Value::tag_of(Kind::String, Value::inlined_flag));
    t.a.jne(is_long);
    t.a.or_(rdx, rax);
    t.a.mov(rcx, text::high_bits);
    t.a.test(rdx, rcx);
    t.a.jnz(t.exits.slow_path());
    t.a.movzx(eax, al);
    t.a.lea(rdx, ptr(register_file, text.slot + 2));
    t.a.jmp(done);
  }
  t.a.bind(is_long);
  t.a.cmp(ecx, Value::tag_of(Kind::String, Value::ascii_flag));
  t.a.jne(t.exits.slow_path());
  t.a.shr(rax, Value::size_shift - 8);
  t.a.bind(done);
  return true;
}

bool length(Translation& t) {
  if (!ascii_text(t, t.inputs[1])) return false;
  t.registers.make_writable(t.here->a);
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
  t.registers.make_writable(t.here->a);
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

}  // namespace

bool strings(Translation& t) {
  switch (t.here->op) {
    case Op::Concat: return concat(t);
    case Op::Length: return length(t);
    case Op::Substring: return character_at(t);
    default: return false;
  }
}

}  // namespace hawk::jit::quick
