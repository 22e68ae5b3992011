// Kernels that find the fields of well-formed CSV, and give up on anything else.
//
// Padding and slack are as in separators.hpp.
#pragma once

#include <cstddef>
#include <cstdint>

#include "simd/level.hpp"
#include "simd/separators.hpp"

namespace hawk::simd {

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
  // Quotes may only enclose whole fields.
  CsvFieldKernel fields;
  // They may also stand doubled inside such a field.
  CsvFieldKernel fields_with_doubled_quotes;
};

[[nodiscard]] const CsvKernels& csv_kernels(Level level);

}  // namespace hawk::simd
