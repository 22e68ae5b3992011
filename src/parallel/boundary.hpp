// Guesses where records start, in a window that is cut out of the middle of the input.
#pragma once

#include <cstdint>
#include <string_view>

#include "parallel/chunk.hpp"
#include "records/record_reader.hpp"

namespace hawk::parallel {

struct Window {
  [[nodiscard]] std::string_view from(Offset offset) const { return bytes.substr(offset - begin); }

  std::string_view bytes;  // padded
  Offset begin;
};

// A guess looks back by up to this much.
inline constexpr std::size_t boundary_margin = 64;

// These use the reader, which has the input's separator, and throw RecordReader::OutOfView.

// The first start of a record from `offset` on.
Offset guess_start(records::RecordReader& reader, const Window& window, Offset offset);
// The records that start from `start`, which is one's, to before `end`.
std::int64_t count_records(records::RecordReader& reader, const Window& window, Offset start,
                           Offset end);

}  // namespace hawk::parallel
