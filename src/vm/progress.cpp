#include "vm/progress.hpp"

#include <exception>
#include <utility>

#include "ops/convert.hpp"
#include "vm/output_header.hpp"
#include "vm/runtime.hpp"
#include "vm/tables.hpp"

namespace hawk::vm {
namespace {

// One without a place comes from reading the record, which would only fail again.
bool spoils_only_its_record(const Error& error) {
  using enum ErrorCode;
  return error.location && !error.in_file_rules && error.code != Memory && error.code != Halted &&
         error.code != TimeLimit && error.code != OutputLimit && error.code != Denied &&
         error.code != Io;
}

}  // namespace

// Starts the section, or goes on from the getline at which it had to wait.
Outcome Progress::run_section(Section section) {
  struct Scope {
    Progress& progress;
    ~Scope() {
      if (progress.waiting_at_ == nullptr) progress.runtime_.stack().unwind(0);
      progress.in_section_ = progress.in_rules_ = false;
    }
  };
  const Calls::Nesting nesting(runtime_.calls());
  in_section_ = true;
  in_rules_ = section == Section::Main;
  waiting_ = false;
  const Scope scope{*this};
  const Instruction* pc = std::exchange(waiting_at_, nullptr);
  if (pc == nullptr) {
    const Function& routine = runtime_.program().section(section);
    runtime_.stack().push_checked(routine, nullptr, {});
    pc = routine.entry;
  }
  const Outcome outcome = runtime_.executor().execute(pc);
  // The host may call the waiting function again meanwhile.
  if (waiting_at_ != nullptr) runtime_.stack().keep_running_routine_live();
  return outcome;
}

Outcome Progress::run_rules() {
  return runtime_.guarded([&] {
    Outcome outcome = Outcome::Next;
    while (outcome == Outcome::Next) outcome = run_section(Section::Main);
    return outcome;
  });
}

bool Progress::can_wait() const { return in_section_ && runtime_.calls().nesting() == 1; }

void Progress::stop_waiting() {
  runtime_.stack().unwind(0);
  waiting_ = false;
  waiting_at_ = nullptr;
}

bool Progress::still_waits_after(std::string_view input) const {
  using Mode = records::RecordSeparator::Mode;
  const records::RecordSeparator& separator = runtime_.separators().for_records();
  const TableOptions& tables = runtime_.options().tables;
  if (!waiting_ || tables.header || tables.json != JsonForm::None ||
      runtime_.options().input_encoding || separator.mode == Mode::Regex ||
      separator.mode == Mode::Paragraph) {
    return false;
  }
  if (runtime_.streams().may_decompress_standard_input()) return false;
  return input.find(separator.byte) == std::string_view::npos;
}

void Progress::set_status(const Value& given) {
  status_ = static_cast<int>(ops::to_integer(runtime_.context(), given) & 0xff);
  exit_value_ = given.owned(runtime_.heap());
}

void Progress::exit_from_host_call(Outcome outcome) {
  exited_ = true;
  if (in_progress() && stage_ < Stage::End) {
    stop_waiting();
    stage_ = outcome == Outcome::Abort ? Stage::Closing : Stage::End;
  }
}

void Progress::initialise() {
  if (std::exchange(initialised_, true)) return;
  try {
    runtime_.output().open_first_file();
    const Function& initialisers = runtime_.program().section(Section::Initialisers);
    if (runtime_.calls().call_function(initialisers, {}) != Outcome::Returned) {
      exited_ = true;
      stage_ = Stage::Closing;
    }
  } catch (...) {
    initialised_ = false;  // or the next run would go on with some globals unset
    throw;
  }
}

// This allocates nothing, so a destructor or the handling of a failure may call it.
void Progress::rewind() {
  stop_waiting();
  runtime_.input().rewind();
  runtime_.output().forget_console();
  runtime_.drop_streams();
  stage_ = Stage::Begin;
  set_status({});
  exited_ = false;
  // The globals without a name hold the states of the range patterns.
  const Program& program = runtime_.program();
  for (std::size_t index = compiler::special_count; index < program.globals.size(); ++index) {
    if (program.texts[program.globals[index]].empty()) runtime_.stack().registers()[index].reset();
  }
}

void Progress::start() {
  if (stage_ == Stage::Over) {
    runtime_.streams().close_all();
    rewind();
  }
  if (!in_progress()) {
    exited_ = false;
    set_status({});
  }
  initialise();
}

Stage Progress::stage_after(Outcome outcome) {
  exited_ = exited_ || outcome == Outcome::Exit || outcome == Outcome::Abort;
  if (stage_ == Stage::End || outcome == Outcome::Abort) return Stage::Closing;
  if (outcome == Outcome::Exit) return Stage::End;
  if (stage_ == Stage::Begin) {
    return runtime_.program().summary.reads_input ? Stage::Rules : Stage::Closing;
  }
  if (outcome == Outcome::NextFile) runtime_.input().close();
  return outcome == Outcome::Returned ? Stage::End : Stage::Rules;
}

void Progress::advance(Stage until) {
  constexpr Section sections[] = {Section::Begin, Section::Main, Section::End};
  start();
  while (stage_ < until) {
    Outcome outcome = Outcome::Next;
    try {
      outcome = run_section(sections[static_cast<int>(stage_)]);
    } catch (const Error& error) {
      const auto report = runtime_.options().on_record_error;
      if (report == nullptr || stage_ != Stage::Rules || !spoils_only_its_record(error)) throw;
      runtime_.flush();
      report(runtime_, error);
    }
    if (waiting_) return;
    if (runtime_.input().take_pause()) {
      team()->take_over();
    } else {
      stage_ = stage_after(outcome);
    }
  }
}

Team* Progress::team() {
  const auto make = runtime_.options().teamwork.make;
  if (team_ == nullptr && make != nullptr) team_ = make(runtime_);
  return team_.get();
}

void Progress::close() {
  stage_ = Stage::Over;
  if (records::RecordReader* reader = runtime_.input().reader()) reader->stop_supply();
  if (runtime_.input().has_skipped_a_file() && status_ == 0) status_ = 2;
  if (streams::StreamTable* streams = runtime_.streams_if_any()) streams->close_all();
}

// A failure ends the run, but earlier output is still flushed and commands are waited for.
template <typename Work>
void Progress::closing_on_failure(Work work) {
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
    runtime_.guarded(work);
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

void Progress::run_until(Stage stage) {
  closing_on_failure([&] { advance(stage); });
}

int Progress::run() {
  closing_on_failure([&] {
    advance(Stage::Closing);
    if (OutputHeader* header = runtime_.output().header()) header->write_if_due();
    if (Tables* tables = runtime_.tables()) tables->report();
    if (const streams::StreamTable* streams = runtime_.streams_if_any();
        streams != nullptr && streams->is_diverted()) {
      runtime_.warn(
          "the program ended in the middle of an edit in place, so that file is as it was");
    }
    close();
  });
  return status_;
}

int Progress::run_function(std::string_view name, std::span<const std::string> arguments) {
  ops::Context& context = runtime_.context();
  Calls& calls = runtime_.calls();
  const auto call_entry = [&] {
    const Function& function = *calls.resolve(Value::copy_of(context.heap, name), false).function;
    std::pmr::vector<Value> values(&context.heap);
    if (context.fawk) {
      // fawk's entry function may take the operands as one array.
      if (function.parameter_count > 0) values.push_back(runtime_.special(Special::ARGV));
    } else {
      for (const std::string& text : arguments) {
        values.push_back(Value::copy_of(context.heap, text, Kind::Input));
      }
    }
    exited_ = calls.call_function(function, values) != Outcome::Returned;
    if (exited_) return;
    const Value& result = calls.result();
    if (result.is_number() || (!context.fawk && !result.is_container() && !result.is_nil())) {
      status_ = static_cast<int>(ops::to_integer(context, result) & 0xff);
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

}  // namespace hawk::vm
