// Writes fields as CSV that reads back as the same fields (--ocsv).
//
// A value is appended as print would append it, and then quoted where it stands if it has to be:
//
//   for each item:  if not the first, out.push(csv.separator());
//                   begin = out.size();  append the value;  csv.finish_field(out, begin);
//   CsvOutput::finish_record(out, size of `out` before the first item);  append ORS;
//
// The same goes for rebuilding $0. A `print` of $0 itself must not quote it again: write its fields
// as the items, which also converts from the input's separator.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "support/buffer.hpp"

namespace hawk::records {

class CsvOutput {
 public:
  // The Spreadsheet form also puts a ' before a text that a spreadsheet would run as a formula. It
  // leaves numbers alone.
  enum class Form : std::uint8_t { Plain, Spreadsheet };

  // The separator must not be a quote, CR or newline.
  explicit CsvOutput(char separator = ',', Form form = Form::Plain);

  [[nodiscard]] char separator() const { return separator_; }

  // The field is all of `out` from `begin` on.
  void finish_field(Buffer& out, std::size_t begin) const;

  // A record of one empty field gets quotes, since an empty line has no fields.
  static void finish_record(Buffer& out, std::size_t begin) {
    if (out.size() == begin) out.append("\"\"");
  }

 private:
  std::array<bool, 256> needs_quotes_{};
  char separator_;
  Form form_;
};

}  // namespace hawk::records
