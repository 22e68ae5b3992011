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

// The locals are known to need no release. rcx is the top of the stack, and rax the call.
void Epilogue::finish() {
  if (!label_.isValid()) return;
  const Label otherwise = a_.newLabel();
  a_.bind(label_);
  a_.mov(rcx, qword_ptr(runtime_base, here_.layout().stack_top));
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
  registers_.test_type(byte_ptr(r8), type::uncounted, otherwise);
  a_.sub(rcx, frame_size);
  a_.mov(qword_ptr(runtime_base, here_.layout().stack_top), rcx);
  for (std::uint32_t index = 0; index < here_.routine().local_count; ++index) {
    a_.mov(head(here_.routine().window + offset_of(index)), 0);
  }
  a_.mov(body(here_.routine().window - offset_of(1)), 0);
  a_.mov(qword_ptr(runtime_base, here_.layout().outputs), 0);
  a_.mov(qword_ptr(r8), rdi);
  a_.mov(qword_ptr(r8, 8), rdx);
  a_.jmp(r9);

  a_.bind(to_cpp);
  a_.mov(byte_ptr(runtime_base, here_.layout().outcome), static_cast<int>(vm::Outcome::Returned));
  a_.lea(r8, ptr(runtime_base, here_.layout().result));
  a_.lea(r9, ptr(exits_.way_out()));
  a_.mov(rax, finished());
  a_.jmp(deliver);

  a_.bind(otherwise);
  a_.mov(rdi, runtime_base);
  a_.mov(rdx, failure_record);
  a_.mov(rax, step_for(Op::Return));
  a_.call(rax);
  a_.test(rax, rax);
  a_.jz(exits_.way_out());
  a_.jmp(exits_.dispatch());
}

void Epilogue::emit_recursive_return(const Instruction* call, const Label& otherwise) {
  const std::int32_t saved = live_at(call);
  const std::int32_t start = -frame_size - offset_of(saved);
  for (auto index = static_cast<std::int32_t>(here_.routine().local_count); index < saved;
       ++index) {
    registers_.test_type(tag(here_.routine().window + offset_of(index)), type::uncounted,
                         otherwise);
  }
  // What the result replaces may be among the saved values.
  const bool replaces_saved = call->a >= here_.routine().window && call->a < call->b;
  registers_.test_type(
      replaces_saved ? byte_ptr(rcx, start + call->a - here_.routine().window) : tag(call->a),
      type::uncounted, otherwise);
  for (std::int32_t word = 0; word < offset_of(saved); word += 8) {
    a_.mov(rax, qword_ptr(rcx, start + word));
    a_.mov(qword_ptr(register_file, here_.routine().window + word), rax);
  }
  a_.add(rcx, start);
  a_.mov(qword_ptr(runtime_base, here_.layout().stack_top), rcx);
  a_.mov(head(call->a), rdi);
  a_.mov(body(call->a), rdx);
  a_.jmp(flow_.entry_label(call + 1));
}

}  // namespace hawk::jit
