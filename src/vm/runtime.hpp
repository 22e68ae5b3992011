// One run of a Program: its variables, its record, its streams and its calls.
//
// A Runtime is used by one thread at a time and reaches the outside only through its Host. The
// members are defined by subject: runtime.cpp, interpreter.cpp, calls.cpp, specials.cpp,
// matching.cpp, input.cpp, output.cpp, ordering.cpp and process_info.cpp.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "hawk/compiler/special_variables.hpp"
#include "io/host.hpp"
#include "io/stream_table.hpp"
#include "ops/cache.hpp"
#include "ops/context.hpp"
#include "ops/operands.hpp"
#include "ops/random.hpp"
#include "ops/regexes.hpp"
#include "ops/split.hpp"
#include "support/layout.hpp"
#include "vm/accelerator.hpp"
#include "vm/call_stack.hpp"
#include "vm/program.hpp"
#include "vm/record.hpp"
#include "vm/record_filter.hpp"

namespace hawk::vm {

using compiler::Special;

class Tables;

struct TableOptions {
  char csv_separator = 0;        // 0 unless the input is CSV
  bool separator_given = false;  // so a header has no say
  bool header = false;
  bool decimal_comma = false;
  std::size_t skipped_lines = 0;
  std::optional<io::CsvOutput::Form> csv_output;

  [[nodiscard]] bool any() const {
    return csv_separator != 0 || header || decimal_comma || skipped_lines != 0 || csv_output;
  }
};

struct RuntimeOptions {
  std::vector<std::string> arguments = {"hawk"};  // ARGV
  std::vector<std::string> output_files;          // where plain print goes, if not standard output
  std::string module_path;                        // what hawk::modlibdirs gives
  std::size_t memory_limit = SIZE_MAX;
  std::size_t call_depth_limit = 0;  // 0: none
  value::Allocator allocator;
  Capabilities denied = 0;
  Acceleration acceleration;
  bool operands_assign = true;  // an operand like name=value is not a file
  bool unbuffered_output = false;
  bool non_decimal_data = false;
  bool use_lc_numeric = false;
  std::optional<io::Codepage> input_encoding;
  std::optional<io::Codepage> output_encoding;
  TableOptions tables;
};

// What a module keeps for each runtime, such as its open handles. See Runtime::state().
class ModuleState {
 public:
  ModuleState() = default;
  ModuleState(const ModuleState&) = delete;
  ModuleState& operator=(const ModuleState&) = delete;
  virtual ~ModuleState() = default;

  // Called between two statements, soon after Interrupt::ask_for_attention().
  virtual void attend() {}
};

// The name in an operand of the form name=value, or nothing.
std::optional<std::string_view> assigned_name(std::string_view operand);

// Thrown by a standard input that the host fills piece by piece, when it has nothing for now.
struct InputPending {};

// What a run does next.
enum class Stage : std::uint8_t { Begin, Rules, End, Closing, Over };

class Runtime {
 public:
  // The host must outlive the runtime.
  Runtime(std::shared_ptr<const Program> program, io::Host& host, RuntimeOptions options = {});
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;
  ~Runtime() = default;

  // These four throw Error.

  // Does what the operand name=value does.
  void assign(std::string_view assignment);
  // Runs BEGIN, the rules and END, closes the streams, and returns the exit status. It goes on
  // from where run_until() stopped; once a run is over, it starts another with rewind().
  int run();
  // Runs the stages before `stage`, and returns early if it meets InputPending.
  void run_until(Stage stage);
  // The same, with a call of this function in place of BEGIN, the rules and END.
  int run_function(std::string_view name, std::span<const std::string> arguments);

  [[nodiscard]] Stage stage() const { return stage_; }
  [[nodiscard]] bool in_progress() const {
    return stage_ == Stage::Begin ? waiting_ : stage_ != Stage::Over;
  }
  // Whether the run waits for the end of a record, which cannot lie in these further bytes.
  [[nodiscard]] bool still_waits_after(std::string_view input) const;
  [[nodiscard]] bool exited() const { return exited_; }
  [[nodiscard]] int status() const { return status_; }
  // What the exit that set the status was given, or nil.
  [[nodiscard]] const Value& exit_value() const { return exit_value_; }

  // A line for each global of the program's own, with its value.
  std::string list_globals();

  // request() halts the program, from any thread or a signal handler.
  Interrupt& interrupt() { return interrupt_; }

  // The rest is for natives, and throws what they may let through. A host calls it through this,
  // which turns the engine's exceptions into an Error.
  template <typename Work>
  decltype(auto) guarded(Work work) {
    try {
      return work();
    } catch (...) {
      throw_located(nullptr);
    }
  }

  // Gives the globals their initial values, once. A run does this itself.
  void initialise();
  [[nodiscard]] bool initialised() const { return initialised_; }
  // Drops the run and its streams, unflushed. The variables stay, except NR and FNR.
  void rewind();
  // Ends what the modules keep, such as open handles. For a runtime that will run no more.
  void close_modules();
  // Fills ENVIRON, if the program's text has not caused that.
  void load_environment();
  // Like call(), where no script is running. An exit gives nil, and ends a run's input.
  Value call_from_host(const Value& callee, std::span<Value> arguments);

  // The same by a shorter way, if it is open: argument(index) goes straight into the parameter.
  [[nodiscard]] bool can_call_directly(const Function& function, std::size_t count) const {
    return nested_executions_ == 0 && function.native == nullptr && stack_.is_plain(function) &&
           count <= function.parameter_count;
  }
  template <typename Argument>
  [[gnu::always_inline]] Value call_directly(const Function& function, std::size_t count,
                                             Argument argument) {
    const std::size_t height = stack_.height();
    Outcome outcome{};
    exited_ = false;
    stack_.push(function, static_cast<std::uint32_t>(&function - functions_), nullptr, nullptr, 0);
    nested_executions_ = 1;
    try {
      Value* parameters = &stack_.at(function.window);
      for (std::size_t index = 0; index < count; ++index)
        new (parameters + index) Value(argument(index));
      outcome = execute(function.entry);
    } catch (...) {
      stack_.unwind(height);
      nested_executions_ = 0;
      throw;
    }
    nested_executions_ = 0;
    if (outcome == Outcome::Returned) [[likely]] {
      return std::move(result_);
    }
    stack_.unwind(height);
    return exit_from_host_call(outcome);
  }

  // `index` is from Program::find_global().
  Value global(std::int32_t index);
  void set_global(std::int32_t index, Value value);

  // Where a loop turns or a routine starts: halts, or lets the modules attend, as was asked.
  void heed_interrupt();

  [[nodiscard]] bool permits(Capabilities wanted) const { return (options_.denied & wanted) == 0; }

  // The one State, a ModuleState, of this runtime. It is made from the runtime when first asked
  // for, and destroyed before the runtime's values and streams.
  template <typename State>
  State& state() {
    for (const std::unique_ptr<ModuleState>& made : states_) {
      if (auto* found = dynamic_cast<State*>(made.get())) return *found;
    }
    auto made = std::make_unique<State>(*this);
    return static_cast<State&>(*states_.emplace_back(std::move(made)));
  }

  // Calls a function value, or the function or (if allowed) the native that a text names. The
  // arguments are used up, except for the outputs, whose mask last_outputs() gives.
  Value call(const Value& callee, std::span<Value> arguments, bool natives_too = false);
  [[nodiscard]] std::uint64_t last_outputs() const { return outputs_; }

  Value& special(Special which) { return stack_.registers()[index_of(which)]; }
  // Sets ERRNO, if the program looks at it. `code` is an errno value.
  void note_error(std::string_view reason, int code = 0);
  // Writes a line to standard error.
  void warn(std::string_view message);
  Value& variable_at(std::int32_t offset) { return stack_.at(offset); }
  // Sets RSTART and RLENGTH for a search of `text` and returns RSTART.
  std::size_t note_match(const Value& text, std::optional<regex::Span> match);
  std::size_t substitute(const Value& regex, const Value& replacement, Value& subject, bool global);
  std::size_t substitute_record(const Value& regex, const Value& replacement, bool global);
  Value format(ops::Operands arguments, std::int32_t linked = compiler::missing);
  io::Writer& console() { return console_ != nullptr ? *console_ : find_console(); }

  [[nodiscard]] const Program& program() const { return *program_; }
  [[nodiscard]] const RuntimeOptions& options() const { return options_; }
  ops::Context& context() { return context_; }
  io::Host& host() { return host_; }
  Record& record() { return record_; }
  ops::Regexes& regexes() { return regexes_; }
  ops::Splitter& splitter() { return splitter_; }
  ops::Random& random() { return random_; }
  io::StreamTable& streams() { return streams_ != nullptr ? *streams_ : make_streams(); }
  void flush() {
    if (streams_ != nullptr) streams_->flush_all();
  }

  // Thrown by call() for a next or an exit, which go on to leave the native's callers.
  struct Leaving {
    Outcome outcome;
  };

 private:
  friend class Machine;
  friend class Tables;
  friend struct hawk::Layout;

  // A function or a native; exactly one is set.
  struct Callee {
    const Function* function = nullptr;
    const Native* native = nullptr;
  };

  // runtime.cpp
  template <typename Work>
  void closing_on_failure(Work work);
  io::StreamTable& make_streams();
  void start();
  void advance(Stage until);
  Stage stage_after(Outcome outcome);
  Outcome run_section(Section section);
  void stop_waiting();
  void set_status(const Value& given);
  int close();
  [[noreturn]] void throw_located(const Instruction* instruction);

  // interpreter.cpp. Runs until the call from C++ returns, and leaves its value in result_.
  Outcome execute(const Instruction* pc);

  // calls.cpp
  Callee resolve(const Value& callee, bool natives_too);
  const Instruction* call_value(const Instruction* pc);
  Value call_native(const Native& native, std::span<Value> arguments);
  Outcome call_function(const Function& function, std::span<Value> arguments);
  Value exit_from_host_call(Outcome outcome);
  // Lets the running routine be entered again, whatever it is in the middle of.
  void keep_running_routine_live();
  std::size_t argument_count(const Function& function);
  Value argument(const Function& function, std::int64_t index);
  Value argument_list(const Function& function);

  // specials.cpp
  void initialise_specials();
  void special_changed(Special which);
  void update_separators();
  io::FieldSeparator field_separator();
  void choose_fields_by(Special which);
  io::RecordSeparator record_separator_for(const io::FieldSeparator& fields);
  io::CommandOptions command_options();

  // process_info.cpp
  void load_process_info();
  // Null unless PROCINFO has this element.
  Value* process_info(std::string_view key);

  // ordering.cpp
  Value keys_in_order(const Value& holder);

  // tables.cpp
  std::size_t column_number(const Value& name);

  // input.cpp
  void assign_operand(std::string_view name, std::string_view text);
  bool open_next_input();
  Value next_input_name();
  bool open_input(const Value& name);
  bool run_file_rules(std::string_view routine);
  void close_input() {
    input_ = quick_input_ = nullptr;
    record_.use_index(nullptr);
  }
  void note_terminator(const io::RecordReader& reader);
  bool read_main(std::string_view& text);
  bool next_record();
  void count_record(Special counter);
  void skip_idle_records();
  int getline(const Instruction& instruction);
  int read_line(const Instruction& instruction);

  // output.cpp
  io::Writer& find_console();
  void select_output(std::size_t index);
  bool failure_is_tolerated(const Instruction& instruction);
  io::Writer& writer_for(const Instruction& instruction);
  const text::Format& format_for(const Value& source, std::int32_t linked);
  void write_line(io::Writer& writer, ops::Operands items);
  void print(const Instruction& instruction);

  ops::Operands operands(const Instruction& instruction) {
    return {stack_.registers(), {lists_ + instruction.b, static_cast<std::size_t>(instruction.c)}};
  }

  // The order matters: what holds values must be destroyed before the heap.
  std::shared_ptr<const Program> program_;
  RuntimeOptions options_;
  io::Host& host_;
  Interrupt interrupt_;
  value::Heap heap_;
  ops::Context context_;
  CallStack stack_;
  const std::int32_t* lists_;
  const Function* functions_;
  Record record_;
  RecordFilter filter_{*program_};
  ops::Regexes regexes_;
  ops::Regexes field_regexes_;  // apart, so that FS and RS keep their matchers
  ops::Regexes record_regexes_;
  ops::Splitter splitter_;
  ops::Cache<text::Format> formats_;
  ops::Random random_;
  std::unique_ptr<io::StreamTable> streams_;  // a runtime that is only called needs none

  io::RecordSeparator record_separator_;
  bool record_separator_set_ = false;        // RS was assigned, and not to nil
  io::RecordReader* input_ = nullptr;        // the current file of the main input
  io::RecordReader* quick_input_ = nullptr;  // the same, unless each record needs attention
  io::RecordReader* opening_ = nullptr;      // a file whose header has yet to be read
  Tables* tables_ = nullptr;                 // one of the states, if any table option is set
  Special fields_by_ = Special::FS;          // or FPAT or FIELDWIDTHS, whichever was assigned last
  std::pmr::vector<io::FieldWidth> field_widths_{&heap_};
  // A program that assigns RT or ARGIND means a variable of its own.
  bool keeps_terminator_ = program_->mentions(Special::RT) && !program_->changes(Special::RT);
  bool keeps_operand_index_ = !program_->changes(Special::ARGIND);
  bool file_unfinished_ = false;  // ENDFILE is due
  bool in_file_rules_ = false;
  bool before_first_record_ = false;
  std::int64_t next_operand_ = 1;
  bool opened_input_ = false;
  bool skipped_input_ = false;  // a directory, for which the run fails in the end

  Value line_end_;  // ORS, as text
  io::Writer* console_ = nullptr;
  const io::CsvOutput* csv_output_ = nullptr;
  std::size_t output_index_ = 0;
  std::unique_ptr<io::Stream> nowhere_;  // takes the output after the last output file
  std::optional<io::Writer> discarded_;

  Value result_;
  std::span<Value> native_arguments_;  // of the innermost call from C++
  std::uint64_t outputs_ = 0;          // the arguments that the last call set
  int nested_executions_ = 0;
  bool in_rules_ = false;
  int status_ = 0;
  Value exit_value_;

  Stage stage_ = Stage::Begin;
  bool initialised_ = false;
  bool exited_ = false;
  bool in_section_ = false;                  // the outermost call from C++ is one that can wait
  bool waiting_ = false;                     // for input that the host has yet to push
  const Instruction* waiting_at_ = nullptr;  // the getline to repeat; its calls stay on the stack

  // For the Machine, which executes instructions.
  Outcome outcome_ = Outcome::Returned;
  const Instruction* resume_at_ = nullptr;
  std::int64_t warm_up_ = options_.acceleration.warm_up;
  std::unique_ptr<Accelerator> accelerator_;

  std::vector<std::unique_ptr<ModuleState>> states_;
};

}  // namespace hawk::vm
