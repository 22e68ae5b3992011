#include "jit/epilogue.hpp"

#include <cstddef>

#include "vm/executor.hpp"

namespace hawk::jit {

using namespace x86;

using vm::offset_of;

namespace {

// More than this is not worth writing out.
constexpr std::size_t most_recursive_calls = 6;

constexpr std::int32_t saved_offset = offsetof(vm::CallStack::Frame, saved);

}  // namespace

Label Epilogue::label() {
  if (!label_.isValid()) label_ = a_.newLabel();
  return label_;
}

void Epilogue::add_recursive_call(const Instruction* call) {
  if (recursive_calls_.size() < most_recursive_calls) recursive_calls_.push_back(call);
}

// rcx is the top of the stack, and rax the call.
void Epilogue::finish() {
  if (!label_.isValid()) return;
  a_.bind(label_);
  a_.mov(rcx, qword_ptr(runtime_base, here_.layout().stack_top));
  a_.mov(rax, qword_ptr(rcx, -frame_size));
  for (const Instruction* call : recursive_calls_) {
    const Label other_call = a_.newLabel();
    a_.mov(r8, call);
    a_.cmp(rax, r8);
    a_.jne(other_call);
    emit_recursive_return(call);
    a_.bind(other_call);
  }

  for (std::uint32_t index = 0; index < here_.routine().local_count; ++index) {
    a_.mov(head(here_.routine().window + offset_of(index)), 0);
  }
  a_.sub(rcx, frame_size);
  restore_saved();
  a_.mov(qword_ptr(runtime_base, here_.layout().stack_top), rcx);
  a_.mov(qword_ptr(runtime_base, here_.layout().outputs), 0);

  const Label to_cpp = a_.newLabel();
  const Label deliver = a_.newLabel();
  a_.test(rax, rax);
  a_.jz(to_cpp);
  a_.movsxd(r8, dword_ptr(rax, offsetof(Instruction, a)));
  a_.add(r8, register_file);
  a_.add(rax, sizeof(Instruction));
  a_.mov(r9, qword_ptr(rax, site_distance));

  // r8 is where the result goes, and r9 the code that goes on with the instruction in rax.
  a_.bind(deliver);
  releases_.release(ptr(r8), false);
  a_.mov(qword_ptr(r8), rdi);
  a_.mov(qword_ptr(r8, 8), rdx);
  a_.jmp(r9);

  a_.bind(to_cpp);
  a_.mov(byte_ptr(runtime_base, here_.layout().outcome), static_cast<int>(vm::Outcome::Returned));
  a_.lea(r8, ptr(runtime_base, here_.layout().result));
  a_.lea(r9, ptr(exits_.way_out()));
  a_.mov(rax, finished());
  a_.jmp(deliver);
}

// Moves rcx from the frame down past the registers of an earlier call, if there is one.
void Epilogue::restore_saved() {
  const std::int32_t window = here_.routine().window;
  const Label some = a_.newLabel();
  const Label done = a_.newLabel();
  a_.mov(r8d, dword_ptr(rcx, saved_offset));
  a_.mov(body(window - offset_of(1)), r8);
  a_.shl(r8, 4);
  a_.jnz(some);
  a_.bind(done);
  exits_.defer([this, window, some, done] {
    const Label again = a_.newLabel();
    a_.bind(some);
    a_.sub(rcx, r8);
    a_.bind(again);
    releases_.release(ptr(register_file, r8, 0, window - frame_size), false);
    for (const std::int32_t word : {-frame_size, -frame_size / 2}) {
      a_.mov(r9, qword_ptr(rcx, r8, 0, word));
      a_.mov(qword_ptr(register_file, r8, 0, window + word), r9);
    }
    a_.sub(r8, frame_size);
    a_.jnz(again);
    a_.jmp(done);
  });
}

void Epilogue::emit_recursive_return(const Instruction* call) {
  const std::int32_t saved = live_at(call);
  const std::int32_t start = -frame_size - offset_of(saved);
  for (auto index = static_cast<std::int32_t>(here_.routine().local_count); index < saved;
       ++index) {
    releases_.release(head(here_.routine().window + offset_of(index)), false);
  }
  for (std::int32_t word = 0; word < offset_of(saved); word += 8) {
    a_.mov(rax, qword_ptr(rcx, start + word));
    a_.mov(qword_ptr(register_file, here_.routine().window + word), rax);
  }
  a_.add(rcx, start);
  a_.mov(qword_ptr(runtime_base, here_.layout().stack_top), rcx);
  releases_.release(head(call->a), false);
  a_.mov(head(call->a), rdi);
  a_.mov(body(call->a), rdx);
  a_.jmp(flow_.entry_label(call + 1));
}

}  // namespace hawk::jit
