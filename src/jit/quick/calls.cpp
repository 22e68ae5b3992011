// Calls and returns between plain functions, as CallStack::push and pop make them.
//
// They use the same frames as the interpreter and none of the C stack. So recursion goes as deep,
// errors list the same calls, and either side of a call can leave the generated code.
#include <cstddef>

#include "jit/quick/cases.hpp"
#include "jit/quick/values.hpp"
#include "vm/call_stack.hpp"

namespace hawk::jit::quick {

using namespace x86;

namespace {

using vm::offset_of;
using Frame = vm::CallStack::Frame;

// More than this is not worth writing out.
constexpr std::int32_t most_registers = 48;

// If the callee is waiting in an earlier call, edx of its registers go to the stack at rax, which
// moves past them.
void save_callee(Translation& t, const vm::Function& callee) {
  const Label busy = t.a.newLabel();
  const Label saved = t.a.newLabel();
  t.a.test(edx, edx);
  t.a.jnz(busy);
  t.a.bind(saved);
  t.exits.defer([&t, busy, saved, window = callee.window] {
    const Label again = t.a.newLabel();
    t.a.bind(busy);
    t.a.push(rdx);
    t.a.shl(edx, 4);
    t.a.bind(again);
    for (const std::int32_t word : {-frame_size, -frame_size / 2}) {
      t.a.mov(rcx, qword_ptr(register_file, rdx, 0, window + word));
      t.a.mov(qword_ptr(rax, rdx, 0, word), rcx);
    }
    t.a.mov(qword_ptr(register_file, rdx, 0, window - frame_size), 0);
    t.a.sub(edx, frame_size);
    t.a.jnz(again);
    t.a.pop(rdx);
    t.a.imul(ecx, edx, frame_size);
    t.a.add(rax, rcx);
    t.a.jmp(saved);
  });
}

bool call(Translation& t) {
  const vm::Function& callee = t.here.program().functions[t.here->c];
  const bool recursive = &callee == &t.here.routine();
  const std::int32_t saved = recursive ? live_at(t.here.pc()) : 0;
  const std::int32_t count = t.here->mode;
  if (!t.here.layout().stack.is_plain(callee) || saved + count > most_registers) return false;
  if (recursive) t.epilogue.add_recursive_call(t.here.pc());

  t.a.mov(rax, qword_ptr(runtime_base, t.here.layout().stack_top));
  if (recursive) {
    t.a.lea(rcx, ptr(rax, offset_of(saved) + frame_size));
  } else {
    t.a.mov(rdx, body(callee.window - offset_of(1)));
    t.a.imul(rcx, rdx, frame_size);
    t.a.lea(rcx, ptr(rax, rcx, 0, frame_size));
  }
  t.a.cmp(rcx, qword_ptr(runtime_base, t.here.layout().stack_limit));
  t.a.ja(t.exits.slow_path());
  t.a.mov(qword_ptr(runtime_base, t.here.layout().stack_top), rcx);
  t.a.mov(body(t.here.routine().window - offset_of(1)), live_at(t.here.pc()));

  if (!recursive) save_callee(t, callee);
  for (std::int32_t index = 0; index < saved; ++index) {
    const Slot slot = t.here.routine().window + offset_of(index);
    t.registers.store_copy(rax, offset_of(index), slot, rcx);
    if (index >= count) t.a.mov(head(slot), 0);
  }
  t.a.mov(rcx, t.here.pc());
  t.a.mov(qword_ptr(rax, offset_of(saved)), rcx);
  t.a.mov(dword_ptr(rax, offset_of(saved) + offsetof(Frame, function)), t.here->c);
  const Mem saved_count = dword_ptr(rax, offset_of(saved) + offsetof(Frame, saved));
  recursive ? t.a.mov(saved_count, saved) : t.a.mov(saved_count, edx);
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

bool return_from_call(Translation& t) {
  const Input result = t.inputs[0];
  if (!t.here.layout().stack.is_plain(t.here.routine()) ||
      t.here.routine().local_count > most_registers) {
    return false;
  }
  t.a.mov(rcx, head(result.slot));
  t.registers.load_integer(rax, result.slot);
  if (!within(t.registers.known(result.slot), type::plain)) make_owned(t, result.likely);
  t.registers.facts().forget_homes();
  for (std::uint32_t index = 0; index < t.here.routine().local_count; ++index) {
    t.registers.release(t.here.routine().window + offset_of(index));
  }
  t.a.mov(rdi, rcx);
  t.a.mov(rdx, rax);
  t.a.jmp(t.epilogue.label());
  t.flow.stop();
  return true;
}

}  // namespace

bool calls(Translation& t) {
  switch (t.here->op) {
    case Op::Call: return call(t);
    case Op::Return: return return_from_call(t);
    default: return false;
  }
}

}  // namespace hawk::jit::quick
