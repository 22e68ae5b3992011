// The main input, which walks ARGV, and getline.
#include <algorithm>
#include <cerrno>
#include <cstring>
#include <utility>

#include "io/table_text.hpp"
#include "ops/arithmetic.hpp"
#include "ops/convert.hpp"
#include "ops/elements.hpp"
#include "text/quoted.hpp"
#include "text/unicode.hpp"
#include "vm/runtime.hpp"
#include "vm/stream_settings.hpp"
#include "vm/tables.hpp"

namespace hawk::vm {

using compiler::IoMode;

std::optional<std::string_view> assigned_name(std::string_view operand) {
  const auto in_class = [](char byte, text::CharClass which) {
    return byte == '_' || text::is_in_ascii_class(static_cast<unsigned char>(byte), which);
  };
  const auto is_word = [&](std::string_view word) {
    return !word.empty() && in_class(word[0], text::CharClass::Alpha) &&
           std::ranges::all_of(word,
                               [&](char byte) { return in_class(byte, text::CharClass::Alnum); });
  };
  const std::string_view name = operand.substr(0, operand.find('='));
  const QualifiedName parts(name);
  if (name.size() == operand.size() || !is_word(parts.member) ||
      (parts.member != name && !is_word(parts.module))) {
    return std::nullopt;
  }
  return name;
}

void Runtime::assign_operand(std::string_view name, std::string_view text) {
  const std::int32_t global = program_->find_global(without_default_namespace(name));
  if (global == compiler::missing) return;
  Value value = Value::copy_of(heap_, unescape(text, program_->summary.dialect), Kind::Input);
  // Only cells have decimal commas: rate=1.125 must not come to mean 1125.
  if ((options_.tables.decimal_comma || context_.locale.point_is_used()) &&
      text.find('.') != std::string_view::npos) {
    if (const auto number = ops::spelled_number(value)) value = ops::from_number(*number);
  }
  set_global(global, std::move(value));
}

// Nil when there are no more files.
Value Runtime::next_input_name() {
  while (next_operand_ < ops::to_integer(context_, special(Special::ARGC))) {
    interrupt_.poll();
    const Value key = Value::integer(next_operand_++);
    if (!ops::contains(context_, special(Special::ARGV), {key})) continue;
    const Value operand =
        ops::to_text(context_, ops::element(context_, special(Special::ARGV), {key}));
    if (keeps_operand_index_) special(Special::ARGIND) = key;
    if (const auto variable = assigned_name(operand.text()); variable && options_.operands_assign) {
      assign_operand(*variable, operand.text().substr(variable->size() + 1));
    } else if (operand.size() != 0) {
      return operand.as(Kind::Input);
    }
  }
  return opened_input_ ? Value() : Value::inlined("-");
}

// Returns false if the rules ended with nextfile.
bool Runtime::run_file_rules(std::string_view routine) {
  const Function* rules = program_->find_function(routine);
  if (rules == nullptr) return true;
  struct Scope {
    Runtime& runtime;
    bool in_rules;
    ~Scope() {
      runtime.in_rules_ = in_rules;
      runtime.in_file_rules_ = false;
    }
  };
  const bool begins = routine == compiler::begin_file_routine;
  const Scope scope{*this, std::exchange(in_rules_, begins)};
  in_file_rules_ = true;
  if (begins) record_.assign(Value::inlined("", Kind::Input));
  keep_running_routine_live();
  const Outcome outcome = call_function(*rules, {});
  if (outcome == Outcome::Next) throw ops::Fault("next cannot be used in BEGINFILE");
  if (outcome == Outcome::Exit || outcome == Outcome::Abort) throw Leaving{outcome};
  return outcome == Outcome::Returned;
}

// Returns false for a directory, and for a file that cannot be read and that BEGINFILE chooses to
// skip.
bool Runtime::open_input(const Value& name) {
  opened_input_ = true;
  record_.detach();
  special(Special::FILENAME) = name;
  special(Special::FNR) = Value::integer(0);
  if (tables_ != nullptr) tables_->forget_header();
  const bool has_rules = program_->find_function(compiler::begin_file_routine) != nullptr;
  try {
    opening_ = &streams().open_main_input(name.text());
  } catch (const io::InputError& error) {
    note_error(std::strerror(error.code()), error.code());
    if (!run_file_rules(compiler::begin_file_routine)) return false;
    if (error.code() != EISDIR) throw;
    warn(text::quoted(name.text()) + " is a directory, and is skipped");
    skipped_input_ = !context_.gawk;
    return false;
  }
  if (has_rules) note_error("");
  return true;
}

// Reading a header may meet InputPending, and then the next call goes on with that file.
bool Runtime::open_next_input() {
  if (in_file_rules_) throw ops::Fault("getline needs a redirection in BEGINFILE and ENDFILE");
  while (true) {
    if (std::exchange(file_unfinished_, false)) run_file_rules(compiler::end_file_routine);
    if (auto part = opening_ == nullptr && opened_input_ ? host_.next_input_part() : nullptr) {
      record_.detach();
      special(Special::FNR) = Value::integer(0);
      if (tables_ != nullptr) tables_->forget_header();
      opening_ = &streams().open_main_input(std::move(part));
    }
    if (opening_ == nullptr) {
      const Value name = next_input_name();
      if (name.is_nil()) return false;
      if (!open_input(name)) continue;
    }
    if (tables_ != nullptr) tables_->start_file(*opening_);
    io::RecordReader* const reader = std::exchange(opening_, nullptr);
    file_unfinished_ = true;
    if (!run_file_rules(compiler::begin_file_routine)) continue;
    input_ = reader;
    input_->set_separator(record_separator_);
    record_.use_index(&input_->index_fields(options_.tables.csv_separator));
    quick_input_ = keeps_terminator_ ? nullptr : input_;
    before_first_record_ = true;
    return true;
  }
}

void Runtime::note_terminator(const io::RecordReader& reader) {
  if (keeps_terminator_) special(Special::RT) = Value::copy_of(heap_, reader.terminator());
}

void Runtime::count_record(Special counter) {
  special(counter) = ops::from_number(ops::add(context_, special(counter), Value::integer(1)));
}

void Runtime::skip_idle_records() {
  Value& total = special(Special::NR);
  Value& in_file = special(Special::FNR);
  // Adding them all at once must come to the same as adding one at a time.
  const auto exact = [](const Value& count) {
    return count.is_integer() && count.as_integer() < INT64_MAX / 2;
  };
  if (!exact(total) || !exact(in_file)) {
    filter_.rest();
    return;
  }
  const auto skipped = static_cast<std::int64_t>(filter_.skip(*input_, regexes_));
  total.set_integer(total.as_integer() + skipped);
  in_file.set_integer(in_file.as_integer() + skipped);
}

// Leaves the current record as it is.
bool Runtime::read_main(std::string_view& text) {
  while (input_ == nullptr || !input_->next_buffered(text)) {
    interrupt_.poll();
    if (input_ == nullptr && !open_next_input()) return false;
    record_.detach();
    if (input_->next(text)) break;
    if (tables_ != nullptr && !before_first_record_) tables_->finish_file();
    close_input();
  }
  if (std::exchange(before_first_record_, false) && !options_.input_encoding) {
    const ops::AsText name(context_, special(Special::FILENAME));
    if (const auto warning = io::encoding_warning(name.view(), text)) warn(*warning);
  }
  note_terminator(*input_);
  count_record(Special::NR);
  count_record(Special::FNR);
  return true;
}

bool Runtime::next_record() {
  std::string_view text;
  try {
    if (!read_main(text)) return false;
  } catch (const InputPending&) {
    waiting_ = true;  // the rules return, and start again when there is more
    return false;
  }
  record_.borrow(text, input_->ascii());
  return true;
}

bool Runtime::still_waits_after(std::string_view input) const {
  using Mode = io::RecordSeparator::Mode;
  if (!waiting_ || options_.tables.header || options_.input_encoding ||
      record_separator_.mode == Mode::Regex || record_separator_.mode == Mode::Paragraph) {
    return false;
  }
  return input.find(record_separator_.byte) == std::string_view::npos;
}

// A getline that finds its input pending has had no effect, so it can simply be repeated later.
int Runtime::getline(const Instruction& instruction) {
  try {
    return read_line(instruction);
  } catch (const InputPending&) {
    if (!in_section_ || nested_executions_ != 1) throw;
    waiting_ = true;
    waiting_at_ = &instruction;
    throw Leaving{Outcome::Returned};
  }
}

int Runtime::read_line(const Instruction& instruction) {
  const unsigned channel = instruction.mode & IoMode::channel_mask;
  const bool into_variable = (instruction.mode & IoMode::into_variable) != 0;
  std::string_view text;
  if (channel == IoMode::console) {
    try {
      if (!read_main(text)) return 0;
    } catch (const io::InputError& error) {
      if (error.code() != ETIMEDOUT) throw;
      return failed_getline(*this, ops::AsText(context_, special(Special::FILENAME)).view(), error);
    }
    if (!into_variable) {
      record_.borrow(text, input_->ascii());
      return 1;
    }
  } else {
    const io::InputKind kind = channel == IoMode::file   ? io::InputKind::File
                               : channel == IoMode::pipe ? io::InputKind::Pipe
                                                         : io::InputKind::TwoWay;
    try {
      io::RecordReader& reader =
          streams().reader(ops::AsText(context_, stack_.at(instruction.a)).view(), kind);
      reader.set_separator(record_separator_);
      if (!reader.next_buffered(text)) {
        record_.detach();  // standard input may be the main input too
        if (!reader.next(text)) return 0;
      }
      note_terminator(reader);
    } catch (const io::InputError& error) {
      return failed_getline(*this, ops::AsText(context_, stack_.at(instruction.a)).view(), error);
    }
  }
  if (into_variable) {
    const Kind kind = (instruction.mode & IoMode::as_bytes) != 0 ? Kind::Bytes : Kind::Input;
    stack_.at(instruction.c) = Value::copy_of_padded(heap_, text, kind);
  } else {
    context_.start().append(text);
    record_.assign_scratch(Kind::Input);
  }
  return 1;
}

}  // namespace hawk::vm
