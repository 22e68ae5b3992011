#include "vm/executor.hpp"

#include <utility>

#include "vm/interpreter.hpp"
#include "vm/runtime.hpp"
#include "vm/steps.hpp"

namespace hawk::vm {

Executor::Executor(Runtime& runtime)
    : runtime_(runtime), warm_up_(runtime.options().acceleration.warm_up) {}

void Executor::trace_into(std::vector<bool>* reached) {
  constexpr std::size_t most_steps = 200'000;
  reached_ = reached;
  steps_to_trace_ = reached != nullptr ? most_steps : 0;
}

// Returns true when the run has finished.
bool Executor::trace(const Instruction*& pc) {
  for (Failure failure; steps_to_trace_ != 0 && pc != finished();) {
    --steps_to_trace_;
    (*reached_)[pc - runtime_.program().code.data()] = true;
    if ((pc = step_for(pc->op)(&runtime_, pc, &failure)) != nullptr) continue;
    try {
      std::rethrow_exception(failure.exception);
    } catch (const Leaving& leaving) {
      outcome_ = leaving.outcome;
      return true;
    } catch (...) {
      throw_located(failure.at);
    }
  }
  return pc == finished();
}

Outcome Executor::execute(const Instruction* pc) {
  if (steps_to_trace_ != 0 && trace(pc)) [[unlikely]] {
    return outcome_;
  }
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
