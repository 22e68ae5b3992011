#include "vm/output_header.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "ops/convert.hpp"
#include "ops/fault.hpp"
#include "text/unicode.hpp"
#include "vm/runtime.hpp"
#include "vm/tables.hpp"

namespace hawk::vm {
namespace {

unsigned channel_of(const Instruction& print) {
  return print.mode & compiler::IoMode::channel_mask;
}

// The same in a worker's copy of the program. Those with one key have the same items.
std::int64_t key_of(const Instruction& print) {
  return (print.c == 0 ? -1 : std::int64_t{print.b}) * (compiler::IoMode::channel_mask + 1) +
         channel_of(print);
}

bool prints_input(const Program& program, const Instruction& print) {
  return print.c == 0 || std::ranges::any_of(origins_of_items(program, print), [](Origin origin) {
           return origin.kind >= Origin::Kind::Record && origin.kind <= Origin::Kind::Column;
         });
}

}  // namespace

// Joins names as print joins its items.
class OutputHeader::Line {
 public:
  explicit Line(Runtime& runtime)
      : text_(&runtime.heap()), separator_(runtime.record().output_separator().text()) {
    if (const auto form = runtime.options().tables.csv_output) csv_.emplace(separator_[0], *form);
  }

  // `columns` is how many the name stands for.
  void add(std::string_view name, std::size_t columns = 1) {
    if (count_ != 0) text_.append(separator_);
    count_ += columns;
    const std::size_t begin = text_.size();
    text_.append(name);
    if (csv_) csv_->finish_field(text_, begin);
  }
  void add_unnamed() { add("column" + std::to_string(count_ + 1)); }

  [[nodiscard]] std::string_view text() const { return text_.view(); }

 private:
  Buffer text_;
  std::string_view separator_;
  std::optional<records::CsvOutput> csv_;
  std::size_t count_ = 0;
};

OutputHeader::OutputHeader(Runtime& runtime) : runtime_(runtime), names_(&runtime.heap()) {
  const Program& program = runtime.program();
  std::set<std::int32_t> used;
  for (const Instruction& code : program.code) {
    sets_count_ |= code.op == Op::SetFieldCount;
    sets_fields_ |= code.op == Op::SetField || code.op == Op::SetFieldCount;
    // A name that is read first is more likely misspelt than new.
    if (code.op == Op::Field || code.op == Op::FieldNumber) used.insert(code.b);
    if (code.op == Op::SetField && used.insert(code.a).second) {
      const std::string_view name = global_name(program, code.a);
      if (name.starts_with(compiler::column_mark)) assigned_.push_back(name.substr(1));
    }
    if (usual_print_ == nullptr && code.op == Op::Print &&
        channel_of(code) == compiler::IoMode::console &&
        &code >= program.section(Section::Main).entry &&
        &code < program.section(Section::End).entry && prints_input(program, code)) {
      usual_print_ = &code;
    }
  }
}

void OutputHeader::start_file() {
  const records::ColumnNames& columns = *runtime_.tables()->columns();
  added_ = assigned_;
  std::erase_if(added_, [&](std::string_view name) { return columns.has(name); });
  row_width_ = added_.empty() || sets_count_ ? 0 : columns.size() + added_.size();
  for (auto& [key, names] : names_) names.is_current = false;
}

void OutputHeader::follow(const OutputHeader& leader) {
  is_follower_ = true;
  added_ = leader.added_;
  row_width_ = leader.row_width_;
  for (const auto& [key, names] : leader.names_) {
    if (names.is_current) names_[key];
  }
}

std::size_t OutputHeader::added_column(std::string_view name) const {
  const auto found = std::ranges::find(added_, name);
  return found == added_.end() ? 0 : static_cast<std::size_t>(found - added_.begin()) + 1;
}

// Empty if there is no such column.
std::string_view OutputHeader::column_name(std::size_t number) const {
  const records::ColumnNames& columns = *runtime_.tables()->columns();
  if (number <= columns.size()) return columns.name(number);
  return number - columns.size() <= added_.size() ? added_[number - columns.size() - 1] : "";
}

std::optional<std::int64_t> OutputHeader::field_number(Origin origin, bool is_running) {
  using enum Origin::Kind;
  const Tables& tables = *runtime_.tables();
  if (origin.kind == Record || origin.kind == FieldAt) return origin.where;
  if (origin.kind == LastField)
    return is_running ? runtime_.record().count() : tables.columns()->size();
  if (origin.kind != Field && origin.kind != Column) return std::nullopt;
  Value held = runtime_.stack().at(origin.where);
  const std::string_view global = global_name(runtime_.program(), origin.where);
  if (origin.kind == Field && global.starts_with(compiler::column_mark)) {
    held = Value::copy_of(runtime_.heap(), global.substr(1));
  } else if (held.is_nil() || held.refers_to_container()) {
    return std::nullopt;
  } else if (origin.kind == Field) {
    return ops::to_integer(runtime_.context(), held);
  }
  const ops::AsText name(runtime_.context(), held);
  if (added_column(name.view()) == 0 && !tables.columns()->has(name.view())) return std::nullopt;
  return tables.column_number(held);
}

// A row that the program has kept for later. CSV output would make that one cell.
bool OutputHeader::is_whole_row(const Value& item) {
  const std::size_t columns = runtime_.tables()->columns()->size();
  if (!item.is_text() || columns < 2) return false;
  if (runtime_.options().tables.csv_output) {
    return item.size() != 0 && item.text() == runtime_.record().text() &&
           item.kind() == runtime_.record().whole().kind();
  }
  Buffer padded(&runtime_.heap());
  padded.append(item.text());
  records::FieldSplitter splitter(&runtime_.heap());
  splitter.set_separator(runtime_.record().separator());
  return item.kind() == Kind::Input && splitter.split(padded.view()).count == columns;
}

void OutputHeader::add_whole_row(Line& line, bool is_running) {
  const records::ColumnNames& columns = *runtime_.tables()->columns();
  if (!sets_fields_ && !runtime_.options().tables.csv_output)
    return line.add(columns.row(), columns.size());
  const std::size_t named = columns.size() + added_.size();
  const std::size_t count = is_running && sets_fields_ ? runtime_.record().count() : named;
  for (std::size_t number = 1; number <= std::max(count, sets_count_ ? 0 : named); ++number) {
    runtime_.interrupt().poll();
    number <= named ? line.add(column_name(number)) : line.add_unnamed();
  }
}

// The items have their values only while the print is running.
std::pmr::string OutputHeader::names_of(const Instruction& print, bool is_running) {
  const std::vector<Origin> origins = origins_of_items(runtime_.program(), print);
  const auto is_constant = [](Origin origin) { return origin.kind == Origin::Kind::Constant; };
  if (print.c != 0 && std::ranges::all_of(origins, is_constant)) return {};
  Line line(runtime_);
  if (print.c == 0) add_whole_row(line, is_running);
  for (std::size_t index = 0; index < origins.size(); ++index) {
    const Origin origin = origins[index];
    const std::optional<std::int64_t> number = field_number(origin, is_running);
    if (number ? *number == 0
               : is_running && is_whole_row(runtime_.stack().operands(print)[index])) {
      add_whole_row(line, is_running && number);
    } else if (origin.kind == Origin::Kind::Variable) {
      line.add(global_name(runtime_.program(), origin.where));
    } else {
      const std::string_view name = number ? column_name(static_cast<std::size_t>(*number)) : "";
      name.empty() ? line.add_unnamed() : line.add(name);
    }
  }
  return std::pmr::string(line.text(), &runtime_.heap());
}

void OutputHeader::write(io::Writer& writer, std::string_view text) {
  if (text.empty()) return;
  writer.buffer().append(text);
  writer.buffer().append(ops::AsText(runtime_.context(), runtime_.special(Special::ORS)).view());
  writer.set_wants_header(false);
}

void OutputHeader::check_followed(const Instruction& print) const {
  if (is_follower_ && !names_.contains(key_of(print))) throw ops::Fault("a header may be due");
}

void OutputHeader::precede(const Instruction& print, io::Writer& writer) {
  using compiler::IoMode;
  if (is_follower_ || runtime_.tables()->columns() == nullptr) return;
  auto found = names_.find(key_of(print));
  if (found == names_.end() || !found->second.is_current) {
    Names names{names_of(print, true)};
    if (found != names_.end()) {
      const bool differs =
          text::compare_ignoring_case(names.text, found->second.text, text::Encoding::Bytes) != 0;
      if (differs && !writer.wants_header() && channel_of(print) <= IoMode::append) {
        runtime_.warn(runtime_.tables()->file_name() +
                      ": the columns are not those of the header that has been written");
      }
      names_.erase(found);
    }
    found = names_.emplace(key_of(print), std::move(names)).first;
  }
  if (!writer.wants_header()) return;
  // A command such as sort would take a header for a row.
  bool is_table =
      channel_of(print) <= IoMode::append && &writer != &runtime_.streams().standard_error();
  if (is_table && channel_of(print) == IoMode::append) {
    const ops::AsText name(runtime_.context(), runtime_.stack().at(print.a));
    is_table =
        runtime_.host().examine(name.view(), io::Look::Outside).value_or(io::FileFacts()).size == 0;
  }
  if (!is_table) return writer.set_wants_header(false);
  if (runtime_.progress().stage() == Stage::End && channel_of(print) == IoMode::console)
    write_if_due();
  if (writer.wants_header()) write(writer, found->second.text);
}

void OutputHeader::write_if_due() {
  if (usual_print_ == nullptr || runtime_.tables()->columns() == nullptr) return;
  io::Writer& console = runtime_.output().console();
  if (console.wants_header()) write(console, names_of(*usual_print_, false));
}

}  // namespace hawk::vm
