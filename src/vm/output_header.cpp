#include "vm/output_header.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "ops/convert.hpp"
#include "ops/fault.hpp"
#include "text/unicode.hpp"
#include "vm/json_record.hpp"
#include "vm/runtime.hpp"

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
  return print.c == 0 || std::ranges::any_of(origins_of_items(program, print), &Origin::is_input);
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

void OutputHeader::start_file(std::string name, const records::ColumnNames* columns,
                              JsonRecord* json) {
  file_name_ = std::move(name);
  columns_ = columns != nullptr ? columns : &no_columns_;
  json_ = json;
  for (auto& [key, names] : names_) names.is_current = false;
  if (json != nullptr) return;
  added_ = assigned_;
  std::erase_if(added_, [&](std::string_view name) { return columns_->has(name); });
  row_width_ = added_.empty() || sets_count_ ? 0 : columns_->size() + added_.size();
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
  if (number - 1 < columns_->size()) return columns_->name(number);
  const std::size_t added = number - 1 - columns_->size();
  return added < added_.size() ? added_[added] : "";
}

// As the header spells it.
std::string OutputHeader::spelling_of(std::string_view name) const {
  return std::string(columns_->has(name) ? columns_->name(columns_->number_of(name)) : name);
}

// Nothing for the whole record, and empty for an item without a name.
std::optional<std::string> OutputHeader::name_of(Origin origin, bool is_running) {
  using enum Origin::Kind;
  std::size_t number = 0;
  if (origin.kind == Unknown || origin.kind == Constant) return "";
  if (origin.kind == FieldAt) number = static_cast<std::size_t>(origin.where);
  if (origin.kind == LastField) number = is_running ? runtime_.record().count() : columns_->size();
  if (origin.kind >= Field) {
    const std::string_view global = global_name(runtime_.program(), origin.where);
    if (origin.kind == Variable) return std::string(global);
    if (global.starts_with(compiler::column_mark)) return spelling_of(global.substr(1));
    const Value& held = runtime_.stack().at(origin.where);
    if (held.refers_to_container() || (held.is_nil() && !is_running)) return "";
    if (origin.kind == Column) return spelling_of(ops::AsText(runtime_.context(), held).view());
    number = static_cast<std::size_t>(ops::to_integer(runtime_.context(), held));
  }
  return number == 0 ? std::nullopt : std::optional(std::string(column_name(number)));
}

// A row that the program has kept. CSV output makes one cell of any but the current one.
bool OutputHeader::is_whole_row(const Value& item) {
  if (!item.is_text() || item.size() == 0 || columns_->size() == 1) return false;
  if (runtime_.options().tables.csv_output || json_ != nullptr) {
    return item.text() == runtime_.record().text() &&
           item.kind() == runtime_.record().whole().kind();
  }
  Buffer padded(&runtime_.heap());
  padded.append(item.text());
  records::FieldSplitter splitter(&runtime_.heap());
  splitter.set_separator(runtime_.record().separator());
  return item.kind() == Kind::Input && splitter.split(padded.view()).count == columns_->size();
}

// Returns false if the row can have no header.
bool OutputHeader::add_whole_row(Line& line, bool is_running) {
  const bool is_csv = runtime_.options().tables.csv_output.has_value();
  if (json_ != nullptr) {
    if (!is_csv || !is_running || !json_->as_row()) return false;
    for (const std::string_view name : json_->row_names()) line.add(name);
  } else if (!sets_fields_ && !is_csv) {
    line.add(columns_->row(), columns_->size());
  } else {
    const std::size_t named = columns_->size() + added_.size();
    const std::size_t count = is_running && sets_fields_ ? runtime_.record().count() : named;
    for (std::size_t number = 1; number <= std::max(count, sets_count_ ? 0 : named); ++number) {
      runtime_.interrupt().poll();
      number <= named ? line.add(column_name(number)) : line.add_unnamed();
    }
  }
  return true;
}

// The items have their values only while the print is running.
std::pmr::string OutputHeader::names_of(const Instruction& print, bool is_running) {
  std::vector<Origin> origins = origins_of_items(runtime_.program(), print);
  if (origins.empty()) origins.push_back({Origin::Kind::Record});
  const auto is_constant = [](Origin origin) { return origin.kind == Origin::Kind::Constant; };
  if (std::ranges::all_of(origins, is_constant)) return {};
  Line line(runtime_);
  for (std::size_t index = 0; index < origins.size(); ++index) {
    const std::optional<std::string> name = name_of(origins[index], is_running);
    if (!name || (is_running && !origins[index].is_input() &&
                  is_whole_row(runtime_.stack().operands(print)[index]))) {
      if (!add_whole_row(line, is_running)) return {};
    } else {
      name->empty() ? line.add_unnamed() : line.add(*name);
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
  if (is_follower_ || columns_ == nullptr) return;
  auto found = names_.find(key_of(print));
  if (found == names_.end() || !found->second.is_current) {
    Names names{names_of(print, true)};
    if (found != names_.end()) {
      const bool differs =
          text::compare_ignoring_case(names.text, found->second.text, text::Encoding::Bytes) != 0;
      if (differs && !writer.wants_header() && channel_of(print) <= IoMode::append) {
        runtime_.warn(file_name_ +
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
  if (usual_print_ == nullptr || columns_ == nullptr) return;
  io::Writer& console = runtime_.output().console();
  if (console.wants_header()) write(console, names_of(*usual_print_, false));
}

}  // namespace hawk::vm
