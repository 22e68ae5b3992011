// The end of a call of a plain function, as CallStack::pop makes it. All the quick returns of a
// routine share it.
#pragma once

#include <cstdint>
#include <vector>

#include "jit/flow.hpp"
#include "vm/call_stack.hpp"

namespace hawk::jit {

inline constexpr std::int32_t frame_size = sizeof(vm::CallStack::Frame);

// How many of the caller's registers a call must keep.
inline std::int32_t live_at(const Instruction* call) {
  return (call->b - call->d) / vm::offset_of(1);
}

class Epilogue {
 public:
  Epilogue(x86::Assembler& assembler, const Cursor& here, Exits& exits, Registers& registers,
           Flow& flow)
      : a_(assembler), here_(here), exits_(exits), registers_(registers), flow_(flow) {}

  // Come with the result in rdi and rdx, and the Return instruction in rsi.
  Label label();
  // Gives a call of the routine by itself a direct way back, if there are few.
  void add_recursive_call(const Instruction* call);
  // Writes it, if anything goes there.
  void finish();

 private:
  void emit_recursive_return(const Instruction* call, const Label& otherwise);

  x86::Assembler& a_;
  const Cursor& here_;
  Exits& exits_;
  Registers& registers_;
  Flow& flow_;
  Label label_;
  std::vector<const Instruction*> recursive_calls_;
};

}  // namespace hawk::jit
