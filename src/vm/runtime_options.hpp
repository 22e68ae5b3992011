// What is chosen for a Runtime when it is made.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/codepage.hpp"
#include "records/csv_output.hpp"
#include "value/heap.hpp"
#include "vm/accelerator.hpp"
#include "vm/error.hpp"
#include "vm/native.hpp"
#include "vm/team.hpp"

namespace hawk::vm {

enum class JsonForm : std::uint8_t { None, Lines, Values };

struct TableOptions {
  char csv_separator = 0;        // 0 unless the input is CSV
  bool separator_given = false;  // so a header has no say
  bool header = false;
  bool decimal_comma = false;
  std::size_t skipped_lines = 0;
  std::optional<records::CsvOutput::Form> csv_output;
  JsonForm json = JsonForm::None;  // of the input
  bool skip_bad = false;
  bool json_output = false;
  bool output_header = false;
  std::string comment;

  [[nodiscard]] bool any() const {
    return !comment.empty() || csv_separator != 0 || header || decimal_comma ||
           skipped_lines != 0 || csv_output || json != JsonForm::None || json_output;
  }
};

struct RuntimeOptions {
  std::vector<std::string> arguments = {"hawk"};  // ARGV
  std::vector<std::string> output_files;          // where plain print goes, if not standard output
  std::string module_path;                        // what hawk::modlibdirs gives
  std::size_t memory_limit = SIZE_MAX;
  std::size_t call_depth_limit = 0;  // 0: none
  value::Allocator allocator;
  Capabilities denied = 0;
  Acceleration acceleration;
  Teamwork teamwork;
  bool operands_assign = true;  // an operand like name=value is not a file
  bool unbuffered_output = false;
  bool non_decimal_data = false;
  bool use_lc_numeric = false;
  std::optional<io::Codepage> input_encoding;
  std::optional<io::Codepage> output_encoding;
  bool decompresses = false;
  std::size_t decompression_threads = 1;
  TableOptions tables;
  // If given, it gets each error that spoils only one record, and the rules go on with the next.
  void (*on_record_error)(Runtime& runtime, const Error& error) = nullptr;
};

}  // namespace hawk::vm
