#include "vm/executor.hpp"

#include <utility>

#include "vm/interpreter.hpp"
#include "vm/runtime.hpp"

namespace hawk::vm {

Executor::Executor(Runtime& runtime)
    : runtime_(runtime), warm_up_(runtime.options().acceleration.warm_up) {}

Outcome Executor::execute(const Instruction* pc) {
  // A host that calls a short function again and again makes it hot without any jump.
  if (--warm_up_ >= 0) [[likely]] {
    interpret(runtime_, pc);
    if (resume_at_ == nullptr) return outcome_;
    pc = std::exchange(resume_at_, nullptr);
  }
  try {
    if (!accelerator_) accelerator_ = runtime_.options().acceleration.make(runtime_);
    if (accelerator_->run(pc)) return outcome_;
  } catch (const Leaving& leaving) {
    return leaving.outcome;
  } catch (...) {
    throw_located(pc);
  }
  warm_up_ = INT64_MAX;  // there is no machine code to be had
  interpret(runtime_, pc);
  return outcome_;
}

void Executor::heed_interrupt() {
  runtime_.interrupt().poll();
  if (!runtime_.interrupt().take_attention()) return;
  runtime_.stack().keep_running_routine_live();
  const std::uint64_t outputs = runtime_.calls().outputs();
  runtime_.modules().attend();
  runtime_.calls().outputs() = outputs;
}

void Executor::throw_located(const Instruction* instruction) {
  Error error = [] {
    try {
      return current_error();
    } catch (const io::InputPending&) {
      return Error("the input that is needed here has not been pushed yet", {},
                   "only BEGIN, the rules and the functions that they call can wait for it",
                   ErrorCode::Io);
    }
  }();
  if (instruction != nullptr && instruction->op != Op::NextRecord) {
    const Program& program = runtime_.program();
    error.location = program.location_of(*instruction);
    if (instruction->op == Op::Unlinked) {
      error.code = ErrorCode::NotFound;
      error.hint = program.natives[instruction->b].hint;
    }
    runtime_.input().describe(error);
  }
  runtime_.stack().describe(error);
  throw std::move(error);
}

}  // namespace hawk::vm
