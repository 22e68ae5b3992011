// Kernels that find the records and fields of well-formed CSV, and give up on anything else.
//
// Padding and slack are as in separators.hpp.
#pragma once

#include <cstddef>
#include <cstdint>

#include "simd/level.hpp"
#include "simd/separators.hpp"

namespace hawk::simd {

struct CsvLayout {
  bool crlf = false;  // Records end in CR LF, not in LF alone.
  char separator = ',';
  std::size_t fields = 0;  // In each row of a table. Zero asks for none of a table's checks.
};

struct CsvRecords {
  std::size_t count;
  bool ascii;      // As in BytePositions, and of no less than the records.
  bool multiline;  // They may hold newlines.
};

struct CsvFields {
  std::size_t count;
  bool complete;
  bool valid;  // Or else a quote is out of place, and the edges mean nothing.
};

// Writes the beginning and the end of each field, inside its quotes. Stops at the end of a block
// once it knows `wanted` fields. The text must not be empty, nor the separator a quote. Needs room
// for two offsets for each of offset_slack more fields than either size + 1 or `wanted`.
using CsvFieldKernel = CsvFields (*)(const char* text, std::size_t size, std::uint32_t* edges,
                                     std::size_t wanted, char separator);

struct CsvKernels {
  // Writes the offset of each terminator outside quotes. It stops before the first record that has
  // the other kind of terminator, or with `crlf` has one inside quotes; and in a table, before a
  // row with stray quotes, another number of fields, or perhaps only blank ones. Needs room for
  // size + offset_slack offsets.
  CsvRecords (*records)(const char* text, std::size_t size, std::uint32_t* positions,
                        const CsvLayout& layout);
  // Quotes may only enclose whole fields.
  CsvFieldKernel fields;
  // They may also stand doubled inside such a field.
  CsvFieldKernel fields_with_doubled_quotes;
};

[[nodiscard]] const CsvKernels& csv_kernels(Level level);

}  // namespace hawk::simd
