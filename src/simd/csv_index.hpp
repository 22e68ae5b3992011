// Kernels that read well-formed CSV once: the pass that finds the records also marks where their
// fields begin and end, so that splitting one only has to list its marks.
//
// Slack is as in separators.hpp.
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
  bool marked;     // Or else there may be doubled or stray quotes, and the marks mean nothing.
};

// One bit for each byte of a text. Enclosing quotes lie outside their fields.
struct CsvMarks {
  std::uint64_t* begins = nullptr;
  std::uint64_t* ends = nullptr;  // Except where a terminator is the end.
};

// The room that each kind of mark needs.
constexpr std::size_t csv_mark_words(std::size_t size) { return size / 64 + 16; }

// A run of records and their marks.
struct CsvIndex {
  [[nodiscard]] bool covers(const char* address) const {
    return reinterpret_cast<std::uintptr_t>(address) - reinterpret_cast<std::uintptr_t>(text) <
           size;
  }

  const char* text = nullptr;
  std::size_t size = 0;
  CsvMarks marks;
  char separator = 0;
};

// As CsvFieldKernel, but it may stop as soon as it knows `wanted` fields. It is for
// the record at the offset `from` of the text that was marked.
using MarkedFieldKernel = Fields (*)(const CsvMarks& marks, std::size_t from, std::size_t size,
                                     std::uint32_t* edges, std::size_t wanted);

struct CsvIndexKernels {
  // Writes the offset of each terminator outside quotes. It stops before the first record that has
  // the other kind of terminator; and in a table, before a
  // row with stray quotes, another number of fields, or perhaps only blank ones. Needs room for
  // size + offset_slack offsets.
  CsvRecords (*records)(const char* text, std::size_t size, std::uint32_t* positions,
                        CsvMarks marks, const CsvLayout& layout);
  MarkedFieldKernel fields;
};

[[nodiscard]] const CsvIndexKernels& csv_index_kernels(Level level);

}  // namespace hawk::simd
