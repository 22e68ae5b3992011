// Calls and returns between plain functions, as CallStack::push and pop make them.
//
// They use the same frames as the interpreter and none of the C stack. So recursion goes as deep,
// errors list the same calls, and either side of a call can leave the generated code.
#include <cstddef>

#include "jit/quick/cases.hpp"
#include "vm/call_stack.hpp"

namespace hawk::jit::quick {

using namespace x86;

namespace {

using vm::offset_of;
using Frame = vm::CallStack::Frame;

// More than this is not worth writing out.
constexpr std::int32_t most_registers = 48;

// The count of the block that a Value's second word points into.
Mem references(const Gp& counted) {
  constexpr std::int32_t size = sizeof(value::Object);
  return dword_ptr(counted, static_cast<std::int32_t>(offsetof(value::Object, references)) - size);
}

// An array that is passed.
bool lend(Translation& t) {
  const Input array = t.inputs[1];
  if (!array.is(type::container)) return false;
  t.inputs.guard({{array, type::container}});
  t.registers.make_writable(t.here->a);
  t.a.mov(rcx, head(array.slot));
  t.a.mov(rax, body(array.slot));
  t.a.inc(references(rax));
  t.registers.set_words(t.here->a, rcx, rax, type::container);
  return true;
}

bool call(Translation& t) {
  const vm::Function& callee = t.here.program().functions[t.here->c];
  const bool recursive = &callee == &t.here.routine();
  const std::int32_t saved = recursive ? live_at(t.here.pc()) : 0;
  const std::int32_t count = t.here->mode;
  if (!t.here.layout().stack.is_plain(callee) || saved + count > most_registers) return false;
  if (recursive) t.epilogue.add_recursive_call(t.here.pc());

  if (!recursive) {
    t.a.cmp(body(callee.window - offset_of(1)), 0);
    t.a.jne(t.exits.slow_path());
  }
  t.a.mov(rax, qword_ptr(runtime_base, t.here.layout().stack_top));
  t.a.lea(rcx, ptr(rax, offset_of(saved) + frame_size));
  t.a.cmp(rcx, qword_ptr(runtime_base, t.here.layout().stack_limit));
  t.a.ja(t.exits.slow_path());
  t.a.mov(qword_ptr(runtime_base, t.here.layout().stack_top), rcx);
  t.a.mov(body(t.here.routine().window - offset_of(1)), live_at(t.here.pc()));

  for (std::int32_t index = 0; index < saved; ++index) {
    const Slot slot = t.here.routine().window + offset_of(index);
    t.registers.store_copy(rax, offset_of(index), slot, rcx);
    if (index >= count) t.a.mov(head(slot), 0);
  }
  t.a.mov(rcx, t.here.pc());
  t.a.mov(qword_ptr(rax, offset_of(saved)), rcx);
  t.a.mov(rcx, static_cast<std::uint64_t>(saved) << 32 | static_cast<std::uint32_t>(t.here->c));
  t.a.mov(qword_ptr(rax, offset_of(saved) + offsetof(Frame, function)), rcx);
  for (std::int32_t index = 0; index < count; ++index) {
    const Slot argument = t.here->b + offset_of(index);
    t.registers.store_copy(register_file, callee.window + offset_of(index), argument, rcx);
    if (!within(t.registers.known(argument), type::uncounted)) t.a.mov(head(argument), 0);
  }

  if (recursive) {
    t.a.jmp(t.flow.entry_label(callee.entry));
  } else {
    t.a.mov(rax, callee.entry);
    t.a.jmp(qword_ptr(rax, site_distance));
  }
  t.flow.stop();
  return true;
}

// Gives up a reference that is not the last. The step, if it is needed after all, then finds nil.
void release_local(Translation& t, Slot slot) {
  if (within(t.registers.known(slot), type::uncounted)) return;
  const Label counted = t.a.newLabel();
  const Label done = t.a.newLabel();
  t.registers.test_type(tag(slot), type::uncounted, counted);
  t.a.bind(done);
  t.exits.defer([&t, slot, counted, done, last = t.exits.slow_path()] {
    t.a.bind(counted);
    t.a.mov(rax, body(slot));
    t.a.cmp(references(rax), 1);
    t.a.je(last);
    t.a.dec(references(rax));
    t.a.mov(head(slot), 0);
    t.a.jmp(done);
  });
}

// Hands the epilogue the result in rdi and rdx, and this instruction in rsi.
bool return_from_call(Translation& t) {
  const Input result = t.inputs[0];
  if (!t.here.layout().stack.is_plain(t.here.routine()) ||
      t.here.routine().local_count > most_registers || !result.may_be(type::plain)) {
    return false;
  }
  t.inputs.guard({{result, type::plain}});
  for (std::uint32_t index = 0; index < t.here.routine().local_count; ++index) {
    release_local(t, t.here.routine().window + offset_of(index));
  }
  t.registers.load_integer(rdx, result.slot);
  t.a.mov(rdi, head(result.slot));
  t.a.mov(rsi, t.here.pc());
  t.a.jmp(t.epilogue.label());
  t.flow.stop();
  return true;
}

}  // namespace

bool calls(Translation& t) {
  switch (t.here->op) {
    case Op::Lend: return lend(t);
    case Op::Call: return call(t);
    case Op::Return: return return_from_call(t);
    default: return false;
  }
}

}  // namespace hawk::jit::quick
