// Executes instructions: by the interpreter at first, and by an Accelerator once they are warm.
#pragma once

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "vm/accelerator.hpp"
#include "vm/delegation.hpp"
#include "vm/program.hpp"

namespace hawk::vm {

// Carries a next or an exit out through C++, such as a native that has called the script.
struct Leaving {
  Outcome outcome;
};

class Executor {
 public:
  explicit Executor(Runtime& runtime);

  // Runs until the call from C++ returns, and leaves its value in Calls::result(). Throws Error.
  Outcome execute(const Instruction* pc);

  // Where a loop turns or a routine starts: halts, or lets the modules attend, as was asked.
  void heed_interrupt();

  // Turns the exception being handled into an Error that says where the program was.
  [[noreturn]] void throw_located(const Instruction* instruction);

  // Has the next executions mark each instruction that they reach, which is slow, and so stops by
  // itself after a while. Null stops it now.
  void trace_into(std::vector<bool>* reached);

  // Has `accelerator` run everything from now on. Not while the program is running.
  void hand_over_to(std::unique_ptr<Accelerator> accelerator) {
    accelerator_ = std::move(accelerator);
    warm_up_ = 0;
  }
  [[nodiscard]] Accelerator* accelerator() const { return accelerator_.get(); }

  // The table must last for as long as the program runs.
  void delegate_to(const Delegation* const* table) { delegations_ = table; }
  [[nodiscard]] const Delegation& delegation(std::int32_t number) const {
    return *delegations_[number];
  }

  // For the code that execute() runs: how it has finished.
  Outcome& outcome() { return outcome_; }
  // Counts a jump or a call. True means that the interpreter is to stop, and `target` comes next.
  [[gnu::always_inline]] bool turns_warm(const Instruction* target) {
    if (--warm_up_ >= 0) [[likely]] {
      return false;
    }
    resume_at_ = target;
    return true;
  }

 private:
  [[gnu::noinline]] bool trace(const Instruction*& pc);

  Runtime& runtime_;
  Outcome outcome_ = Outcome::Returned;
  const Instruction* resume_at_ = nullptr;
  std::int64_t warm_up_;
  std::unique_ptr<Accelerator> accelerator_;
  const Delegation* const* delegations_ = nullptr;
  std::vector<bool>* reached_ = nullptr;
  std::size_t steps_to_trace_ = 0;
};

}  // namespace hawk::vm
