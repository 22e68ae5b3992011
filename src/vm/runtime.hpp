// One run of a Program. A Runtime only joins its parts, each of which owns its state:
//
//   CallStack   the variables, and the calls in progress     Calls      calling, from C++ too
//   Record      $0 and the fields                            Executor   interpreter or JIT
//   Separators  what FS and RS have come to mean             Progress   BEGIN, the rules, END
//   MainInput   the files of ARGV, or given records          Output     print and printf
//   Tables      headers and CSV, if asked for
//
// A part reaches another through the Runtime, by its public members. What has no state of its own
// is a function: see globals.hpp, getline.hpp, matching.hpp, ordering.hpp and process_info.hpp.
//
// A Runtime is used by one thread at a time and reaches the outside only through its Host.
#pragma once

#include <memory>
#include <string_view>

#include "hawk/compiler/special_variables.hpp"
#include "io/host.hpp"
#include "ops/context.hpp"
#include "ops/random.hpp"
#include "ops/regexes.hpp"
#include "ops/split.hpp"
#include "streams/stream_table.hpp"
#include "vm/call_stack.hpp"
#include "vm/calls.hpp"
#include "vm/executor.hpp"
#include "vm/main_input.hpp"
#include "vm/module_states.hpp"
#include "vm/output.hpp"
#include "vm/program.hpp"
#include "vm/progress.hpp"
#include "vm/record.hpp"
#include "vm/runtime_options.hpp"
#include "vm/separators.hpp"

namespace hawk::vm {

using compiler::Special;

class Tables;

class Runtime {
 public:
  // The host must outlive the runtime. Throws Error.
  Runtime(std::shared_ptr<const Program> program, io::Host& host, RuntimeOptions options = {});
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;
  ~Runtime();

  [[nodiscard]] const Program& program() const { return *program_; }
  [[nodiscard]] const RuntimeOptions& options() const { return options_; }
  [[nodiscard]] bool permits(Capabilities wanted) const { return (options_.denied & wanted) == 0; }
  io::Host& host() { return host_; }
  // request() halts the program, from any thread or a signal handler.
  Interrupt& interrupt() { return interrupt_; }

  value::Heap& heap() { return heap_; }
  ops::Context& context() { return context_; }
  ops::Regexes& regexes() { return regexes_; }
  ops::Splitter& splitter() { return splitter_; }
  ops::Random& random() { return random_; }

  CallStack& stack() { return stack_; }
  Value& special(Special which) { return stack_.registers()[index_of(which)]; }
  Record& record() { return record_; }
  Separators& separators() { return separators_; }
  MainInput& input() { return input_; }
  Output& output() { return output_; }
  Tables* tables() { return tables_.get(); }  // null unless a table option is set
  Calls& calls() { return calls_; }
  Executor& executor() { return executor_; }
  Progress& progress() { return progress_; }
  ModuleStates& modules() { return modules_; }
  template <typename State>
  State& state() {
    return modules_.get<State>(*this);
  }

  // Made when first wanted: a runtime that is only called needs none.
  streams::StreamTable& streams() { return streams_ != nullptr ? *streams_ : make_streams(); }
  streams::StreamTable* streams_if_any() { return streams_.get(); }
  void drop_streams() { streams_.reset(); }
  // Call before the host has control again.
  void flush() {
    if (streams_ == nullptr) return;
    streams_->rest();
    streams_->flush_all();
  }
  // Writes a line to standard error.
  void warn(std::string_view message) { streams().warn(message); }

  // Turns the engine's exceptions into an Error. A host uses the parts through this, except where
  // they say that they throw Error themselves.
  template <typename Work>
  decltype(auto) guarded(Work work) {
    try {
      return work();
    } catch (...) {
      executor_.throw_located(nullptr);
    }
  }

 private:
  streams::StreamTable& make_streams();

  // The order matters: what holds values must be destroyed before the heap, and the modules' states
  // before the values and streams.
  std::shared_ptr<const Program> program_;
  RuntimeOptions options_;
  io::Host& host_;
  Interrupt interrupt_;
  value::Heap heap_;
  ops::Context context_;
  CallStack stack_;
  Record record_;
  ops::Regexes regexes_;
  ops::Splitter splitter_;
  ops::Random random_;
  std::unique_ptr<streams::StreamTable> streams_;
  Separators separators_;
  MainInput input_;
  Output output_;
  Calls calls_;
  Executor executor_;
  Progress progress_;
  std::unique_ptr<Tables> tables_;
  ModuleStates modules_;
};

}  // namespace hawk::vm
