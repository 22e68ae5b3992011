// The quick case of concatenation: two short strings whose sum is short, as Value::joined has it.
#include "jit/translator.hpp"

namespace hawk::jit {

using namespace x86;

bool Translator::concat() {
  const Input left = input(1);
  const Input right = input(2);
  if (!left.may_be(type::short_text) || (likely_result() & type::short_text) == 0 ||
      !right.may_be(type::short_text)) {
    return false;
  }
  guard({{left, type::short_text}, {right, type::short_text}});
  make_writable(pc_->a);
  // Only a String or Input on the left is sure to give a String.
  a_.test(tag(left.slot), 0xf & ~Value::tag_of(Kind::Input));
  a_.jnz(slow_path());
  a_.movzx(ecx, byte_ptr(register_file, left.slot + 1));
  a_.movzx(eax, byte_ptr(register_file, right.slot + 1));
  a_.add(eax, ecx);
  a_.cmp(eax, Value::inline_capacity);
  a_.ja(slow_path());

  // rdx:rsi is the right text, shifted past the left. rsi and rdi are the first two homes.
  facts_.integers.holders[0] = facts_.integers.holders[1] = Facts::vacant;
  a_.mov(rsi, head(right.slot));
  a_.mov(rdx, body(right.slot));
  a_.and_(rsi, -0x10000);
  a_.shl(ecx, 3);
  a_.xor_(edi, edi);
  a_.shld(rdx, rsi, cl);
  a_.shl(rsi, cl);
  a_.test(cl, 64);
  a_.cmovnz(rdx, rsi);
  a_.cmovnz(rsi, rdi);

  a_.shl(eax, 8);
  a_.mov(rcx, head(left.slot));
  a_.and_(rcx, -0x10000);
  a_.or_(rsi, rcx);
  a_.lea(rax, ptr(rsi, rax, 0, Value::tag_of(Kind::String, Value::inlined_flag)));
  a_.or_(rdx, body(left.slot));
  set_words(pc_->a, rax, rdx, likely_result() == type::short_text ? type::short_text : type::any);
  return true;
}

}  // namespace hawk::jit
