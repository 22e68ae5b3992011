#include "vm/tables.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "ops/convert.hpp"
#include "ops/elements.hpp"
#include "ops/fault.hpp"
#include "records/table.hpp"
#include "records/table_text.hpp"
#include "text/quoted.hpp"
#include "text/unicode.hpp"
#include "value/map.hpp"
#include "vm/json_record.hpp"
#include "vm/json_rows.hpp"
#include "vm/output_header.hpp"

namespace hawk::vm {
namespace {

constexpr std::size_t not_found = std::string_view::npos;

bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }
bool is_letter(char byte) { return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z'; }

// The size of the mark between groups of digits that `text` starts with, or 0.
std::size_t group_mark_size(std::string_view text) {
  for (const std::string_view mark : {".", " ", "\u00A0", "\u202F"}) {
    if (text.starts_with(mark)) return mark.size();
  }
  return 0;
}

// Reads 1,5 and 1.234,5. A point can only stand before a group of three digits.
std::optional<text::Number> parse_with_decimal_comma(std::string_view cell) {
  std::string plain;
  std::size_t digits = 0;  // in the current group
  bool whole_part = true;
  for (std::size_t at = 0; at < cell.size(); ++at) {
    const std::string_view rest = cell.substr(at);
    const bool after_group =
        whole_part && digits >= 1 && digits <= 3 && plain.find_first_of("123456789") != not_found;
    const std::size_t mark = after_group ? group_mark_size(rest) : 0;
    if (mark != 0 &&
        std::min(rest.find_first_not_of("0123456789", mark), rest.size()) == mark + 3) {
      at += mark - 1;
      digits = 0;
      continue;
    }
    if (rest[0] == '.') return std::nullopt;
    whole_part = whole_part && rest[0] != ',';
    digits = is_digit(rest[0]) ? digits + 1 : 0;
    plain += rest[0] == ',' ? '.' : rest[0];
  }
  return text::parse_whole(plain);
}

}  // namespace

std::size_t column_number(Runtime& runtime, const Value& name) {
  if (JsonRecord* json = runtime.tables() != nullptr ? runtime.tables()->json() : nullptr)
    return json->number_of(ops::AsText(runtime.context(), name).view());
  if (!runtime.options().tables.header) {
    throw ops::Fault(ErrorCode::Runtime, "columns have no names without a header",
                     "use --header, or --jsonl for JSON");
  }
  return runtime.tables()->column_number(name);
}

Tables::Tables(Runtime& runtime)
    : runtime_(runtime),
      options_(runtime.options().tables),
      plain_columns_(&runtime.heap()),
      warned_(&runtime.heap()) {
  if (options_.csv_separator != 0)
    use_separator(records::FieldSeparator::csv(options_.csv_separator));
  if (options_.header || options_.decimal_comma) {
    runtime.context().cells = this;
    runtime.context().other_notation |= options_.decimal_comma;
    runtime.context().update_plain_numbers();
  }
  if (options_.output_header) runtime.output().write_headers();
  if (options_.json != JsonForm::None) json_ = std::make_unique<JsonRecord>(runtime);
  if (options_.json_output) {
    json_rows_ = std::make_unique<JsonRows>(runtime);
    runtime.output().write_rows();
  }
  if (options_.csv_output) {
    runtime.output().write_rows();
    runtime.record().quote_with(&output_);
    runtime.record().set_output_separator(runtime.special(Special::OFS) = Value::inlined(","));
    follow_output_separator();
  }
}

Tables::~Tables() = default;

void Tables::report() {
  if (json_ != nullptr) json_->report();
  if (json_rows_ != nullptr) json_rows_->report();
}

void Tables::rewind() {
  forget_header();
  if (json_ != nullptr) json_->forget();
  if (json_rows_ != nullptr) json_rows_->forget();
}

void Tables::use_separator(const records::FieldSeparator& separator) {
  runtime_.record().finish_splitting();
  runtime_.record().set_separator(separator);
  runtime_.splitter().set_csv_separator(separator.byte);
  runtime_.special(Special::FS) = Value::inlined({&separator.byte, 1});
}

void Tables::warn_of_ignored(Special separator) {
  const ops::AsText value(runtime_.context(), runtime_.special(separator));
  if (value.view() == std::string_view(&options_.csv_separator, 1) || warned_of_separator_) {
    return;
  }
  runtime_.warn(std::string(compiler::special_variables[index_of(separator)].name) +
                " has no effect on CSV; use -F to choose the separator");
  warned_of_separator_ = true;
}

std::string Tables::file_name() const {
  const ops::AsText name(runtime_.context(), runtime_.special(Special::FILENAME));
  return std::string(name.view() == "-" ? "standard input" : name.view());
}

void Tables::forget_header() {
  if (OutputHeader* header = runtime_.output().header()) header->forget_file();
  skipped_ = 0;
  if (std::exchange(columns_, nullptr) == nullptr) return;
  if (json_rows_ != nullptr) json_rows_->name_columns(nullptr);
  ops::renew(runtime_.context(), runtime_.special(Special::FIELDS), Kind::Map);
  const Program& program = runtime_.program();
  for (std::size_t index = compiler::special_count; index < program.globals.size(); ++index) {
    if (program.texts[program.globals[index]].starts_with(compiler::column_mark)) {
      runtime_.stack().registers()[index].reset();
    }
  }
}

void Tables::follow(const Tables& leader) {
  columns_ = leader.columns_;
  if (json_ != nullptr) json_->follow(*leader.json_);
  if (json_rows_ != nullptr) {
    json_rows_->follow(*leader.json_rows_);
    json_rows_->name_columns(columns_);
  }
  if (OutputHeader* header = runtime_.output().header())
    header->follow(*leader.runtime_.output().header());
  warned_.assign(leader.warned_.begin(), leader.warned_.end());
  warned_of_separator_ = leader.warned_of_separator_;
  if (options_.csv_separator != 0) use_separator(leader.runtime_.record().separator());
}

void Tables::start_file(records::RecordReader& reader) {
  if (json_ != nullptr) {
    if (OutputHeader* header = runtime_.output().header())
      header->start_file(file_name(), nullptr, json_.get());
    reader.skip_comments(options_.comment);
    return json_->start_file(reader, file_name());
  }
  if (options_.header && options_.csv_separator != 0) return read_csv_header(reader);
  skip_lines(reader);
  if (options_.header) read_plain_header(reader);
}

// A sum over the rows would count the totals below them a second time.
void Tables::finish_file() {
  if (columns_ == nullptr || runtime_.record().count() < 2) return;
  const Value first = runtime_.record().field(1);
  if (first.kind() != Kind::Input) return;
  const std::string_view label = first.text().substr(0, first.text().find_last_not_of(": ") + 1);
  for (const std::string_view word : {"total", "totals", "grand total", "sum"}) {
    if (text::compare_ignoring_case(label, word, text::Encoding::Bytes) != 0) continue;
    runtime_.warn(file_name() + ": the last row starts with " + text::quoted(first.text()) +
                  ", and was read as a record like the others");
  }
}

void Tables::skip_lines(records::RecordReader& reader) {
  reader.set_separator(records::RecordSeparator::one_byte('\n'));
  if (skipped_ < options_.skipped_lines) reader.skip_comments({});
  for (std::string_view line; skipped_ < options_.skipped_lines && reader.next(line);) ++skipped_;
  reader.skip_comments(options_.comment);
}

void Tables::read_csv_header(records::RecordReader& reader) {
  reader.skip_comments(options_.comment);
  const records::Table& table =
      reader.read_header({.name = file_name(),
                          .separator = options_.csv_separator,
                          .separator_given = options_.separator_given,
                          .skipped_lines = options_.skipped_lines,
                          .expect_utf8 = runtime_.context().encoding == text::Encoding::Utf8,
                          .warn = [this](const std::string& text) { runtime_.warn(text); }});
  use_separator(table.field_separator());
  if (!table.has_header()) return;
  publish(table.columns());
  bool padded = columns_->size() > 1;
  for (std::size_t number = 2; number <= columns_->size(); ++number) {
    padded = padded && columns_->name(number).starts_with(' ');
  }
  if (padded) {
    runtime_.warn(file_name() + ": the blanks after the separators count as part of the cells; " +
                  "if nothing is quoted, -F '[" + table.field_separator().byte + "] *' drops them");
  }
}

void Tables::read_plain_header(records::RecordReader& reader) {
  records::FieldSplitter splitter(&runtime_.heap());
  runtime_.record().finish_splitting();
  runtime_.separators().update();
  splitter.set_separator(runtime_.separators().for_fields());
  reader.set_separator(runtime_.separators().for_records());
  for (std::string_view row; reader.next(row);) {
    if (++skipped_ == 1 && row.starts_with(io::byte_order_mark)) {
      row.remove_prefix(io::byte_order_mark.size());
    }
    if (splitter.split(row).count == 0) continue;
    plain_columns_.assign(splitter.edges(), file_name() + ":" + std::to_string(skipped_), row);
    return publish(plain_columns_);
  }
}

void Tables::publish(const records::ColumnNames& columns) {
  columns_ = &columns;
  if (json_rows_ != nullptr) json_rows_->name_columns(columns_);
  if (OutputHeader* header = runtime_.output().header())
    header->start_file(file_name(), columns_, nullptr);
  warned_.assign(columns.size() + 1, false);
  Value& names = runtime_.special(Special::FIELDS);
  ops::renew(runtime_.context(), names, Kind::Map);
  for (std::size_t number = 1; number <= columns.size(); ++number) {
    value::Map::of(names).at(Value::count(number)) =
        Value::copy_of(runtime_.heap(), columns.name(number));
  }
}

std::size_t Tables::column_number(const Value& name) const {
  const ops::AsText text(runtime_.context(), name);
  if (columns_ == nullptr) {
    throw ops::Fault("there is no header in which to find the column " + text::quoted(text.view()));
  }
  const OutputHeader* const header = runtime_.output().header();
  if (const std::size_t added = header != nullptr ? header->added_column(text.view()) : 0)
    return columns_->size() + added;
  return columns_->number_of(text.view());
}

std::optional<text::Number> Tables::spelled(const Value& cell) {
  if (options_.decimal_comma) [[unlikely]] {
    return parse_with_decimal_comma(cell.text());
  }
  return ops::spelled_input(runtime_.context(), cell);
}

// A cell that was copied is known only by its text. 0 if it is not in the current record.
std::size_t Tables::column_holding(const Value& cell) {
  std::size_t first_alike = 0;
  for (std::size_t number = 1; number <= columns_->size(); ++number) {
    const Value field = runtime_.record().field(static_cast<std::int64_t>(number));
    if (!field.is_text() || field.text() != cell.text()) continue;
    if (field.text().data() == cell.text().data()) return number;
    if (first_alike == 0) first_alike = number;
  }
  return first_alike;
}

// For text that has failed to be a number.
bool Tables::deserves_warning(const Value& cell, bool compared) const {
  if (columns_ == nullptr || cell.kind() != Kind::Input) return false;
  const std::string_view text = cell.text();
  if (text.find_first_not_of(" \t") == not_found) return false;
  // Words are compared with numbers on purpose.
  return !compared ||
         (std::ranges::any_of(text, is_digit) && std::ranges::none_of(text, is_letter));
}

bool Tables::may_warn_of(const Value& cell, bool compared) const {
  return cell.is_text() && !ops::numeric_value(runtime_.context(), cell) &&
         deserves_warning(cell, compared);
}

void Tables::misused(const Value& cell, bool compared) {
  if (!deserves_warning(cell, compared)) return;
  const std::string_view text = cell.text();
  const std::size_t column = column_holding(cell);
  if (column == 0 || warned_[column]) return;

  ops::Context& context = runtime_.context();
  std::string message = file_name() + ", record ";
  message.append(ops::AsText(context, runtime_.special(Special::FNR)).view())
      .append(": " + text::quoted(text) + " in the column " + text::quoted(columns_->name(column)))
      .append(" is not a plain number, and ");
  if (compared) {
    message += "is compared as text";
  } else {
    message.append("counts as ")
        .append(ops::AsText(context, ops::from_number(text::parse_prefix(text))).view());
  }
  if (!options_.decimal_comma && parse_with_decimal_comma(text) && text.find(',') != not_found) {
    message += "; if its comma is a decimal mark, use --decimal-comma";
  }
  runtime_.warn(message);
  warned_[column] = true;  // last, since a worker's warning throws
}

void Tables::follow_output_separator() {
  const std::string_view separator = runtime_.record().output_separator().text();
  if (separator.size() != 1 || separator.find_first_of("\"\r\n") != not_found) {
    throw ops::Fault("for CSV output, OFS must be one byte, and not a quote or a line break");
  }
  output_ = records::CsvOutput(separator[0], *options_.csv_output);
}

void Tables::append_row(Buffer& out, ops::Operands items) {
  if (json_rows_ != nullptr) return json_rows_->append(out, items);
  Record& record = runtime_.record();
  const ops::Context& context = runtime_.context();
  const std::size_t row = out.size();
  std::size_t written = 0;
  const auto append_cell = [&](const Value& cell, const ops::NumberFormat& format) {
    if (written++ > 0) out.push(output_.separator());
    const std::size_t begin = out.size();
    ops::append_value(out, cell, format);
    output_.finish_field(out, begin);
  };
  const auto append_record = [&] {
    if (const auto cells = json_ != nullptr ? json_->as_row() : std::nullopt) {
      for (const Value& cell : *cells) append_cell(cell, context.conversion_format);
      return;
    }
    const OutputHeader* const header = runtime_.output().header();
    const std::size_t width = std::max(record.count(), header != nullptr ? header->row_width() : 0);
    for (std::size_t number = 1; number <= width; ++number) {
      append_cell(record.field(static_cast<std::int64_t>(number)), context.conversion_format);
    }
  };
  if (items.size() == 0) append_record();
  for (std::size_t index = 0; index < items.size(); ++index) {
    const Value& item = items[index];
    // $0 stands for its fields.
    if (item.is_text() && item.size() != 0 && item.text() == record.text() &&
        item.kind() == record.whole().kind()) {
      append_record();
    } else {
      append_cell(item, context.output_format);
    }
  }
  if (written > 0) records::CsvOutput::finish_record(out, row);
}

}  // namespace hawk::vm
