#include "vm/main_input.hpp"

#include <cerrno>
#include <cstring>
#include <utility>

#include "compression/format.hpp"
#include "ops/arithmetic.hpp"
#include "ops/convert.hpp"
#include "ops/elements.hpp"
#include "records/table_text.hpp"
#include "text/quoted.hpp"
#include "vm/globals.hpp"
#include "vm/process_info.hpp"
#include "vm/runtime.hpp"
#include "vm/tables.hpp"

namespace hawk::vm {

MainInput::MainInput(Runtime& runtime)
    : runtime_(runtime),
      filter_(runtime.program().gate_regexes),
      keeps_terminator_(runtime.program().mentions(Special::RT)) {
  for (const Special which : {Special::RT, Special::ARGIND}) {
    if (runtime.program().changes(which)) leave_alone(which);
  }
  if (keeps_operand_index_) runtime.special(Special::ARGIND) = Value::integer(0);
}

void MainInput::leave_alone(Special which) {
  (which == Special::RT ? keeps_terminator_ : keeps_operand_index_) &= runtime_.context().gawk;
}

void MainInput::give(records::RecordReader& reader) {
  is_given_ = opened_ = true;
  start_reading(reader);
}

void MainInput::start_reading(records::RecordReader& reader) {
  reader_ = &reader;
  reader.set_separator(runtime_.separators().for_records());
  runtime_.record().use_index(&reader.index_fields(runtime_.options().tables.csv_separator));
  quick_reader_ = keeps_terminator_ ? nullptr : reader_;
  ++files_opened_;
  first_offset_ = reader.offset();
  const std::uint64_t first_pause = runtime_.options().teamwork.first_pause;
  pause_at(first_pause == never ? never : first_offset_ + first_pause);
}

void MainInput::pause_at(std::uint64_t offset) {
  pause_ = offset;
  reader_->list_only_before(offset);
}

void MainInput::close() {
  bytes_of_closed_files_ = bytes_used();
  if (reader_ != nullptr) reader_->stop_supply();
  reader_ = quick_reader_ = nullptr;
  runtime_.record().use_index(nullptr);
}

void MainInput::rewind() {
  runtime_.record().clear();
  close();
  opening_ = nullptr;
  if (Tables* tables = runtime_.tables()) tables->rewind();
  next_operand_ = 1;
  opened_ = skipped_ = file_unfinished_ = false;
  runtime_.special(Special::NR) = runtime_.special(Special::FNR) = Value::integer(0);
}

void MainInput::describe(Error& error) const {
  error.in_file_rules = in_file_rules_;
  const Value& name = runtime_.special(Special::FILENAME);
  const Value& number = runtime_.special(Special::FNR);
  if (!opened_ || !name.is_text() || !number.is_integer()) return;
  error.input_name = name.text() == "-" ? "standard input" : name.text();
  error.record_number = number.as_integer();
}

// Nil when there are no more files.
Value MainInput::next_name() {
  ops::Context& context = runtime_.context();
  Value& operands = runtime_.special(Special::ARGV);
  while (next_operand_ < ops::to_integer(context, runtime_.special(Special::ARGC))) {
    context.interrupt.poll();
    const Value key = Value::integer(next_operand_++);
    if (!ops::contains(context, operands, {key})) continue;
    const Value operand = ops::to_text(context, ops::element(context, operands, {key}));
    if (keeps_operand_index_) runtime_.special(Special::ARGIND) = key;
    if (assigned_name(operand.text()) && runtime_.options().operands_assign) {
      assign(runtime_, operand.text());
    } else if (operand.size() != 0) {
      return operand.as(Kind::Input);
    }
  }
  return opened_ ? Value() : Value::inlined("-");
}

// Returns false if the rules ended with nextfile.
bool MainInput::run_file_rules(std::string_view routine) {
  const Function* rules = runtime_.program().find_function(routine);
  if (rules == nullptr) return true;
  struct Scope {
    MainInput& input;
    bool next_was_allowed;
    ~Scope() {
      input.runtime_.progress().allow_next(next_was_allowed);
      input.in_file_rules_ = false;
    }
  };
  const bool begins = routine == compiler::begin_file_routine;
  const Scope scope{*this, runtime_.progress().allow_next(begins)};
  in_file_rules_ = true;
  if (begins) runtime_.record().assign(Value::inlined("", Kind::Input));
  runtime_.stack().keep_running_routine_live();
  const Outcome outcome = runtime_.calls().call_function(*rules, {});
  if (outcome == Outcome::Next) throw ops::Fault("next cannot be used in BEGINFILE");
  if (outcome == Outcome::Exit || outcome == Outcome::Abort) throw Leaving{outcome};
  return outcome == Outcome::Returned;
}

// Returns false for a directory, and for a file that cannot be read and that BEGINFILE chooses to
// skip.
bool MainInput::open(const Value& name) {
  opened_ = true;
  runtime_.record().detach();
  runtime_.special(Special::FILENAME) = name;
  runtime_.special(Special::FNR) = Value::integer(0);
  if (Tables* tables = runtime_.tables()) tables->forget_header();
  try {
    opening_ = &runtime_.streams().open_main_input(name.text());
  } catch (const io::InputError& error) {
    note_error(runtime_, std::strerror(error.code()), error.code());
    if (!run_file_rules(compiler::begin_file_routine)) return false;
    if (error.code() != EISDIR) throw;
    runtime_.warn(text::quoted(name.text()) + " is a directory, and is skipped");
    skipped_ = !runtime_.context().gawk;
    return false;
  }
  if (runtime_.program().find_function(compiler::begin_file_routine) != nullptr)
    note_error(runtime_, "");
  return true;
}

// Reading a header may meet InputPending, and then the next call goes on with that file.
bool MainInput::open_next() {
  if (in_file_rules_) throw ops::Fault("getline needs a redirection in BEGINFILE and ENDFILE");
  Tables* const tables = runtime_.tables();
  while (!is_given_) {
    if (std::exchange(file_unfinished_, false)) run_file_rules(compiler::end_file_routine);
    if (auto part = opening_ == nullptr && opened_ ? runtime_.host().next_input_part() : nullptr) {
      runtime_.record().detach();
      runtime_.special(Special::FNR) = Value::integer(0);
      if (tables != nullptr) tables->forget_header();
      opening_ = &runtime_.streams().open_main_input(std::move(part));
    }
    if (opening_ == nullptr) {
      const Value name = next_name();
      if (name.is_nil()) break;
      if (!open(name)) continue;
    }
    if (tables != nullptr) tables->start_file(*opening_);
    records::RecordReader* const reader = std::exchange(opening_, nullptr);
    file_unfinished_ = true;
    if (!run_file_rules(compiler::begin_file_routine)) continue;
    start_reading(*reader);
    before_first_record_ = true;
    return true;
  }
  return false;
}

void MainInput::note_terminator(const records::RecordReader& reader) {
  if (keeps_terminator_)
    runtime_.special(Special::RT) = Value::copy_of(runtime_.heap(), reader.terminator());
}

void MainInput::count_record(Special counter) {
  Value& count = runtime_.special(counter);
  if (!count.increment())
    count = ops::from_number(ops::add(runtime_.context(), count, Value::integer(1)));
}

void MainInput::skip_idle_records() {
  Value& total = runtime_.special(Special::NR);
  Value& in_file = runtime_.special(Special::FNR);
  // Adding them all at once must come to the same as adding one at a time.
  const auto exact = [](const Value& count) {
    return count.is_integer() && count.as_integer() < INT64_MAX / 2;
  };
  if (!exact(total) || !exact(in_file)) {
    filter_.rest();
    return;
  }
  const auto skipped = static_cast<std::int64_t>(filter_.skip(*reader_, runtime_.regexes()));
  total.set_integer(total.as_integer() + skipped);
  in_file.set_integer(in_file.as_integer() + skipped);
}

// Warns of a file that is not the text that it is taken for.
void MainInput::check_first_record(std::string_view text) {
  const ops::AsText name(runtime_.context(), runtime_.special(Special::FILENAME));
  const RuntimeOptions& options = runtime_.options();
  std::optional<std::string> warning;
  if (!options.input_encoding) warning = records::encoding_warning(name.view(), text);
  if (!warning && !options.decompresses &&
      !io::standard_stream_named(name.view(), io::FileMode::Read)) {
    // Decoding has changed the first bytes.
    const auto file = options.input_encoding && runtime_.permits(Capability::file_reads)
                          ? runtime_.host().examine(name.view(), io::Look::Inside)
                          : std::nullopt;
    warning = compression::compression_warning(name.view(),
                                               file ? std::string_view(file->start) : text, "-z");
  }
  if (warning) runtime_.warn(*warning);
}

bool MainInput::read(std::string_view& text) {
  while (reader_ == nullptr || !reader_->next_buffered(text)) {
    runtime_.interrupt().poll();
    if (reader_ == nullptr && !open_next()) return false;
    runtime_.record().detach();
    if (reader_->next(text)) break;
    if (Tables* tables = runtime_.tables(); tables != nullptr && !before_first_record_)
      tables->finish_file();
    close();
  }
  if (std::exchange(before_first_record_, false)) check_first_record(text);
  note_terminator(*reader_);
  count_record(Special::NR);
  count_record(Special::FNR);
  return true;
}

bool MainInput::next_record() {
  if (reader_ != nullptr && reader_->offset() >= pause_ && reader_->buffered_records().empty()) {
    paused_ = true;
    return false;
  }
  std::string_view text;
  try {
    if (!read(text)) return false;
  } catch (const io::InputPending&) {
    runtime_.progress().wait_for_input();
    return false;
  }
  runtime_.record().borrow(text, reader_->ascii());
  return true;
}

}  // namespace hawk::vm
