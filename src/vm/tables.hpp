// What a runtime does for tables: headers and named columns, cells as numbers, CSV output and JSON.
//
// This exists only if a table option is set, and then attaches itself to its runtime.
#pragma once

#include <cstddef>
#include <memory>
#include <memory_resource>
#include <optional>
#include <string>
#include <vector>

#include "records/column_names.hpp"
#include "records/csv_output.hpp"
#include "vm/runtime.hpp"

namespace hawk::vm {

class JsonRecord;
class JsonRows;

class Tables final : ops::CellNumbers {
 public:
  explicit Tables(Runtime& runtime);
  ~Tables();

  // Gives the warnings that are due at the end of a run.
  void report();
  // For the next run. Allocates nothing.
  void rewind();
  // Null unless the input is JSON.
  [[nodiscard]] JsonRecord* json() const { return json_.get(); }

  // Call before the reader of the current file goes.
  void forget_header();
  // Reads up to the first record. It can be repeated after InputPending.
  void start_file(records::RecordReader& reader);
  // Call at the end of a file, while its last row is the record.
  void finish_file();

  // Takes on the current file of a runtime that will stay in it for as long as this one runs.
  void follow(const Tables& leader);

  // For messages.
  [[nodiscard]] std::string file_name() const;
  // Null unless the current file has a header.
  [[nodiscard]] const records::ColumnNames* columns() const { return columns_; }
  [[nodiscard]] std::size_t column_number(const Value& name) const;

  // What print writes for these items, without ORS.
  void append_row(Buffer& out, ops::Operands items);
  void follow_output_separator();

  // Whether using this as a number, or only comparing it with one, could give a warning.
  [[nodiscard]] bool may_warn_of(const Value& cell, bool compared) const;
  void warn_of_ignored(Special separator);

 private:
  std::optional<text::Number> spelled(const Value& cell) override;
  void misused(const Value& cell, bool compared) override;

  void skip_lines(records::RecordReader& reader);
  void read_csv_header(records::RecordReader& reader);
  void read_plain_header(records::RecordReader& reader);
  void use_separator(const records::FieldSeparator& separator);
  void publish(const records::ColumnNames& columns);
  [[nodiscard]] bool deserves_warning(const Value& cell, bool compared) const;
  std::size_t column_holding(const Value& cell);

  Runtime& runtime_;
  const TableOptions& options_;
  const records::ColumnNames* columns_ = nullptr;  // of the current file
  records::ColumnNames plain_columns_;             // for a header that FS splits
  std::size_t skipped_ = 0;
  std::pmr::vector<bool> warned_;  // by column
  bool warned_of_separator_ = false;
  records::CsvOutput output_;
  std::unique_ptr<JsonRecord> json_;
  std::unique_ptr<JsonRows> json_rows_;
};

// For @"name".
std::size_t column_number(Runtime& runtime, const Value& name);

}  // namespace hawk::vm
