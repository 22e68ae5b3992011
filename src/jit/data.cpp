// The quick cases of moving values, and of elements, characters and fields.
#include "jit/translator.hpp"

namespace hawk::jit {

using namespace x86;

namespace {

constexpr std::uint8_t hole_tag = Value::tag_of(Kind::Nil, Value::ascii_flag);

// What to test a value for, so that copying its two words copies it.
Types copyable(Types likely) {
  return likely == type::integer || likely == type::real || likely == type::short_text
             ? likely
             : type::plain;
}

}  // namespace

bool Translator::move() {
  const Input source = input(1);
  if (!source.may_be(type::plain)) return false;
  const Types wanted = copyable(source.likely);
  guard({{source, wanted}});
  make_writable(pc_->a);
  if (wanted == type::integer) {
    load_integer(rax, source.slot);
    set_integer(pc_->a, rax);
  } else if (wanted == type::real) {
    load_real(xmm0, source);
    set_real(pc_->a, xmm0);
  } else {
    store_copy(register_file, pc_->a, source.slot, rax);
    facts_.assign(pc_->a, source.is(type::plain) ? wanted : type::any);
  }
  return true;
}

bool Translator::refuse_container() {
  if (within(known(pc_->a), type::uncounted)) return true;
  constexpr unsigned text_bit = Value::tag_of(Kind::String);
  a_.movzx(ecx, tag(pc_->a));
  a_.and_(ecx, Value::counted_flag | text_bit);
  a_.cmp(ecx, Value::counted_flag);
  a_.je(slow_path());
  return true;
}

bool Translator::mark_used() {
  if ((known(pc_->a) & (type::nil | type::other_counted)) == 0) return true;
  for (const auto unmarked :
       {Value::tag_of(Kind::Nil), Value::tag_of(Kind::Undecided, Value::counted_flag)}) {
    a_.cmp(head(pc_->a), unmarked);
    a_.je(slow_path());
  }
  return true;
}

// Leaves the address of an element of the run, or of a hole, in rax.
bool Translator::find_dense(Input holder, Input key, std::optional<std::pair<Input, Types>> also) {
  if (!holder.may_be(type::container) || !key.may_be(type::integer)) return false;
  const std::pair indexed{holder, type::container};
  guard({indexed, {key, type::integer}, also.value_or(indexed)});
  a_.mov(rcx, body(holder.slot));
  load_integer(rax, key.slot);
  a_.sub(rax, qword_ptr(rcx, layout_.first_key));
  a_.cmp(rax, qword_ptr(rcx, layout_.run_size));
  a_.jae(slow_path());
  a_.shl(rax, 4);
  a_.add(rax, qword_ptr(rcx, layout_.run));
  return true;
}

bool Translator::read_element() {
  if ((likely_result() & type::plain) == 0 || !find_dense(input(1), input(2))) return false;
  make_writable(pc_->a);
  const Types wanted = copyable(likely_result());
  test_type(byte_ptr(rax), wanted, slow_path());
  if (wanted == type::integer) {
    a_.mov(rax, qword_ptr(rax, 8));
    set_integer(pc_->a, rax);
  } else if (wanted == type::real) {
    a_.movsd(xmm0, qword_ptr(rax, 8));
    set_real(pc_->a, xmm0);
  } else {
    a_.mov(rcx, qword_ptr(rax));
    a_.cmp(cl, hole_tag);
    a_.je(slow_path());
    a_.mov(rax, qword_ptr(rax, 8));
    set_words(pc_->a, rcx, rax, within(likely_result(), type::plain) ? wanted : type::any);
  }
  return true;
}

bool Translator::write_element() {
  const Input source = input(2);
  if (!source.may_be(type::plain) ||
      !find_dense(input(0), input(1), std::pair{source, copyable(source.likely)})) {
    return false;
  }
  // This also sends the rare constant text, which has the hole's flag, to the slow path.
  a_.test(byte_ptr(rax), Value::counted_flag | hole_tag);
  a_.jnz(slow_path());
  store_copy(rax, 0, source.slot, rcx);
  return true;
}

bool Translator::add_to_element() {
  const Input amount = input(3);
  const bool integers = amount.is(type::integer) && likely_result() == type::integer;
  const bool reals = amount.is(type::number) && (likely_result() & type::real) != 0;
  const Types wanted = amount.likely == type::number ? type::number : amount.likely;
  if ((!integers && !reals) || !find_dense(input(1), input(2), std::pair{amount, wanted})) {
    return false;
  }
  make_writable(pc_->a);
  test_type(byte_ptr(rax), integers ? type::integer : type::real, slow_path());
  if (integers) {
    a_.mov(rdx, qword_ptr(rax, 8));
    a_.mov(rcx, rdx);
    a_.emit(Inst::kIdAdd, rcx, integer(amount.slot));
    a_.jo(slow_path());
    a_.mov(qword_ptr(rax, 8), rcx);
    set_integer(pc_->a, rdx);
    return true;
  }
  load_real(xmm1, amount);
  a_.movsd(xmm0, qword_ptr(rax, 8));
  set_real(pc_->a, xmm0);
  a_.addsd(xmm0, xmm1);
  a_.movsd(qword_ptr(rax, 8), xmm0);
  if (likely_result() != type::real) facts_.assign(pc_->a, type::number);
  return true;
}

// Goes on only with a String or Input that is known to be ASCII: its address in rdx, and its size
// in rax.
bool Translator::ascii_text(Input text) {
  constexpr Types long_text = type::other_plain | type::borrowed | type::other_counted;
  if (!text.may_be(type::short_text | long_text)) return false;
  constexpr unsigned form = 0xe | Value::inlined_flag | Value::ascii_flag;
  const Label is_long = a_.newLabel();
  const Label done = a_.newLabel();
  a_.mov(rax, head(text.slot));
  a_.mov(rdx, body(text.slot));
  a_.mov(ecx, eax);
  a_.and_(ecx, form);
  a_.shr(rax, 8);
  if (text.may_be(type::short_text)) {
    a_.cmp(ecx, Value::tag_of(Kind::String, Value::inlined_flag));
    a_.jne(is_long);
    a_.or_(rdx, rax);
    a_.mov(rcx, text::high_bits);
    a_.test(rdx, rcx);
    a_.jnz(slow_path());
    a_.movzx(eax, al);
    a_.lea(rdx, ptr(register_file, text.slot + 2));
    a_.jmp(done);
  }
  a_.bind(is_long);
  a_.cmp(ecx, Value::tag_of(Kind::String, Value::ascii_flag));
  a_.jne(slow_path());
  a_.bind(done);
  return true;
}

bool Translator::length() {
  if (!ascii_text(input(1))) return false;
  make_writable(pc_->a);
  set_integer(pc_->a, rax);
  return true;
}

// substr(s, i, 1)
bool Translator::character_at() {
  const Input text = input(1);
  const Input start = input(2);
  if (small_constant(pc_->d) != 1 || !start.may_be(type::integer) ||
      text.may_be(type::number | type::container) || text.is(type::nil)) {
    return false;
  }
  guard({{start, type::integer}});
  make_writable(pc_->a);
  ascii_text(text);
  load_integer(rcx, start.slot);
  a_.dec(rcx);
  a_.cmp(rcx, rax);
  a_.jae(slow_path());
  a_.movzx(eax, byte_ptr(rdx, rcx));
  a_.shl(eax, 16);
  a_.or_(eax, 1 << 8 | Value::tag_of(Kind::String, Value::inlined_flag));
  a_.xor_(ecx, ecx);
  set_words(pc_->a, rax, rcx, type::short_text);
  return true;
}

bool Translator::whole_record() {
  make_writable(pc_->a);
  a_.cmp(byte_ptr(runtime_base, layout_.record_stale), 0);
  a_.jne(slow_path());
  a_.mov(rax, qword_ptr(runtime_base, layout_.record_size));
  a_.shl(rax, 8);
  a_.mov(ecx, dword_ptr(runtime_base, layout_.record_flags));
  a_.or_(cl, byte_ptr(runtime_base, layout_.record_kind));
  a_.or_(rax, rcx);
  a_.mov(rcx, qword_ptr(runtime_base, layout_.record_text));
  set_words(pc_->a, rax, rcx, type::borrowed);
  return true;
}

// As FieldEdges::field, for a field that the splitter has reached.
bool Translator::field() {
  if (pc_->op == Op::Field) {
    const Input number = input(1);
    if (!number.may_be(type::integer)) return false;
    guard({{number, type::integer}});
    load_integer(rax, number.slot);
  } else {
    a_.mov(eax, pc_->b);
  }
  make_writable(pc_->a);
  a_.lea(rcx, ptr(rax, -1));
  a_.cmp(rcx, qword_ptr(runtime_base, layout_.direct_count));
  a_.jae(slow_path());
  a_.mov(ecx, dword_ptr(runtime_base, layout_.field_shift));
  a_.shl(rax, cl);
  a_.mov(rcx, qword_ptr(runtime_base, layout_.field_offsets));
  a_.mov(edx, dword_ptr(rcx, rax, 2, -4));
  a_.mov(eax, dword_ptr(rcx, rax, 2));
  a_.add(edx, dword_ptr(runtime_base, layout_.field_gap));
  a_.sub(eax, edx);
  a_.add(rdx, qword_ptr(runtime_base, layout_.field_text));
  a_.shl(rax, 8);
  a_.mov(ecx, dword_ptr(runtime_base, layout_.record_flags));
  a_.lea(rax, ptr(rax, rcx, 0, Value::tag_of(Kind::Input)));
  set_words(pc_->a, rax, rdx,
            within(likely_result(), type::uncounted) ? type::uncounted : type::any);
  return true;
}

bool Translator::field_count() {
  if (likely_result() == type::real || likely_result() == type::number) return false;
  make_writable(pc_->a);
  a_.mov(rax, qword_ptr(runtime_base, layout_.field_count));
  a_.test(rax, rax);  // all bits are set while it is unknown
  a_.js(slow_path());
  set_integer(pc_->a, rax);
  return true;
}

}  // namespace hawk::jit
