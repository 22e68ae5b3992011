// The CSV and table modes of the RecordReader.
//
// A kernel lists the records that need no care, and stops before the first that does. That one is
// cut here, line by line, and then the kernel goes on.
#include <algorithm>
#include <optional>
#include <utility>

#include "records/json_input.hpp"
#include "records/record_reader.hpp"
#include "records/table.hpp"
#include "records/table_text.hpp"
#include "text/quoted.hpp"
#include "text/unicode.hpp"

namespace hawk::records {
namespace {

// The first quote that takes in a line break, and either never closes or is not around a whole
// field. A redirected getline does not tell its reader the separator, so any punctuation passes.
std::optional<std::size_t> find_stray_quote(std::string_view text, char separator) {
  constexpr std::size_t none = std::string_view::npos;
  const auto is_data = [&](std::size_t at) {
    if (at >= text.size() || text[at] == separator) return false;
    const auto byte = static_cast<unsigned char>(text[at]);
    return byte == ' ' || byte >= 0x80 || text::is_in_ascii_class(byte, text::CharClass::Alnum);
  };
  for (std::size_t open = text.find('"'); open != none;) {
    const std::size_t close = find_lone_quote(text, open + 1);
    if (close == none || is_data(open - 1) || is_data(close + 1)) {
      if (text.substr(open, close - open).find('\n') != none) return open;
    }
    open = close == none ? none : text.find('"', close + 1);
  }
  return std::nullopt;
}

}  // namespace

const Table& RecordReader::read_header(const TableOptions& options) {
  if (table_ == nullptr) {
    table_ = std::make_unique<Table>(options, options_.memory, options_.level);
    if (end_ == nullptr) {
      table_text_ = std::make_unique<TableText>(*stream_, options.name, options.skipped_lines,
                                                options_.memory, comment_);
      stream_ = table_text_.get();
    }
    separator_ = RecordSeparator::csv();
    next_position_ = last_position_;
  }
  std::string_view header;
  if (!table_->has_header()) next(header);
  return *table_;
}

void RecordReader::follow(const RecordReader& leader,
                          const std::function<void(const std::string&)>& warn) {
  if (leader.options_.warn) options_.warn = warn;
  comment_ = leader.comment_;
  if (leader.separator_is_fixed_) fix_separator(leader.separator_);
  if (leader.json_ != nullptr)
    json_ = std::make_unique<JsonInput>(*leader.json_, options_.memory, options_.level);
  if (leader.table_ == nullptr) return;
  table_ = std::make_unique<Table>(*leader.table_, warn, options_.memory, options_.level);
  separator_ = leader.separator_;
}

char RecordReader::field_separator() const {
  return table_ != nullptr ? table_->layout().separator : csv_separator_;
}

LineCounts RecordReader::lines() const {
  if (json_ != nullptr) return {json_->lines(), json_->findings().skipped};
  return {table_ != nullptr ? table_->lines() : 0};
}

void RecordReader::add_lines(LineCounts counts) {
  if (table_ != nullptr) table_->add_lines(counts.all);
  if (json_ == nullptr) return;
  json_->lines() += counts.all;
  json_->findings().skipped += counts.bad;
}

bool RecordReader::next_csv(std::string_view& record) {
  if (!at_start_) return next_csv_row(record);
  drop_byte_order_mark();
  if (!next_csv_row(record)) return false;
  check_first_row(record);
  return true;
}

bool RecordReader::next_csv_row(std::string_view& record) {
  while (reach_record()) {
    if (index_csv()) return next_buffered(record);
    take_csv(record, find_csv_end());
    if (table_ == nullptr || table_->accept(record)) return true;
  }
  terminator_size_ = 0;
  return false;
}

void RecordReader::drop_byte_order_mark() {
  if (offset() == 0 && continues_with(0, io::byte_order_mark)) start_ += io::byte_order_mark.size();
  at_start_ = false;
}

// Whether it has listed any records.
bool RecordReader::index_csv() {
  if (table_ != nullptr && !table_->has_header()) return false;
  simd::CsvLayout layout =
      table_ != nullptr ? table_->layout() : simd::CsvLayout{.separator = csv_separator_};
  layout.crlf = crlf_;
  const std::size_t size = prepare_stretch();
  const std::size_t words = simd::csv_mark_words(size);
  if (field_marks_.size() < 2 * words) field_marks_.replace(2 * words);
  const simd::CsvMarks marks{field_marks_.data(), field_marks_.data() + words};
  const simd::CsvRecords found = simd::csv_index_kernels(options_.level)
                                     .records(start_, size, positions_.data(), marks, layout);
  if (found.count == 0) return false;
  terminator_size_ = crlf_ ? 2 : 1;
  const std::string_view listed(start_, next_position_[found.count - 1] + terminator_size_);
  // A warning comes just before its record, wherever the reads have ended.
  if (table_ != nullptr ? !table_->accept_listed(listed, found)
                        : found.multiline && !found.marked && options_.warn &&
                              find_stray_quote(listed, csv_separator_)) {
    return false;
  }
  last_position_ = next_position_ + found.count;
  ascii_ = found.ascii;
  if (found.marked) csv_index_ = {start_, last_position_[-1], marks, layout.separator};
  return true;
}

// The offset of the newline that ends the next record, if any does.
std::size_t RecordReader::find_csv_end() {
  bool quoted = false;
  for (std::size_t from = 0;;) {
    const std::size_t stop = find_reading('\n', from);
    const std::string_view line = pending().substr(from, stop - from);
    if (table_ != nullptr) {
      quoted = table_->ends_in_quotes(line, quoted, stop == std::string_view::npos);
    } else if (std::ranges::count(line, '"') % 2 != 0) {
      quoted = !quoted;
    }
    if (!quoted || stop == std::string_view::npos) return stop;
    from = stop + 1;
  }
}

void RecordReader::take_csv(std::string_view& record, std::size_t newline) {
  check_quotes(pending().substr(0, newline));
  if (newline == std::string_view::npos) {
    take_rest(record);
  } else {
    take_line(record, newline);
    crlf_ = terminator_size_ == 2;
  }
}

// Only a table adapts to how its file was saved. Quoted text, and UTF-16, prove nothing.
void RecordReader::check_first_row(std::string_view row) {
  if (table_ != nullptr || !options_.warn || !io::marked_encoding(row).empty()) return;
  std::string bare;
  bool quoted = false;
  for (const char byte : row.substr(0, 4096)) {
    if (byte == '"') quoted = !quoted;
    if (!quoted) bare += byte;
  }
  const auto has = [&](char byte) { return bare.find(byte) != std::string::npos; };
  const bool unsplit = knows_csv_separator_ && !has(csv_separator_);
  const char* const problem =
      has('\r') && terminator_size_ == 0
          ? "the lines seem to end in CR alone, which only --header reads"
      : unsplit && has('\t') ? "the fields seem to be separated by tabs; use --tsv"
      : unsplit && has(';')  ? "the fields seem to be separated by semicolons; use -F ';'"
                             : nullptr;
  if (problem != nullptr) std::exchange(options_.warn, nullptr)(problem);
}

// A table has stricter rules of its own.
void RecordReader::check_quotes(std::string_view records) {
  if (table_ != nullptr || !options_.warn) return;
  const std::optional<std::size_t> quote = find_stray_quote(records, csv_separator_);
  if (!quote) return;
  const std::size_t begin = records.rfind('\n', *quote) + 1;
  const std::string_view line =
      records.substr(begin, records.find_first_of("\r\n", *quote) - begin);
  options_.warn("a stray quote joins the row " + text::quoted(line) + " to the lines after it");
  options_.warn = nullptr;
}

}  // namespace hawk::records
