// --oheader: writes a header before the first row of each output, and adds the columns that the
// program assigns.
//
// The first time that a print runs in each input file, its items get their names. The row that it
// writes is the first of an output, or not; so a worker thread need only leave to the main runtime
// the prints that have no names yet.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory_resource>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/writer.hpp"
#include "records/column_names.hpp"
#include "vm/origins.hpp"

namespace hawk::vm {

class JsonRecord;

class OutputHeader {
 public:
  explicit OutputHeader(Runtime& runtime);

  // Call once the columns of an input file are known, or that it is JSON. They must last until
  // forget_file().
  void start_file(std::string name, const records::ColumnNames* columns, JsonRecord* json);
  void forget_file() { columns_ = nullptr; }
  // As Tables::follow().
  void follow(const OutputHeader& leader);

  // Among the columns that the program adds, from 1; or 0.
  [[nodiscard]] std::size_t added_column(std::string_view name) const;
  // So many cells a whole row must have, or 0 if it may stay as it is.
  [[nodiscard]] std::size_t row_width() const { return row_width_; }

  // Call for each Print, before it writes.
  void precede(const Instruction& print, io::Writer& writer);
  // In a worker: throws Fault if the main runtime must run this Print.
  void check_followed(const Instruction& print) const;
  // For the console, if the rules would have printed rows and have not.
  void write_if_due();

 private:
  class Line;
  struct Names {
    std::pmr::string text;  // empty for a print of constants, which is no row
    bool is_current = true;
  };

  std::pmr::string names_of(const Instruction& print, bool is_running);
  std::optional<std::string> name_of(Origin origin, bool is_running);
  bool is_whole_row(const Value& item);
  bool add_whole_row(Line& line, bool is_running);
  [[nodiscard]] std::string_view column_name(std::size_t number) const;
  [[nodiscard]] std::string spelling_of(std::string_view name) const;
  void write(io::Writer& writer, std::string_view text);

  Runtime& runtime_;
  // Of the program.
  std::vector<std::string_view> assigned_;  // the columns that it sets before it reads them
  bool sets_fields_ = false;
  bool sets_count_ = false;
  const Instruction* usual_print_ = nullptr;  // the rules' first of input to the console

  // Of the current file.
  std::string file_name_;
  const records::ColumnNames* columns_ = nullptr;
  records::ColumnNames no_columns_;  // those of JSON, in which any name may come
  JsonRecord* json_ = nullptr;
  std::vector<std::string_view> added_;
  std::size_t row_width_ = 0;

  std::pmr::map<std::int64_t, Names> names_;
  bool is_follower_ = false;
};

}  // namespace hawk::vm
