// The life of a run: its sections in order, and how it ends.
#include "vm/runtime.hpp"

#include <exception>
#include <memory>
#include <utility>

#include "ops/convert.hpp"
#include "ops/fault.hpp"
#include "text/quoted.hpp"
#include "vm/stream_settings.hpp"
#include "vm/tables.hpp"

namespace hawk::vm {

Runtime::Runtime(std::shared_ptr<const Program> program, io::Host& host, RuntimeOptions options) try
    : program_(std::move(program)),
      options_(std::move(options)),
      host_(host),
      heap_(options_.memory_limit, options_.allocator),
      context_(heap_, interrupt_, program_->settings),
      stack_(*program_, heap_),
      lists_(program_->lists.data()),
      functions_(program_->functions.data()),
      record_(context_),
      regexes_(context_, program_->regexes),
      field_regexes_(context_),
      record_regexes_(context_),
      splitter_(context_, regexes_),
      formats_(heap_) {
  if (context_.fawk) heap_.use_typed_keys();
  stack_.limit_depth(options_.call_depth_limit);
  if (options_.non_decimal_data) context_.use_non_decimal_data();
  if (options_.use_lc_numeric) context_.use_locale_point();
  initialise_specials();
  for (const Module* extension : program_->extensions) {
    if (extension->start != nullptr) extension->start(*this);
  }
  if (options_.tables.any()) state<Tables>();
} catch (...) {
  throw current_error();
}

io::StreamTable& Runtime::make_streams() {
  streams_ = std::make_unique<io::StreamTable>(host_, &heap_, [this] { return command_options(); });
  streams_->consult(stream_wishes(*this));
  if (options_.input_encoding) streams_->set_input_encoding(*options_.input_encoding);
  if (options_.output_encoding) streams_->set_output_encoding(*options_.output_encoding);
  if (options_.unbuffered_output) streams_->standard_output().set_threshold(0);
  for (const Module* extension : program_->extensions) {
    if (extension->add_parsers != nullptr) extension->add_parsers(*this, streams_->parsers());
  }
  return *streams_;
}

// Turns the exception being handled into an Error that says where the program was.
void Runtime::throw_located(const Instruction* instruction) {
  Error error = [] {
    try {
      return current_error();
    } catch (const InputPending&) {
      return Error("the input that is needed here has not been pushed yet", {},
                   "only BEGIN, the rules and the functions that they call can wait for it",
                   ErrorCode::Io);
    }
  }();
  if (instruction != nullptr && instruction->op != Op::NextRecord) {
    error.location = program_->location_of(*instruction);
    if (instruction->op == Op::Unlinked) {
      error.code = ErrorCode::NotFound;
      error.hint = program_->natives[instruction->b].hint;
    }
    const Value& name = special(Special::FILENAME);
    const Value& number = special(Special::FNR);
    if (opened_input_ && name.is_text() && number.is_integer()) {
      error.input_name = name.text() == "-" ? "standard input" : name.text();
      error.record_number = number.as_integer();
    }
  }
  stack_.describe(error);
  throw std::move(error);
}

void Runtime::assign(std::string_view assignment) {
  try {
    const std::optional<std::string_view> name = assigned_name(assignment);
    if (!name) throw ops::Fault(text::quoted(assignment) + " is not of the form name=value");
    assign_operand(*name, assignment.substr(name->size() + 1));
  } catch (...) {
    throw_located(nullptr);
  }
}

// Starts the section, or goes on from the getline at which it had to wait.
Outcome Runtime::run_section(Section section) {
  struct Scope {
    Runtime& runtime;
    ~Scope() {
      if (runtime.waiting_at_ == nullptr) runtime.stack_.unwind(0);
      runtime.in_section_ = runtime.in_rules_ = false;
      --runtime.nested_executions_;
    }
  };
  ++nested_executions_;
  in_section_ = true;
  in_rules_ = section == Section::Main;
  waiting_ = false;
  const Scope scope{*this};
  const Instruction* pc = std::exchange(waiting_at_, nullptr);
  if (pc == nullptr) {
    stack_.push_checked(program_->section(section), nullptr, {});
    pc = program_->section(section).entry;
  }
  const Outcome outcome = execute(pc);
  if (waiting_at_ != nullptr) {
    // The host may call the waiting function again meanwhile.
    keep_running_routine_live();
  }
  return outcome;
}

void Runtime::stop_waiting() {
  stack_.unwind(0);
  waiting_ = false;
  waiting_at_ = nullptr;
}

void Runtime::set_status(const Value& given) {
  status_ = static_cast<int>(ops::to_integer(context_, given) & 0xff);
  exit_value_ = given.owned(heap_);
}

void Runtime::initialise() {
  if (std::exchange(initialised_, true)) return;
  try {
    if (!options_.output_files.empty()) select_output(0);
    if (call_function(program_->section(Section::Initialisers), {}) != Outcome::Returned) {
      exited_ = true;
      stage_ = Stage::Closing;
    }
  } catch (...) {
    initialised_ = false;  // or the next run would go on with some globals unset
    throw;
  }
}

void Runtime::rewind() {
  // This allocates nothing, so a destructor or the handling of a failure may call it.
  static constexpr char nothing[Buffer::padding] = {};
  stop_waiting();
  record_.borrow({nothing, nothing}, true);
  close_input();
  opening_ = nullptr;
  if (tables_ != nullptr) tables_->forget_header();
  console_ = nullptr;
  streams_.reset();
  stage_ = Stage::Begin;
  next_operand_ = 1;
  set_status({});
  opened_input_ = skipped_input_ = file_unfinished_ = exited_ = false;
  special(Special::NR) = special(Special::FNR) = Value::integer(0);
  // The globals without a name hold the states of the range patterns.
  for (std::size_t index = compiler::special_count; index < program_->globals.size(); ++index) {
    if (program_->texts[program_->globals[index]].empty()) stack_.registers()[index].reset();
  }
}

void Runtime::close_modules() {
  // The tables hold nothing of the outside, and other members point to them.
  std::erase_if(states_, [&](const auto& state) { return state.get() != tables_; });
}

void Runtime::start() {
  if (stage_ == Stage::Over) {
    streams().close_all();
    rewind();
  }
  if (!in_progress()) {
    exited_ = false;
    set_status({});
  }
  initialise();
}

Stage Runtime::stage_after(Outcome outcome) {
  exited_ = exited_ || outcome == Outcome::Exit || outcome == Outcome::Abort;
  if (stage_ == Stage::End || outcome == Outcome::Abort) return Stage::Closing;
  if (outcome == Outcome::Exit) return Stage::End;
  if (stage_ == Stage::Begin) return program_->summary.reads_input ? Stage::Rules : Stage::Closing;
  if (outcome == Outcome::NextFile) close_input();
  return outcome == Outcome::Returned ? Stage::End : Stage::Rules;
}

void Runtime::advance(Stage until) {
  constexpr Section sections[] = {Section::Begin, Section::Main, Section::End};
  start();
  while (stage_ < until) {
    const Outcome outcome = run_section(sections[static_cast<int>(stage_)]);
    if (waiting_) return;
    stage_ = stage_after(outcome);
  }
}

int Runtime::close() {
  stage_ = Stage::Over;
  if (skipped_input_ && status_ == 0) status_ = 2;
  if (streams_ != nullptr) streams_->close_all();
  return status_;
}

// A failure ends the run, but earlier output is still flushed and commands are waited for.
template <typename Work>
void Runtime::closing_on_failure(Work work) {
  const auto close_and_tell = [&]() -> std::string {
    try {
      stop_waiting();
      close();
    } catch (const Interrupted&) {
      return {};
    } catch (const std::exception& also) {
      return also.what();
    }
    return {};
  };
  try {
    guarded(work);
  } catch (Error& error) {
    if (const std::string also = close_and_tell(); !also.empty()) {
      error.hint += (error.hint.empty() ? "also: " : "; also: ") + also;
    }
    throw;
  } catch (...) {
    close_and_tell();
    throw;
  }
}

void Runtime::run_until(Stage stage) {
  closing_on_failure([&] { advance(stage); });
}

int Runtime::run() {
  closing_on_failure([&] {
    advance(Stage::Closing);
    if (streams_ != nullptr && streams_->is_diverted()) {
      warn("the program ended in the middle of an edit in place, so that file is as it was");
    }
    close();
  });
  return status_;
}

int Runtime::run_function(std::string_view name, std::span<const std::string> arguments) {
  const auto call_entry = [&] {
    const Function& function = *resolve(Value::copy_of(heap_, name), false).function;
    std::pmr::vector<Value> values(&heap_);
    if (context_.fawk) {
      // fawk's entry function may take the operands as one array.
      if (function.parameter_count > 0) values.push_back(special(Special::ARGV));
    } else {
      for (const std::string& text : arguments) {
        values.push_back(Value::copy_of(heap_, text, Kind::Input));
      }
    }
    exited_ = call_function(function, values) != Outcome::Returned;
    if (exited_) return;
    if (result_.is_number() || (!context_.fawk && !result_.is_container() && !result_.is_nil())) {
      status_ = static_cast<int>(ops::to_integer(context_, result_) & 0xff);
    }
  };
  closing_on_failure([&] {
    stop_waiting();
    start();
    if (stage_ != Stage::Closing) call_entry();
    close();
  });
  return status_;
}

std::string Runtime::list_globals() {
  std::string list;
  for (std::size_t index = compiler::special_count; index < program_->globals.size(); ++index) {
    const std::string_view name = program_->texts[program_->globals[index]];
    if (name.empty() || name[0] == compiler::column_mark) continue;
    const Value value = stack_.registers()[index].owned(heap_);
    list += std::string(name) + " = ";
    if (value.is_container() || value.is_nil()) {
      list += ops::describe(value);
    } else {
      list += value.is_text() ? text::quoted(value.text()) : ops::AsText(context_, value).view();
    }
    list += '\n';
  }
  return list;
}

}  // namespace hawk::vm
