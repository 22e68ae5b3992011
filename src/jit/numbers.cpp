// The quick cases of arithmetic and comparison.
#include <bit>

#include "hawk/compiler/ast.hpp"
#include "jit/translator.hpp"
#include "vm/machine_rules.hpp"

namespace hawk::jit {

using namespace x86;

namespace {

constexpr int exact_bits = 53;  // of an integer, in a double

// The exponent, if the number is a positive power of two.
std::optional<int> power_of_two(std::optional<std::int32_t> number) {
  if (!number || *number <= 0 || !std::has_single_bit(static_cast<unsigned>(*number))) {
    return std::nullopt;
  }
  return std::countr_zero(static_cast<unsigned>(*number));
}

}  // namespace

// A quick case promises its kind of result to the code after it, and its slow path leaves the
// generated code if the step gives another. So where both kinds were seen, only a number is
// promised.
bool Translator::arithmetic(asmjit::InstId on_integers, asmjit::InstId on_reals) {
  const Input x = input(1);
  const Input y = input(2);
  const bool integers = x.may_be(type::integer) && y.may_be(type::integer);
  if (!integers ||
      ((x.may_be(type::real) || y.may_be(type::real)) && likely_result() != type::integer)) {
    return real_arithmetic(on_reals, x, y);
  }
  guard({{x, type::integer}, {y, type::integer}});
  make_writable(pc_->a);
  load_integer(rax, x.slot);
  a_.emit(on_integers, rax, integer(y.slot));
  a_.jo(slow_path());
  set_integer(pc_->a, rax);
  if (likely_result() != type::integer) facts_.assign(pc_->a, type::number);
  return true;
}

bool Translator::real_arithmetic(asmjit::InstId operation, Input x, Input y) {
  if (!x.may_be(type::number) || !y.may_be(type::number)) return false;
  const auto narrowest = [](Input number) {
    return number.is(type::integer) || number.is(type::real) ? number.likely : type::number;
  };
  guard({{x, narrowest(x)}, {y, narrowest(y)}});
  make_writable(pc_->a);
  if ((known(x.slot) & known(y.slot) & type::integer) != 0) {
    // Of the tags of numbers, only two integers' share this bit.
    a_.movzx(ecx, tag(x.slot));
    a_.and_(cl, tag(y.slot));
    a_.test(cl, Value::tag_of(Kind::Integer));
    a_.jnz(slow_path());
  }
  load_real(xmm0, x);
  load_real(xmm1, y);
  if (operation == Inst::kIdDivsd) {
    a_.movq(rax, xmm1);
    a_.add(rax, rax);  // either zero
    a_.jz(slow_path());
  }
  a_.emit(operation, xmm0, xmm1);
  set_real(pc_->a, xmm0);
  if (likely_result() != type::real) facts_.assign(pc_->a, type::number);
  return true;
}

// Leaves the quotient in rax and the remainder in rdx. A divisor below 1 takes the slow path.
void Translator::divide_integers(Slot dividend, Slot divisor) {
  load_integer(rcx, divisor);
  if (small_constant(divisor).value_or(0) <= 0) {
    a_.test(rcx, rcx);
    a_.jle(slow_path());
  }
  load_integer(rax, dividend);
  a_.cqo(rdx, rax);
  a_.idiv(rdx, rax, rcx);
}

// int(x / y) on integers, as one division. Together they run or leave as the first would.
bool Translator::whole_quotient(Input x, Input y) {
  const Instruction& next = pc_[1];
  const bool is_temporary = pc_->a >= routine_.window + vm::offset_of(routine_.local_count);
  if (next.op != Op::Truncate || next.b != pc_->a || !is_temporary || site(&next).is_jump_target ||
      !x.is(type::integer) || !y.is(type::integer)) {
    return false;
  }
  guard({{x, type::integer}, {y, type::integer}});
  make_writable(next.a);
  // Beyond this, or below 0, rounding the quotient to a float or shifting would differ.
  load_integer(rax, x.slot);
  a_.mov(rcx, rax);
  a_.shr(rcx, exact_bits);
  a_.jnz(slow_path());
  if (const auto shift = power_of_two(small_constant(y.slot))) {
    a_.shr(rax, *shift);
  } else {
    divide_integers(x.slot, y.slot);
  }
  set_integer(next.a, rax);
  if (next.a != pc_->a) facts_.assign(pc_->a, type::any);

  // The slow path takes the first step here, and rejoins by way of the second.
  const Label first = std::exchange(slow_path_, a_.newLabel());
  out_of_line_.emplace_back([this, first, second = slow_path_, pc = pc_] {
    a_.bind(first);
    pc_ = pc;
    call_step();
    a_.jmp(second);
  });
  ++pc_;
  if (likely_result() != type::integer) facts_.assign(pc_->a, type::number);
  return true;
}

bool Translator::divide() {
  const Input x = input(1);
  const Input y = input(2);
  if (whole_quotient(x, y)) return true;
  if (x.may_be(type::real) || y.may_be(type::real) || !x.may_be(type::integer) ||
      !y.may_be(type::integer)) {
    return real_arithmetic(Inst::kIdDivsd, x, y);
  }
  guard({{x, type::integer}, {y, type::integer}});
  make_writable(pc_->a);
  if (const auto shift = power_of_two(small_constant(y.slot))) {
    load_integer(rax, x.slot);
    a_.mov(edx, eax);
    a_.sar(rax, *shift);
    a_.and_(edx, (1 << *shift) - 1);
  } else {
    divide_integers(x.slot, y.slot);
    a_.test(rdx, rdx);
  }
  if (likely_result() == type::integer) {
    a_.jnz(slow_path());
    set_integer(pc_->a, rax);
    return true;
  }
  // Without a branch, for whether it divides evenly is hard to predict.
  a_.setnz(dl);
  a_.movzx(edx, dl);
  for (const auto& [to, slot] : {std::pair{xmm0, x.slot}, std::pair{xmm1, y.slot}}) {
    load_integer(rcx, slot);
    a_.xorps(to, to);
    a_.cvtsi2sd(to, rcx);
  }
  a_.divsd(xmm0, xmm1);
  a_.movq(rcx, xmm0);
  a_.test(edx, edx);
  a_.cmovnz(rax, rcx);
  static_assert(Value::tag_of(Kind::Float) == Value::tag_of(Kind::Integer) + 1);
  a_.add(edx, Value::tag_of(Kind::Integer));
  set_words(pc_->a, rdx, rax, type::number);
  return true;
}

bool Translator::modulo() {
  const Input x = input(1);
  const Input y = input(2);
  if (!x.may_be(type::integer) || !y.may_be(type::integer)) return false;
  guard({{x, type::integer}, {y, type::integer}});
  make_writable(pc_->a);
  if (const auto shift = power_of_two(small_constant(y.slot))) {
    load_integer(rdx, x.slot);
    a_.test(rdx, rdx);
    a_.js(slow_path());
    a_.and_(edx, (1 << *shift) - 1);
  } else {
    divide_integers(x.slot, y.slot);
  }
  set_integer(pc_->a, rdx);
  if (likely_result() != type::integer) facts_.assign(pc_->a, type::number);
  return true;
}

bool Translator::bitwise() {
  using compiler::Operator;
  const auto op = static_cast<Operator>(pc_->mode);
  const Input x = input(1);
  const Input y = input(2);
  const bool shifts = op == Operator::ShiftLeft || op == Operator::ShiftRight;
  if (op < Operator::BitAnd || !x.may_be(type::integer) || !y.may_be(type::integer)) return false;
  guard({{x, type::integer}, {y, type::integer}});
  make_writable(pc_->a);
  load_integer(rax, x.slot);
  load_integer(rcx, y.slot);
  if (shifts) {
    a_.cmp(rcx, 63);
    a_.ja(slow_path());
    a_.emit(op == Operator::ShiftLeft ? Inst::kIdShl : Inst::kIdSar, rax, cl);
  } else {
    a_.emit(op == Operator::BitAnd  ? Inst::kIdAnd
            : op == Operator::BitOr ? Inst::kIdOr
                                    : Inst::kIdXor,
            rax, rcx);
  }
  set_integer(pc_->a, rax);
  return true;
}

bool Translator::unary() {
  const Input x = input(1);
  const Op op = pc_->op;
  if (!x.may_be(type::number)) return false;
  const Types operand = op == Op::SquareRoot && x.likely == type::number ? type::number
                        : x.may_be(type::real)                           ? type::real
                                                                         : type::integer;
  guard({{x, operand}});
  make_writable(pc_->a);
  if (op == Op::SquareRoot) {
    load_real(xmm0, x);
    a_.sqrtsd(xmm0, xmm0);
    set_real(pc_->a, xmm0);
  } else if (operand == type::integer) {
    load_integer(rax, x.slot);
    if (op == Op::Negate) {
      a_.neg(rax);
      a_.jo(slow_path());
    }
    set_integer(pc_->a, rax);
  } else if (op == Op::Truncate) {
    load_real(xmm0, x);
    a_.cvttsd2si(rax, xmm0);
    a_.cmp(rax, 1);  // overflows for the value that stands for "out of range"
    a_.jo(slow_path());
    set_integer(pc_->a, rax);
  } else {
    load_real(xmm0, x);
    if (op == Op::Negate) {
      a_.mov(rax, std::bit_cast<std::uint64_t>(-0.0));
      a_.movq(xmm1, rax);
      a_.xorps(xmm0, xmm1);
    }
    set_real(pc_->a, xmm0);
  }
  if (likely_result() != facts_.type(pc_->a)) facts_.assign(pc_->a, type::number);
  return true;
}

// These three set the flags and say which condition means true. If the instruction has a result,
// they also make it writable.

std::optional<CondCode> Translator::compare(Op relation) {
  const Input x = input(1);
  const Input y = input(2);
  if (!x.may_be(type::number) || !y.may_be(type::number)) {
    return relation == Op::Equal ? compare_short_texts(x, y) : std::nullopt;
  }
  const bool integers = !x.may_be(type::real) && !y.may_be(type::real);
  const auto wanted = [&](Input number) {
    if (integers || number.is(type::integer)) return type::integer;
    return number.is(type::real) ? type::real : type::number;
  };
  guard({{x, wanted(x)}, {y, wanted(y)}});
  if (!is_jump(*pc_)) make_writable(pc_->a);
  if (integers) {
    asmjit::Operand left = integer(x.slot);
    if (!left.isReg()) {
      load_integer(rax, x.slot);
      left = rax;
    }
    a_.emit(Inst::kIdCmp, left, integer(y.slot));
    return relation == Op::Less        ? CondCode::kL
           : relation == Op::LessEqual ? CondCode::kLE
                                       : CondCode::kE;
  }
  load_real(xmm0, x);
  load_real(xmm1, y);
  a_.ucomisd(xmm1, xmm0);
  // A large integer may equal a float only by being rounded.
  const auto exact = [&](Input number) {
    return known(number.slot) == type::real || small_constant(number.slot).has_value();
  };
  if (!exact(x) || !exact(y)) {
    a_.je(slow_path());
  } else if (relation == Op::Equal) {
    a_.jp(slow_path());
  }
  return relation == Op::Less        ? CondCode::kA
         : relation == Op::LessEqual ? CondCode::kAE
                                     : CondCode::kE;
}

std::optional<CondCode> Translator::compare_short_texts(Input x, Input y) {
  if (!x.may_be(type::short_text) || !y.may_be(type::short_text)) return std::nullopt;
  guard({{x, type::short_text}, {y, type::short_text}});
  if (!is_jump(*pc_)) make_writable(pc_->a);
  a_.cmp(byte_ptr(runtime_base, layout_.ignore_case), 0);
  a_.jne(slow_path());
  a_.mov(rax, head(x.slot));
  a_.mov(rcx, head(y.slot));
  if (constant(x.slot) == nullptr && constant(y.slot) == nullptr) {
    a_.mov(edx, eax);
    a_.and_(edx, ecx);
    a_.test(dl, vm::rules::short_texts_mask & ~Value::inlined_flag);
    a_.jnz(slow_path());
  }
  a_.mov(rdx, body(x.slot));
  a_.xor_(rax, rcx);
  a_.xor_(rdx, body(y.slot));
  a_.shr(rax, 8);
  a_.or_(rax, rdx);
  return CondCode::kZ;
}

std::optional<CondCode> Translator::test_truth() {
  const Input x = input(1);
  if (!x.may_be(type::integer)) return std::nullopt;
  guard({{x, type::integer}});
  if (!is_jump(*pc_)) make_writable(pc_->a);
  load_integer(rax, x.slot);
  a_.test(rax, rax);
  return CondCode::kNZ;
}

bool Translator::conditional_jump(std::optional<CondCode> condition, bool wanted) {
  if (condition) branch(wanted ? *condition : negateCond(*condition));
  return condition.has_value();
}

bool Translator::condition_value(Op relation) {
  const std::optional<CondCode> condition = relation == Op::Not ? test_truth() : compare(relation);
  if (!condition) return false;
  a_.set(relation == Op::Not || pc_->mode != 0 ? negateCond(*condition) : *condition, al);
  a_.movzx(eax, al);
  set_integer(pc_->a, rax);
  return true;
}

// It has no slow path, since that could leave the counter a float.
bool Translator::counting_loop() {
  const Input counter = input(1);
  const Input limit = input(2);
  if (!counter.is(type::integer) || (!limit.is(type::integer) && !limit.is(type::real))) {
    return false;
  }
  guard({{counter, type::integer}, {limit, limit.likely}});
  load_integer(rax, counter.slot);
  a_.add(rax, 1);
  a_.jo(bail_out());
  const bool strict = pc_->op == Op::LoopLess;
  if (limit.is(type::integer)) {
    set_integer(counter.slot, rax);
    a_.emit(Inst::kIdCmp, rax, integer(limit.slot));
    branch(strict ? CondCode::kL : CondCode::kLE);
    return true;
  }
  a_.mov(rcx, rax);
  a_.sar(rcx, exact_bits);
  a_.inc(rcx);
  a_.cmp(rcx, 1);
  a_.ja(bail_out());
  set_integer(counter.slot, rax);
  load_real(xmm0, counter);
  load_real(xmm1, limit);
  a_.ucomisd(xmm1, xmm0);
  branch(strict ? CondCode::kA : CondCode::kAE);
  return true;
}

}  // namespace hawk::jit
