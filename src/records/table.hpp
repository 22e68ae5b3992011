// A table as people save it: CSV or TSV whose first row names the columns.
//
// For each input file, before its first record:
//
//   const Table& table = reader.read_header({.name = filename, .warn = print_warning});
//   splitter.set_separator(table.field_separator());   // it may differ from file to file
//   number = table.columns().number_of("qty");         // once per file for a constant name
//
// Then next_buffered() and next() give the rows as they give any records. The reader forgives:
//
//   - a byte order mark, UTF-16 or UTF-32, and lines that end in CR LF or CR (table_text.hpp);
//   - rows whose fields are all blank, above the header or below, which are not records;
//   - a semicolon or a tab as the separator, told from the header or from a line such as `sep=;`;
//   - a quote in the middle of a field, as in `5" nail`, which is data and opens nothing.
//
// It warns, once per file each, of rows shorter or longer than the header, a header that looks
// like a title or has two kinds of separator, and text that is not UTF-8. A quote that never closes
// is an InputError. Messages start with "name:line: " and name the command's flag that would help.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory_resource>
#include <string>
#include <string_view>

#include "records/column_names.hpp"
#include "records/field_splitter.hpp"
#include "simd/csv_index.hpp"

namespace hawk::records {

struct TableOptions {
  std::string name;               // Of the file, for messages.
  char separator = ',';           // A tab for --tsv. Not a quote, CR or newline.
  bool separator_given = false;   // By -F, so that the header has no say.
  std::size_t skipped_lines = 0;  // --skip
  bool expect_utf8 = true;        // False where text is bytes.
  // Gets a sentence without prefix or newline.
  std::function<void(const std::string&)> warn = nullptr;
};

class Table {
 public:
  Table(TableOptions options, std::pmr::memory_resource* memory, simd::Level level);
  // One that goes on from where `leader` is, for another thread. It knows no names.
  Table(const Table& leader, std::function<void(const std::string&)> warn,
        std::pmr::memory_resource* memory, simd::Level level);

  // False for an input without any row. It has no columns, so look up none.
  [[nodiscard]] bool has_header() const { return column_count_ != 0; }
  [[nodiscard]] const ColumnNames& columns() const { return columns_; }
  [[nodiscard]] FieldSeparator field_separator() const {
    return FieldSeparator::csv(layout_.separator, true);
  }

  // The rest is for the RecordReader, which shows others only a const Table.

  // What the rows that the kernel lists must be like.
  [[nodiscard]] const simd::CsvLayout& layout() const { return layout_; }
  // Returns false, and does nothing, if one of them needs a warning.
  bool accept_listed(std::string_view rows, const simd::CsvRecords& found);
  [[nodiscard]] std::uint64_t lines() const { return lines_; }
  void add_lines(std::uint64_t count) { lines_ += count; }

  // For any other row: where it ends, and then whether it is the header or a record.
  [[nodiscard]] bool ends_in_quotes(std::string_view line, bool starts_in_quotes, bool last) const;
  bool accept(std::string_view row);

 private:
  enum class Warning : std::uint8_t { Separator, Title, ShortRow, LongRow, Encoding };

  bool accept_header(std::string_view row);
  bool accept_row(std::string_view row);
  void recognise_separator(std::string_view header);
  void use_separator(char separator);
  [[nodiscard]] const char* find_bad_encoding(std::string_view text) const;
  [[nodiscard]] std::string position(std::uint64_t lines_ahead = 0) const;
  [[nodiscard]] bool has_warned(Warning kind) const;
  void warn(Warning kind, const std::string& message, std::uint64_t lines_ahead = 0);

  TableOptions options_;
  std::string separators_;  // Until it is known, all that it may be.
  simd::CsvLayout layout_;
  ColumnNames columns_;
  std::size_t column_count_ = 0;
  FieldSplitter splitter_;
  std::uint64_t lines_ = 0;  // Those of the rows accepted or dropped so far.
  unsigned warned_ = 0;
};

}  // namespace hawk::records
