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
  Epilogue(x86::Assembler& assembler, const Cursor& here, Exits& exits, Releases& releases,
           Flow& flow)
      : a_(assembler), here_(here), exits_(exits), releases_(releases), flow_(flow) {}

  // Come with the result in rdi and rdx, and the locals released.
  Label label();
  // Gives a call of the routine by itself a direct way back, if there are few.
  void add_recursive_call(const Instruction* call);
  // Writes it, if anything goes there.
  void finish();

 private:
  void restore_saved();
  void emit_recursive_return(const Instruction* call);

  x86::Assembler& a_;
  const Cursor& here_;
  Exits& exits_;
  Releases& releases_;
  Flow& flow_;
  Label label_;
  std::vector<const Instruction*> recursive_calls_;
};

}  // namespace hawk::jit
