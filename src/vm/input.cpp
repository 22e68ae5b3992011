// The main input, which walks ARGV, and getline.
#include <algorithm>

#include "ops/arithmetic.hpp"
#include "ops/convert.hpp"
#include "ops/elements.hpp"
#include "text/unicode.hpp"
#include "vm/runtime.hpp"

namespace hawk::vm {

using compiler::IoMode;

std::optional<std::string_view> assigned_name(std::string_view operand) {
  const auto in_class = [](char byte, text::CharClass which) {
    return byte == '_' || text::is_in_ascii_class(static_cast<unsigned char>(byte), which);
  };
  const std::string_view name = operand.substr(0, operand.find('='));
  if (name.empty() || name.size() == operand.size() || !in_class(name[0], text::CharClass::Alpha) ||
      !std::ranges::all_of(name,
                           [&](char byte) { return in_class(byte, text::CharClass::Alnum); })) {
    return std::nullopt;
  }
  return name;
}

void Runtime::assign_operand(std::string_view name, std::string_view text) {
  const std::int32_t global = program_->find_global(name);
  if (global != compiler::missing) {
    set_global(global, Value::copy_of(heap_, unescape(text), Kind::Input));
  }
}

bool Runtime::open_next_input() {
  Value name;
  while (name.is_nil() && next_operand_ < ops::to_integer(context_, special(Special::ARGC))) {
    interrupt_.poll();
    const Value key = Value::integer(next_operand_++);
    if (!ops::contains(context_, special(Special::ARGV), {key})) continue;
    const Value operand =
        ops::to_text(context_, ops::element(context_, special(Special::ARGV), {key}));
    if (const auto variable = assigned_name(operand.text())) {
      assign_operand(*variable, operand.text().substr(variable->size() + 1));
    } else if (operand.size() != 0) {
      name = operand.as(Kind::Input);
    }
  }
  if (name.is_nil()) {
    if (opened_input_) return false;
    name = Value::inlined("-");
  }
  opened_input_ = true;
  record_.detach();
  input_ = &streams().open_main_input(name.text());
  input_->set_separator(record_separator_);
  special(Special::FILENAME) = std::move(name);
  special(Special::FNR) = Value::integer(0);
  return true;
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
    close_input();
  }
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
  if (!waiting_ || record_separator_.mode == Mode::Regex ||
      record_separator_.mode == Mode::Paragraph) {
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
    if (!read_main(text)) return 0;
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
    } catch (const io::InputError&) {
      return -1;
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
