// The quick cases of comparisons and jumps.
#include "jit/helpers.hpp"
#include "jit/quick/cases.hpp"
#include "jit/quick/values.hpp"
#include "vm/machine_rules.hpp"

namespace hawk::jit::quick {

using namespace x86;

namespace {

// These set the flags and say which condition means true.

CondCode heed_verdict(Translation& t, const Label& declined) {
  t.a.cmp(al, helpers::Verdict::True);
  t.a.ja(declined);
  return CondCode::kE;
}

// Inline for two short texts that are not both input.
std::optional<CondCode> equal_texts(Translation& t, Input x, Input y) {
  if (t.registers.constant(x.slot) != nullptr) std::swap(x, y);
  if (!x.may_be(type::text | type::nil) || !y.may_be(type::text)) return std::nullopt;
  const Value* constant = t.registers.constant(y.slot);
  const Label otherwise = t.a.newLabel();
  const Label done = t.a.newLabel();
  t.a.cmp(byte_ptr(runtime_base, t.here.layout().ignore_case), 0);
  t.a.jne(t.exits.slow_path());
  t.a.mov(rax, head(x.slot));
  t.a.mov(rcx, head(y.slot));
  if (constant == nullptr || !constant->is_inlined()) {
    t.a.mov(edx, eax);
    t.a.and_(edx, ecx);
    t.a.and_(edx, vm::rules::short_texts_mask);
    t.a.cmp(edx, Value::inlined_flag);
    t.a.jne(otherwise);
  } else if (t.registers.known(x.slot) != type::short_text) {
    t.a.test(al, Value::inlined_flag);
    t.a.jz(otherwise);
  }
  t.a.mov(rdx, body(x.slot));
  t.a.xor_(rax, rcx);
  t.a.xor_(rdx, body(y.slot));
  t.a.shr(rax, 8);
  t.a.or_(rax, rdx);
  t.a.bind(done);
  t.exits.defer([=, &t, slow = t.exits.slow_path(), facts = t.registers.facts()] {
    t.a.bind(otherwise);
    if (constant != nullptr && constant->is_inlined()) {
      // Most fields differ in size from what they are compared with.
      const Label undecided = t.a.newLabel();
      t.a.test(al, text_bit);
      t.a.jz(undecided);
      t.a.mov(rcx, rax);
      t.a.shr(rax, Value::size_shift);
      t.a.cmp(rax, constant->size());
      t.a.jne(done);
      t.a.mov(rax, body(x.slot));
      inline_borrowed(t, slow);
      t.a.xor_(rcx, head(y.slot));
      t.a.xor_(rax, body(y.slot));
      t.a.shr(rcx, 8);
      t.a.or_(rax, rcx);
      t.a.jmp(done);
      t.a.bind(undecided);
    }
    t.a.lea(rdi, ptr(register_file, x.slot));
    t.a.lea(rsi, ptr(register_file, y.slot));
    t.a.mov(rdx, &t.here.layout().context);
    t.exits.call(&helpers::equal_texts);
    t.registers.load_homes(facts, {});
    heed_verdict(t, slow);
    t.a.jmp(done);
  });
  return CondCode::kZ;
}

// Against a constant that fits in its first word, that word decides.
std::optional<CondCode> order_texts(Translation& t, Input x, Input y, bool or_equals) {
  if (!x.may_be(type::text) || !y.may_be(type::text)) return std::nullopt;
  const auto is_brief = [&](Input text) {
    const Value* constant = t.registers.constant(text.slot);
    return constant != nullptr && constant->is_inlined() &&
           constant->size() <= sizeof(std::uint64_t) - 2;
  };
  if (!x.is(type::short_text) || !y.is(type::short_text) || (!is_brief(x) && !is_brief(y))) {
    t.a.lea(rdi, ptr(register_file, x.slot));
    t.a.lea(rsi, ptr(register_file, y.slot));
    t.a.mov(rdx, &t.here.layout().context);
    t.a.mov(ecx, or_equals ? 1 : 0);
    t.registers.call(&helpers::precedes);
    return heed_verdict(t, t.exits.slow_path());
  }
  t.inputs.guard({{x, type::short_text}, {y, type::short_text}});
  t.a.cmp(byte_ptr(runtime_base, t.here.layout().ignore_case), 0);
  t.a.jne(t.exits.slow_path());
  for (const auto& [rank, slot] : {std::pair{rax, x.slot}, std::pair{rcx, y.slot}}) {
    t.a.mov(rank, head(slot));
    t.a.and_(rank, -0x10000);
    t.a.bswap(rank);
    t.a.shl(rank, 16);
    t.a.movzx(edx, byte_ptr(register_file, slot + 1));
    t.a.or_(rank, rdx);
  }
  t.a.cmp(rax, rcx);
  return or_equals ? CondCode::kBE : CondCode::kB;
}

std::optional<CondCode> compare(Translation& t, Op relation) {
  const Input x = t.inputs[1];
  const Input y = t.inputs[2];
  if (!x.may_be(type::number) || !y.may_be(type::number)) {
    return relation == Op::Equal ? equal_texts(t, x, y)
                                 : order_texts(t, x, y, relation == Op::LessEqual);
  }
  const bool integers = !x.may_be(type::real) && !y.may_be(type::real);
  const auto wanted = [&](Input number) {
    if (integers || number.is(type::integer)) return type::integer;
    return number.is(type::real) ? type::real : type::number;
  };
  t.inputs.guard({{x, wanted(x)}, {y, wanted(y)}});
  if (integers) {
    asmjit::Operand left = t.registers.integer(x.slot);
    if (!left.isReg()) {
      t.registers.load_integer(rax, x.slot);
      left = rax;
    }
    t.a.emit(Inst::kIdCmp, left, t.registers.integer(y.slot));
    return relation == Op::Less        ? CondCode::kL
           : relation == Op::LessEqual ? CondCode::kLE
                                       : CondCode::kE;
  }
  t.registers.load_real(xmm0, x);
  t.registers.load_real(xmm1, y);
  t.a.ucomisd(xmm1, xmm0);
  // A large integer may equal a float only by being rounded.
  const auto exact = [&](Input number) {
    return t.registers.known(number.slot) == type::real ||
           t.registers.small_constant(number.slot).has_value();
  };
  if (!exact(x) || !exact(y)) {
    t.a.je(t.exits.slow_path());
  } else if (relation == Op::Equal) {
    t.a.jp(t.exits.slow_path());
  }
  return relation == Op::Less        ? CondCode::kA
         : relation == Op::LessEqual ? CondCode::kAE
                                     : CondCode::kE;
}

std::optional<CondCode> test_truth(Translation& t) {
  const Input x = t.inputs[1];
  if (!x.is(type::integer)) {
    if (x.may_be(type::borrowed | type::container)) return std::nullopt;
    const Label other = t.a.newLabel();
    const Label done = t.a.newLabel();
    t.registers.test_type(tag(x.slot), type::integer, other);
    t.a.cmp(body(x.slot), 0);
    t.a.bind(done);
    t.exits.defer([=, &t, slow = t.exits.slow_path(), facts = t.registers.facts()] {
      t.a.bind(other);
      t.a.lea(rdi, ptr(register_file, x.slot));
      t.a.mov(rsi, &t.here.layout().context);
      t.exits.call(&helpers::is_true);
      t.registers.load_homes(facts, {});
      heed_verdict(t, slow);
      t.a.test(al, al);
      t.a.jmp(done);
    });
    return CondCode::kNZ;
  }
  t.inputs.guard({{x, type::integer}});
  t.registers.load_integer(rax, x.slot);
  t.a.test(rax, rax);
  return CondCode::kNZ;
}

bool jump(Translation& t) {
  t.flow.jump();
  return true;
}

bool conditional_jump(Translation& t, std::optional<CondCode> condition, bool wanted) {
  if (condition) t.flow.branch(wanted ? *condition : negateCond(*condition));
  return condition.has_value();
}

bool condition_value(Translation& t, Op relation) {
  const std::optional<CondCode> condition =
      relation == Op::Not ? test_truth(t) : compare(t, relation);
  if (!condition) return false;
  t.a.set(relation == Op::Not || t.here->mode != 0 ? negateCond(*condition) : *condition, al);
  t.a.movzx(eax, al);
  t.registers.set_integer(t.here->a, rax);
  return true;
}

// It has no slow path, since that could leave the counter a float.
bool counting_loop(Translation& t) {
  const Input counter = t.inputs[1];
  const Input limit = t.inputs[2];
  if (!counter.is(type::integer) || (!limit.is(type::integer) && !limit.is(type::real))) {
    return false;
  }
  t.inputs.guard({{counter, type::integer}, {limit, limit.likely}});
  t.registers.load_integer(rax, counter.slot);
  t.a.add(rax, 1);
  t.a.jo(t.exits.bail_out());
  const bool strict = t.here->op == Op::LoopLess;
  if (limit.is(type::integer)) {
    t.registers.set_integer(counter.slot, rax);
    t.a.emit(Inst::kIdCmp, rax, t.registers.integer(limit.slot));
    t.flow.branch(strict ? CondCode::kL : CondCode::kLE);
    return true;
  }
  t.a.mov(rcx, rax);
  t.a.sar(rcx, exact_bits);
  t.a.inc(rcx);
  t.a.cmp(rcx, 1);
  t.a.ja(t.exits.bail_out());
  t.registers.set_integer(counter.slot, rax);
  t.registers.load_real(xmm0, counter);
  t.registers.load_real(xmm1, limit);
  t.a.ucomisd(xmm1, xmm0);
  t.flow.branch(strict ? CondCode::kA : CondCode::kAE);
  return true;
}

}  // namespace

bool conditions(Translation& t) {
  switch (t.here->op) {
    case Op::Not:
    case Op::Less:
    case Op::LessEqual:
    case Op::Equal: return condition_value(t, t.here->op);
    case Op::Jump: return jump(t);
    case Op::JumpIf: return conditional_jump(t, test_truth(t), true);
    case Op::JumpUnless: return conditional_jump(t, test_truth(t), false);
    case Op::JumpIfLess: return conditional_jump(t, compare(t, Op::Less), true);
    case Op::JumpUnlessLess: return conditional_jump(t, compare(t, Op::Less), false);
    case Op::JumpIfLessEqual: return conditional_jump(t, compare(t, Op::LessEqual), true);
    case Op::JumpUnlessLessEqual: return conditional_jump(t, compare(t, Op::LessEqual), false);
    case Op::JumpIfEqual: return conditional_jump(t, compare(t, Op::Equal), true);
    case Op::JumpUnlessEqual: return conditional_jump(t, compare(t, Op::Equal), false);
    case Op::LoopLess:
    case Op::LoopLessEqual: return counting_loop(t);
    default: return false;
  }
}

}  // namespace hawk::jit::quick
