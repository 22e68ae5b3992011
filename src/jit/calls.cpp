// Calls and returns between plain functions, as CallStack::push and pop make them.
//
// They use the same frames as the interpreter and none of the C stack. So recursion goes as deep,
// errors list the same calls, and either side of a call can leave the generated code.
#include <algorithm>
#include <cstddef>

#include "jit/translator.hpp"
#include "vm/call_stack.hpp"

namespace hawk::jit {

using namespace x86;
using vm::offset_of;
using Frame = vm::CallStack::Frame;

namespace {

// More than this is not worth writing out.
constexpr std::int32_t most_registers = 48;
constexpr std::size_t most_recursive_calls = 6;

constexpr std::int32_t frame_size = sizeof(Frame);
constexpr std::int32_t saved_offset = offsetof(Frame, saved);

std::int32_t live_at(const Instruction* call) { return (call->b - call->d) / offset_of(1); }

}  // namespace

// The slow path of an instruction that does not go on with the next.
void Translator::step_elsewhere(const Label& from) {
  out_of_line_.emplace_back([this, from, pc = pc_] {
    a_.bind(from);
    pc_ = pc;
    call_step();
    a_.jmp(dispatch_);
  });
}

// The count of the block that a Value's second word points into.
Mem Translator::references(const Gp& counted) {
  constexpr std::int32_t size = sizeof(value::Object);
  return dword_ptr(counted, static_cast<std::int32_t>(offsetof(value::Object, references)) - size);
}

// An array that is passed.
bool Translator::lend() {
  const Input array = input(1);
  if (!array.is(type::container)) return false;
  guard({{array, type::container}});
  make_writable(pc_->a);
  a_.mov(rcx, head(array.slot));
  a_.mov(rax, body(array.slot));
  a_.inc(references(rax));
  set_words(pc_->a, rcx, rax, type::container);
  return true;
}

bool Translator::call() {
  const vm::Function& callee = program_.functions[pc_->c];
  const bool recursive = &callee == &routine_;
  const std::int32_t saved = recursive ? live_at(pc_) : 0;
  const std::int32_t count = pc_->mode;
  if (!layout_.stack.is_plain(callee) || saved + count > most_registers) return false;
  if (recursive && recursive_calls_.size() < most_recursive_calls) recursive_calls_.push_back(pc_);

  if (!recursive) {
    a_.cmp(body(callee.window - offset_of(1)), 0);
    a_.jne(slow_path());
  }
  a_.mov(rax, qword_ptr(runtime_base, layout_.stack_top));
  a_.lea(rcx, ptr(rax, offset_of(saved) + frame_size));
  a_.cmp(rcx, qword_ptr(runtime_base, layout_.stack_limit));
  a_.ja(slow_path());
  a_.mov(qword_ptr(runtime_base, layout_.stack_top), rcx);
  a_.mov(body(routine_.window - offset_of(1)), live_at(pc_));

  for (std::int32_t index = 0; index < saved; ++index) {
    const Slot slot = routine_.window + offset_of(index);
    store_copy(rax, offset_of(index), slot, rcx);
    if (index >= count) a_.mov(head(slot), 0);
  }
  a_.mov(rcx, pc_);
  a_.mov(qword_ptr(rax, offset_of(saved)), rcx);
  a_.mov(rcx, static_cast<std::uint64_t>(saved) << 32 | static_cast<std::uint32_t>(pc_->c));
  a_.mov(qword_ptr(rax, offset_of(saved) + offsetof(Frame, function)), rcx);
  for (std::int32_t index = 0; index < count; ++index) {
    const Slot argument = pc_->b + offset_of(index);
    store_copy(register_file, callee.window + offset_of(index), argument, rcx);
    if (!within(known(argument), type::uncounted)) a_.mov(head(argument), 0);
  }

  if (recursive) {
    a_.jmp(entry_label(callee.entry));
  } else {
    a_.mov(rax, callee.entry);
    a_.jmp(qword_ptr(rax, site_distance));
  }
  reachable_ = false;
  return true;
}

// Gives up a reference that is not the last. The step, if it is needed after all, then finds nil.
void Translator::release_local(Slot slot) {
  if (within(known(slot), type::uncounted)) return;
  const Label counted = a_.newLabel();
  const Label done = a_.newLabel();
  test_type(tag(slot), type::uncounted, counted);
  a_.bind(done);
  out_of_line_.emplace_back([this, slot, counted, done, last = slow_path()] {
    a_.bind(counted);
    a_.mov(rax, body(slot));
    a_.cmp(references(rax), 1);
    a_.je(last);
    a_.dec(references(rax));
    a_.mov(head(slot), 0);
    a_.jmp(done);
  });
}

// Hands the epilogue the result in rdi and rdx, and this instruction in rsi.
bool Translator::return_from_call() {
  const Input result = input(0);
  if (!layout_.stack.is_plain(routine_) || routine_.local_count > most_registers ||
      !result.may_be(type::plain)) {
    return false;
  }
  guard({{result, type::plain}});
  for (std::uint32_t index = 0; index < routine_.local_count; ++index) {
    release_local(routine_.window + offset_of(index));
  }
  load_integer(rdx, result.slot);
  a_.mov(rdi, head(result.slot));
  a_.mov(rsi, pc_);
  if (!epilogue_.isValid()) epilogue_ = a_.newLabel();
  a_.jmp(epilogue_);
  reachable_ = false;
  return true;
}

// The locals are known to need no release. rcx is the top of the stack, and rax the call.
void Translator::emit_epilogue() {
  const Label otherwise = a_.newLabel();
  a_.bind(epilogue_);
  a_.mov(rcx, qword_ptr(runtime_base, layout_.stack_top));
  a_.mov(rax, qword_ptr(rcx, -frame_size));
  for (const Instruction* call : recursive_calls_) {
    const Label other_call = a_.newLabel();
    a_.mov(r8, call);
    a_.cmp(rax, r8);
    a_.jne(other_call);
    emit_recursive_return(call, otherwise);
    a_.bind(other_call);
  }

  const Label to_cpp = a_.newLabel();
  const Label deliver = a_.newLabel();
  a_.cmp(dword_ptr(rcx, saved_offset - frame_size), 0);
  a_.jne(otherwise);
  a_.test(rax, rax);
  a_.jz(to_cpp);
  a_.movsxd(r8, dword_ptr(rax, offsetof(Instruction, a)));
  a_.add(r8, register_file);
  a_.add(rax, sizeof(Instruction));
  a_.mov(r9, qword_ptr(rax, site_distance));

  // r8 is where the result goes, and r9 the code that goes on with the instruction in rax.
  a_.bind(deliver);
  test_type(byte_ptr(r8), type::uncounted, otherwise);
  a_.sub(rcx, frame_size);
  a_.mov(qword_ptr(runtime_base, layout_.stack_top), rcx);
  for (std::uint32_t index = 0; index < routine_.local_count; ++index) {
    a_.mov(head(routine_.window + offset_of(index)), 0);
  }
  a_.mov(body(routine_.window - offset_of(1)), 0);
  a_.mov(qword_ptr(runtime_base, layout_.outputs), 0);
  a_.mov(qword_ptr(r8), rdi);
  a_.mov(qword_ptr(r8, 8), rdx);
  a_.jmp(r9);

  a_.bind(to_cpp);
  a_.mov(byte_ptr(runtime_base, layout_.outcome), static_cast<int>(vm::Outcome::Returned));
  a_.lea(r8, ptr(runtime_base, layout_.result));
  a_.lea(r9, ptr(way_out_));
  a_.mov(rax, finished());
  a_.jmp(deliver);

  a_.bind(otherwise);
  a_.mov(rdi, runtime_base);
  a_.mov(rdx, failure_record);
  a_.mov(rax, step_for(Op::Return));
  a_.call(rax);
  a_.test(rax, rax);
  a_.jz(way_out_);
  a_.jmp(dispatch_);
}

void Translator::emit_recursive_return(const Instruction* call, const Label& otherwise) {
  const std::int32_t saved = live_at(call);
  const std::int32_t start = -frame_size - offset_of(saved);
  for (auto index = static_cast<std::int32_t>(routine_.local_count); index < saved; ++index) {
    test_type(tag(routine_.window + offset_of(index)), type::uncounted, otherwise);
  }
  // What the result replaces may be among the saved values.
  const bool replaces_saved = call->a >= routine_.window && call->a < call->b;
  test_type(replaces_saved ? byte_ptr(rcx, start + call->a - routine_.window) : tag(call->a),
            type::uncounted, otherwise);
  for (std::int32_t word = 0; word < offset_of(saved); word += 8) {
    a_.mov(rax, qword_ptr(rcx, start + word));
    a_.mov(qword_ptr(register_file, routine_.window + word), rax);
  }
  a_.add(rcx, start);
  a_.mov(qword_ptr(runtime_base, layout_.stack_top), rcx);
  a_.mov(head(call->a), rdi);
  a_.mov(body(call->a), rdx);
  a_.jmp(entry_label(call + 1));
}

}  // namespace hawk::jit
