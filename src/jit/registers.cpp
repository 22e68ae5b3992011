#include "jit/registers.hpp"

#include <utility>

namespace hawk::jit {

using namespace x86;

namespace {

constexpr Gpq integer_homes[] = {rsi, rdi, r8, r9, r10, r11, r13, r14};
constexpr std::uint8_t integer_tag = Value::tag_of(Kind::Integer);
constexpr std::uint8_t real_tag = Value::tag_of(Kind::Float);

Xmm real_home(std::size_t index) { return xmm(index + 2); }

// test_type takes each pair for a range.
static_assert(real_tag == integer_tag + 1);
static_assert(Value::tag_of(Kind::Array) == Value::tag_of(Kind::Map) + 1);

}  // namespace

const Value* Registers::constant(Slot slot) const {
  return slot < 0 ? &here_.program().constants[-1 - slot / vm::offset_of(1)] : nullptr;
}

std::optional<std::int32_t> Registers::small_constant(Slot slot) const {
  const Value* value = constant(slot);
  if (value == nullptr || !value->is_integer() ||
      !std::in_range<std::int32_t>(value->as_integer())) {
    return std::nullopt;
  }
  return static_cast<std::int32_t>(value->as_integer());
}

Types Registers::known(Slot slot) const {
  if (const Value* value = constant(slot)) return type_of(*value);
  return facts_.type(slot);
}

void Registers::test_type(const Mem& tag_byte, Types wanted, const Label& otherwise) {
  switch (wanted) {
    case type::integer:
    case type::real:
      a_.cmp(tag_byte, wanted == type::integer ? integer_tag : real_tag);
      a_.jne(otherwise);
      break;
    case type::number:
    case type::container:
      // Each is two neighbouring tags.
      a_.movzx(ecx, tag_byte);
      a_.sub(ecx,
             wanted == type::number ? integer_tag : Value::tag_of(Kind::Map, Value::counted_flag));
      a_.cmp(ecx, 1);
      a_.ja(otherwise);
      break;
    case type::short_text:
    case type::borrowed:
      a_.test(tag_byte, wanted == type::short_text ? Value::inlined_flag : Value::borrowed_flag);
      a_.jz(otherwise);
      break;
    case type::plain:
    case type::uncounted:
      a_.test(tag_byte, Value::counted_flag | (wanted == type::plain ? Value::borrowed_flag : 0));
      a_.jnz(otherwise);
      break;
    default: throw Unavailable();
  }
}

void Registers::release(const Mem& value) {
  releases_.release(value, facts_.reals.holders != Facts().reals.holders);
}

void Registers::release(Slot slot) {
  if (!within(known(slot), type::uncounted)) release(head(slot));
}

asmjit::Operand Registers::integer(Slot slot) {
  if (const auto small = small_constant(slot)) return asmjit::Imm(*small);
  if (facts_.integers.hold(slot)) return integer_homes[facts_.integers.of(slot)];
  return body(slot);
}

void Registers::load_integer(const Gp& to, Slot slot) { a_.emit(Inst::kIdMov, to, integer(slot)); }

void Registers::load_real(const Xmm& to, Input number) {
  const Slot slot = number.slot;
  const auto convert = [&] {
    a_.xorps(to, to);  // or the conversion would wait for the register's old value
    a_.emit(Inst::kIdCvtsi2sd, to, facts_.integers.hold(slot) ? integer(slot) : body(slot));
  };
  if (facts_.reals.hold(slot)) {
    a_.movaps(to, real_home(facts_.reals.of(slot)));
  } else if (known(slot) == type::integer) {
    convert();
  } else {
    a_.movsd(to, body(slot));
    if (known(slot) == type::real) return;
    const Label done = a_.newLabel();
    a_.cmp(tag(slot), real_tag);
    a_.short_().je(done);
    convert();
    a_.bind(done);
  }
}

void Registers::set_integer(Slot slot, const Gp& from) {
  release(slot);
  if (known(slot) != type::integer) a_.mov(head(slot), integer_tag);
  a_.mov(body(slot), from);
  facts_.assign(slot, type::integer);
  const std::size_t home = facts_.integers.of(slot);
  a_.mov(integer_homes[home], from);
  facts_.integers.holders[home] = slot;
}

void Registers::set_real(Slot slot, const Xmm& from) {
  if (!within(known(slot), type::uncounted)) releases_.release(head(slot), true);
  if (known(slot) != type::real) a_.mov(head(slot), real_tag);
  a_.movsd(body(slot), from);
  facts_.assign(slot, type::real);
  const std::size_t home = facts_.reals.of(slot);
  a_.movaps(real_home(home), from);
  facts_.reals.holders[home] = slot;
}

void Registers::set_words(Slot slot, const Gp& first, const Gp& second, Types types) {
  release(slot);
  a_.mov(head(slot), first);
  a_.mov(body(slot), second);
  facts_.assign(slot, types);
}

void Registers::store_copy(const Gp& base, std::int32_t offset, Slot from, const Gp& scratch) {
  const Types types = known(from);
  if (types == type::integer || types == type::real) {
    a_.mov(qword_ptr(base, offset), types == type::integer ? integer_tag : real_tag);
  } else {
    a_.mov(scratch, head(from));
    a_.mov(qword_ptr(base, offset), scratch);
  }
  if (facts_.reals.hold(from)) {
    a_.movsd(qword_ptr(base, offset + 8), real_home(facts_.reals.of(from)));
  } else if (const asmjit::Operand number = integer(from); !number.isMem()) {
    a_.emit(Inst::kIdMov, qword_ptr(base, offset + 8), number);
  } else {
    a_.mov(scratch, body(from));
    a_.mov(qword_ptr(base, offset + 8), scratch);
  }
}

void Registers::load_homes(const Facts& wanted, const Facts& present) {
  for (const Slot slot : wanted.integers.holders) {
    if (slot == Facts::vacant || present.integers.hold(slot)) continue;
    a_.mov(integer_homes[wanted.integers.of(slot)], body(slot));
  }
  for (const Slot slot : wanted.reals.holders) {
    if (slot == Facts::vacant || present.reals.hold(slot)) continue;
    a_.movsd(real_home(wanted.reals.of(slot)), body(slot));
  }
}

}  // namespace hawk::jit
