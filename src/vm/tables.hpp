// What a runtime does for tables: headers and named columns, cells as numbers, and CSV output.
//
// This exists only if a table option is set, and then attaches itself to its runtime.
#pragma once

#include <cstddef>
#include <memory_resource>
#include <optional>
#include <string>
#include <vector>

#include "io/column_names.hpp"
#include "io/csv_output.hpp"
#include "vm/runtime.hpp"

namespace hawk::vm {

class Tables final : ops::CellNumbers {
 public:
  explicit Tables(Runtime& runtime);

  // Call before the reader of the current file goes.
  void forget_header();
  // Reads up to the first record. It can be repeated after InputPending.
  void start_file(io::RecordReader& reader);
  // Call at the end of a file, while its last row is the record.
  void finish_file();

  // Null unless the current file has a header.
  [[nodiscard]] const io::ColumnNames* columns() const { return columns_; }
  [[nodiscard]] std::size_t column_number(const Value& name) const;

  // What print writes for these items, without ORS.
  void append_row(Buffer& out, ops::Operands items);
  void follow_output_separator();

  void warn_of_ignored(Special separator);

 private:
  std::optional<text::Number> spelled(const Value& cell) override;
  void misused(const Value& cell, bool compared) override;

  [[nodiscard]] std::string file_name() const;
  void skip_lines(io::RecordReader& reader);
  void read_csv_header(io::RecordReader& reader);
  void read_plain_header(io::RecordReader& reader);
  void use_separator(const io::FieldSeparator& separator);
  void publish(const io::ColumnNames& columns);
  std::size_t column_holding(const Value& cell);

  Runtime& runtime_;
  const TableOptions& options_;
  const io::ColumnNames* columns_ = nullptr;  // of the current file
  io::ColumnNames plain_columns_;             // for a header that FS splits
  std::size_t skipped_ = 0;
  std::pmr::vector<bool> warned_;  // by column
  bool warned_of_separator_ = false;
  io::CsvOutput output_;
};

// For @"name".
std::size_t column_number(Runtime& runtime, const Value& name);

}  // namespace hawk::vm
