// The quick cases of arithmetic.
#include <bit>

#include "hawk/compiler/ast.hpp"
#include "jit/quick/cases.hpp"
#include "jit/quick/values.hpp"
#include "vm/delegation.hpp"

namespace hawk::jit::quick {

using namespace x86;

namespace {

// The exponent, if the number is a positive power of two.
std::optional<int> power_of_two(std::optional<std::int32_t> number) {
  if (!number || *number <= 0 || !std::has_single_bit(static_cast<unsigned>(*number))) {
    return std::nullopt;
  }
  return std::countr_zero(static_cast<unsigned>(*number));
}

bool real_arithmetic(Translation& t, asmjit::InstId operation, Input x, Input y) {
  if (!x.may_be(type::number) || !y.may_be(type::number)) return false;
  const auto narrowest = [](Input number) {
    return number.is(type::integer) || number.is(type::real) ? number.likely : type::number;
  };
  t.inputs.guard({{x, narrowest(x)}, {y, narrowest(y)}});
  if ((t.registers.known(x.slot) & t.registers.known(y.slot) & type::integer) != 0) {
    // Of the tags of numbers, only two integers' share this bit.
    static_assert((Value::tag_of(Kind::Integer) & Value::tag_of(Kind::Float)) == 0);
    t.a.movzx(ecx, tag(x.slot));
    t.a.and_(cl, tag(y.slot));
    t.a.test(cl, Value::tag_of(Kind::Integer));
    t.a.jnz(t.exits.slow_path());
  }
  t.registers.load_real(xmm0, x);
  t.registers.load_real(xmm1, y);
  if (operation == Inst::kIdDivsd) {
    t.a.movq(rax, xmm1);
    t.a.add(rax, rax);  // either zero
    t.a.jz(t.exits.slow_path());
  }
  t.a.emit(operation, xmm0, xmm1);
  t.registers.set_real(t.here->a, xmm0);
  if (t.here.likely_result() != type::real) t.registers.facts().assign(t.here->a, type::number);
  return true;
}

// A quick case promises its kind of result to the code after it, and its slow path leaves the
// generated code if the step gives another. So where both kinds were seen, only a number is
// promised.
bool arithmetic(Translation& t, asmjit::InstId on_integers, asmjit::InstId on_reals) {
  const Input x = t.inputs[1];
  const Input y = t.inputs[2];
  const bool integers = x.may_be(type::integer) && y.may_be(type::integer);
  if (!integers ||
      ((x.may_be(type::real) || y.may_be(type::real)) && t.here.likely_result() != type::integer)) {
    return real_arithmetic(t, on_reals, x, y);
  }
  t.inputs.guard({{x, type::integer}, {y, type::integer}});
  t.registers.load_integer(rax, x.slot);
  t.a.emit(on_integers, rax, t.registers.integer(y.slot));
  t.a.jo(t.exits.slow_path());
  t.registers.set_integer(t.here->a, rax);
  if (t.here.likely_result() != type::integer) t.registers.facts().assign(t.here->a, type::number);
  return true;
}

// Leaves the quotient in rax and the remainder in rdx. A divisor below 1 takes the slow path.
void divide_integers(Translation& t, Slot dividend, Slot divisor) {
  t.registers.load_integer(rcx, divisor);
  if (t.registers.small_constant(divisor).value_or(0) <= 0) {
    t.a.test(rcx, rcx);
    t.a.jle(t.exits.slow_path());
  }
  t.registers.load_integer(rax, dividend);
  t.a.cqo(rdx, rax);
  t.a.idiv(rdx, rax, rcx);
}

// int(x / y) on integers, as one division. Together they run or leave as the first would.
bool whole_quotient(Translation& t, Input x, Input y) {
  const Instruction& next = t.here.pc()[1];
  const bool is_temporary =
      t.here->a >= t.here.routine().window + vm::offset_of(t.here.routine().local_count);
  if (next.op != Op::Truncate || next.b != t.here->a || !is_temporary ||
      t.here.site(&next).is_jump_target || !x.is(type::integer) || !y.is(type::integer)) {
    return false;
  }
  t.inputs.guard({{x, type::integer}, {y, type::integer}});
  // Beyond this, or below 0, rounding the quotient to a float or shifting would differ.
  t.registers.load_integer(rax, x.slot);
  t.a.mov(rcx, rax);
  t.a.shr(rcx, exact_bits);
  t.a.jnz(t.exits.slow_path());
  if (const auto shift = power_of_two(t.registers.small_constant(y.slot))) {
    t.a.shr(rax, *shift);
  } else {
    divide_integers(t, x.slot, y.slot);
  }
  t.registers.set_integer(next.a, rax);
  if (next.a != t.here->a) t.registers.facts().assign(t.here->a, type::any);

  // The slow path takes the first step here, and rejoins by way of the second.
  const Label first = t.exits.take_slow_path();
  t.exits.defer([&t, first, second = t.exits.slow_path(), pc = t.here.pc()] {
    t.a.bind(first);
    t.exits.call_step(pc);
    t.a.jmp(second);
  });
  t.here.advance();
  if (t.here.likely_result() != type::integer) t.registers.facts().assign(t.here->a, type::number);
  return true;
}

bool divide(Translation& t) {
  const Input x = t.inputs[1];
  const Input y = t.inputs[2];
  if (whole_quotient(t, x, y)) return true;
  if (x.may_be(type::real) || y.may_be(type::real) || !x.may_be(type::integer) ||
      !y.may_be(type::integer)) {
    return real_arithmetic(t, Inst::kIdDivsd, x, y);
  }
  t.inputs.guard({{x, type::integer}, {y, type::integer}});
  if (const auto shift = power_of_two(t.registers.small_constant(y.slot))) {
    t.registers.load_integer(rax, x.slot);
    t.a.mov(edx, eax);
    t.a.sar(rax, *shift);
    t.a.and_(edx, (1 << *shift) - 1);
  } else {
    divide_integers(t, x.slot, y.slot);
    t.a.test(rdx, rdx);
  }
  if (t.here.likely_result() == type::integer) {
    t.a.jnz(t.exits.slow_path());
    t.registers.set_integer(t.here->a, rax);
    return true;
  }
  // Without a branch, for whether it divides evenly is hard to predict.
  t.a.setnz(dl);
  t.a.movzx(edx, dl);
  for (const auto& [to, slot] : {std::pair{xmm0, x.slot}, std::pair{xmm1, y.slot}}) {
    t.registers.load_integer(rcx, slot);
    t.a.xorps(to, to);
    t.a.cvtsi2sd(to, rcx);
  }
  t.a.divsd(xmm0, xmm1);
  t.a.movq(rcx, xmm0);
  t.a.test(edx, edx);
  t.a.cmovnz(rax, rcx);
  static_assert(Value::tag_of(Kind::Float) == Value::tag_of(Kind::Integer) + 1);
  t.a.add(edx, Value::tag_of(Kind::Integer));
  t.registers.set_words(t.here->a, rdx, rax, type::number);
  return true;
}

bool modulo(Translation& t) {
  const Input x = t.inputs[1];
  const Input y = t.inputs[2];
  if (!x.may_be(type::integer) || !y.may_be(type::integer)) return false;
  t.inputs.guard({{x, type::integer}, {y, type::integer}});
  if (const auto shift = power_of_two(t.registers.small_constant(y.slot))) {
    t.registers.load_integer(rdx, x.slot);
    t.a.test(rdx, rdx);
    t.a.js(t.exits.slow_path());
    t.a.and_(edx, (1 << *shift) - 1);
  } else {
    divide_integers(t, x.slot, y.slot);
  }
  t.registers.set_integer(t.here->a, rdx);
  if (t.here.likely_result() != type::integer) t.registers.facts().assign(t.here->a, type::number);
  return true;
}

bool bitwise(Translation& t) {
  using compiler::Operator;
  const auto op = static_cast<Operator>(t.here->mode);
  const Input x = t.inputs[1];
  const Input y = t.inputs[2];
  const bool shifts = op == Operator::ShiftLeft || op == Operator::ShiftRight;
  const bool combines = op == Operator::BitAnd || op == Operator::BitOr || op == Operator::BitXor;
  if (!(shifts || combines) || !x.may_be(type::integer) || !y.may_be(type::integer)) return false;
  t.inputs.guard({{x, type::integer}, {y, type::integer}});
  t.registers.load_integer(rax, x.slot);
  t.registers.load_integer(rcx, y.slot);
  if (shifts) {
    t.a.cmp(rcx, 63);
    t.a.ja(t.exits.slow_path());
    t.a.emit(op == Operator::ShiftLeft ? Inst::kIdShl : Inst::kIdSar, rax, cl);
  } else {
    t.a.emit(op == Operator::BitAnd  ? Inst::kIdAnd
             : op == Operator::BitOr ? Inst::kIdOr
                                     : Inst::kIdXor,
             rax, rcx);
  }
  t.registers.set_integer(t.here->a, rax);
  return true;
}

bool unary(Translation& t) {
  const Input x = t.inputs[1];
  const Op op = t.here->op;
  if (!x.may_be(type::number)) return false;
  const Types operand = op == Op::SquareRoot && x.likely == type::number ? type::number
                        : x.may_be(type::real)                           ? type::real
                                                                         : type::integer;
  t.inputs.guard({{x, operand}});
  if (op == Op::SquareRoot) {
    t.registers.load_real(xmm0, x);
    t.a.sqrtsd(xmm0, xmm0);
    t.registers.set_real(t.here->a, xmm0);
  } else if (operand == type::integer) {
    t.registers.load_integer(rax, x.slot);
    if (op == Op::Negate) {
      t.a.neg(rax);
      t.a.jo(t.exits.slow_path());
    }
    t.registers.set_integer(t.here->a, rax);
  } else if (op == Op::Truncate) {
    t.registers.load_real(xmm0, x);
    t.a.cvttsd2si(rax, xmm0);
    t.a.cmp(rax, 1);  // overflows for the value that stands for "out of range"
    t.a.jo(t.exits.slow_path());
    t.registers.set_integer(t.here->a, rax);
  } else {
    t.registers.load_real(xmm0, x);
    if (op == Op::Negate) {
      t.a.mov(rax, std::bit_cast<std::uint64_t>(-0.0));
      t.a.movq(xmm1, rax);
      t.a.xorps(xmm0, xmm1);
    }
    t.registers.set_real(t.here->a, xmm0);
  }
  if (t.here.likely_result() != t.registers.facts().type(t.here->a))
    t.registers.facts().assign(t.here->a, type::number);
  return true;
}

// Its step leaves an integer too.
bool tally(Translation& t) {
  const Input term = t.inputs[1];
  if (!term.is(type::integer)) return false;
  t.inputs.guard({{term, type::integer}});
  t.registers.test_type(tag(t.here->a), type::integer, t.exits.slow_path());
  t.a.mov(rax, body(t.here->a));
  t.a.emit(t.here->mode != 0 ? Inst::kIdSub : Inst::kIdAdd, rax, t.registers.integer(term.slot));
  t.a.jo(t.exits.slow_path());
  t.a.mov(rcx, rax);
  t.a.sar(rcx, vm::tally_bits);
  t.a.inc(rcx);
  t.a.cmp(rcx, 1);
  t.a.ja(t.exits.slow_path());
  t.registers.set_integer(t.here->a, rax);
  return true;
}

}  // namespace

bool numbers(Translation& t) {
  switch (t.here->op) {
    case Op::Add: return arithmetic(t, Inst::kIdAdd, Inst::kIdAddsd);
    case Op::Subtract: return arithmetic(t, Inst::kIdSub, Inst::kIdSubsd);
    case Op::Multiply: return arithmetic(t, Inst::kIdImul, Inst::kIdMulsd);
    case Op::Tally: return tally(t);
    case Op::Divide: return divide(t);
    case Op::Modulo: return modulo(t);
    case Op::Arithmetic: return bitwise(t);
    case Op::Negate:
    case Op::ToNumber:
    case Op::Truncate:
    case Op::SquareRoot: return unary(t);
    default: return false;
  }
}

}  // namespace hawk::jit::quick
