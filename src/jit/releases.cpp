#include "jit/releases.hpp"

#include <cstddef>
#include <ranges>

#include "jit/helpers.hpp"

namespace hawk::jit {

using namespace x86;

namespace {

Mem references(const Gp& block) {
  constexpr std::int32_t size = sizeof(value::Object);
  return dword_ptr(block, static_cast<std::int32_t>(offsetof(value::Object, references)) - size);
}

}  // namespace

// As Value::object_of.
void Releases::find_count(const Gp& into, const Gp& head, const Gp& body) {
  constexpr std::uint32_t insets = (1U << Value::size_shift) - (1U << 8);
  a_.mov(into.r32(), head.r32());
  a_.and_(into.r32(), insets);
  a_.shr(into.r32(), 8 - 3);
  a_.neg(into);
  a_.add(into, body);
  a_.and_(into, -8);
}

void Releases::retain() {
  find_count(rdx, rcx, rax);
  a_.inc(references(rdx));
}

void Releases::release(const Mem& value, bool keeps_reals) {
  Label& routine = routines_[keeps_reals ? 1 : 0];
  if (!routine.isValid()) {
    routine = a_.newLabel();
    exits_.defer([this, routine, keeps_reals] { write_routine(routine, keeps_reals); });
  }
  const Label counted = a_.newLabel();
  const Label done = a_.newLabel();
  Mem tag = value;
  tag.setSize(1);
  a_.test(tag, Value::counted_flag);
  a_.jnz(counted);
  a_.bind(done);
  exits_.defer([this, value, routine, counted, done] {
    a_.bind(counted);
    a_.push(rax);
    a_.lea(rax, value);
    a_.call(routine);
    a_.pop(rax);
    a_.jmp(done);
  });
}

// Takes the value's address in rax. With the caller's push and the return address, there is an even
// number of words on the stack for the call.
void Releases::write_routine(const Label& entry, bool keeps_reals) {
  constexpr Gpq clobbered[] = {rsi, rdi, r8, r9, r10, r11};
  const int reals = keeps_reals ? 16 : 0;
  const Label last = a_.newLabel();
  const Label done = a_.newLabel();
  a_.bind(entry);
  a_.push(rcx);
  a_.push(rdx);
  a_.mov(ecx, dword_ptr(rax));
  a_.mov(rdx, qword_ptr(rax, 8));
  find_count(rcx, rcx, rdx);
  a_.cmp(references(rcx), 1);
  a_.je(last);
  a_.dec(references(rcx));
  a_.mov(qword_ptr(rax), 0);
  a_.bind(done);
  a_.pop(rdx);
  a_.pop(rcx);
  a_.ret();

  a_.bind(last);
  for (const Gpq& each : clobbered) a_.push(each);
  a_.sub(rsp, 8 * reals);
  for (int index = 0; index < reals; ++index) a_.movsd(qword_ptr(rsp, 8 * index), xmm(index));
  a_.mov(rdi, rax);
  a_.mov(rax, &helpers::release);
  a_.call(rax);
  for (int index = 0; index < reals; ++index) a_.movsd(xmm(index), qword_ptr(rsp, 8 * index));
  a_.add(rsp, 8 * reals);
  for (const Gpq& each : std::views::reverse(clobbered)) a_.pop(each);
  a_.jmp(done);
}

}  // namespace hawk::jit
