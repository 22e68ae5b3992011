#include "jit/quick/values.hpp"

#include <array>

namespace hawk::jit::quick {

using namespace x86;

namespace {

// The bytes of an inlined value that hold text, by size.
alignas(16) constexpr auto text_masks = [] {
  std::array<std::array<std::uint8_t, sizeof(Value)>, Value::inline_capacity + 1> masks{};
  for (std::size_t size = 0; size < masks.size(); ++size) {
    for (std::size_t byte = 0; byte < size; ++byte) masks[size][2 + byte] = 0xff;
  }
  return masks;
}();

}  // namespace

void inline_borrowed(Translation& t, const Label& too_long) {
  t.a.mov(rdx, rcx);
  t.a.shr(rdx, Value::size_shift);
  t.a.cmp(rdx, Value::inline_capacity);
  t.a.ja(too_long);
  t.a.movdqu(xmm0, xmmword_ptr(rax));
  t.a.pslldq(xmm0, 2);
  t.a.and_(ecx, 0xf);
  t.a.shl(edx, 4);
  t.a.mov(rax, text_masks.data());
  t.a.pand(xmm0, xmmword_ptr(rax, rdx));
  t.a.shl(edx, 4);
  t.a.lea(ecx, ptr(rcx, rdx, 0, Value::inlined_flag));
  t.a.movq(rax, xmm0);
  t.a.or_(rcx, rax);
  t.a.punpckhqdq(xmm0, xmm0);
  t.a.movq(rax, xmm0);
}

void make_owned(Translation& t, Types likely) {
  const Label done = t.a.newLabel();
  const bool borrowed = (likely & type::borrowed) != 0;
  const bool counted = (likely & type::counted) != 0;
  t.a.test(cl, Value::counted_flag | Value::borrowed_flag);
  if (!borrowed && !counted) return void(t.a.jnz(t.exits.slow_path()));
  t.a.jz(done);
  const Label is_counted = counted ? t.a.newLabel() : t.exits.slow_path();
  t.a.test(cl, Value::counted_flag);
  if (borrowed) {
    t.a.jnz(is_counted);
    inline_borrowed(t, t.exits.slow_path());
    if (counted) t.a.jmp(done);
  } else {
    t.a.jz(t.exits.slow_path());
  }
  if (counted) {
    t.a.bind(is_counted);
    t.a.cmp(cl, Value::tag_of(Kind::Undecided, Value::counted_flag));
    t.a.je(t.exits.slow_path());
    t.releases.retain();
  }
  t.a.bind(done);
}

void take_short_text(Translation& t) {
  t.a.test(rax, rax);
  t.a.jz(t.exits.slow_path());
  t.registers.set_words(t.here->a, rax, rdx,
                        t.here.likely_result() == type::short_text ? type::short_text : type::any);
}

}  // namespace hawk::jit::quick
