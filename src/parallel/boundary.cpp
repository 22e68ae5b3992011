#include "parallel/boundary.hpp"

#include <algorithm>

#include "records/json_input.hpp"
#include "simd/separators.hpp"

namespace hawk::parallel {
namespace {

using Mode = records::RecordSeparator::Mode;
constexpr std::size_t nowhere = std::string_view::npos;

// Whether `text`, which starts a line, starts inside quotes. The first lone quote with an ordinary
// byte on just one side of it tells: that side is its field's inside.
bool starts_in_quotes(std::string_view text, char quote, char separator) {
  constexpr std::size_t reach = 4096;
  const auto ends_field = [&](char byte) {
    return byte == separator || byte == '\n' || byte == '\r';
  };
  text = text.substr(0, reach);
  bool odd = false;
  for (std::size_t at = 0; (at = text.find(quote, at)) != nowhere;) {
    const std::size_t after = text.find_first_not_of(quote, at);
    if (after == nowhere) break;
    const bool may_open = at == 0 || ends_field(text[at - 1]);
    const bool toggles = (after - at) % 2 != 0;
    if (toggles && may_open != ends_field(text[after])) return may_open == odd;
    odd = odd != toggles;
    at = after;
  }
  return false;
}

std::size_t next_line(std::string_view text, std::size_t from) {
  const std::size_t newline = text.find('\n', from);
  if (newline == nowhere) throw records::RecordReader::OutOfView();
  return newline + 1;
}

Offset guess_quoted_start(const records::RecordReader& reader, const Window& window,
                          Offset offset) {
  const char quote =
      reader.separator().mode == Mode::Csv ? '"' : static_cast<char>(reader.separator().quote);
  const std::string_view text = window.bytes;
  std::size_t start = next_line(text, offset - window.begin - 1);
  for (bool quoted = starts_in_quotes(text.substr(start), quote, reader.field_separator());
       quoted;) {
    const std::size_t next = next_line(text, start);
    quoted = std::ranges::count(text.substr(start, next - start), quote) % 2 == 0;
    start = next;
  }
  return window.begin + start;
}

std::int64_t read_until(records::RecordReader& reader, const Window& window, Offset start,
                        Offset end) {
  reader.view(window.from(start), start);
  reader.list_only_before(end);
  std::int64_t count = 0;
  for (std::string_view record; reader.offset() < end && reader.next(record);) ++count;
  return count;
}

}  // namespace

Offset guess_start(records::RecordReader& reader, const Window& window, Offset offset) {
  if (offset == window.begin) return offset;
  const Mode mode = reader.separator().mode;
  if (mode == Mode::Csv || mode == Mode::QuotedLines)
    return guess_quoted_start(reader, window, offset);
  Offset from = offset - std::min<Offset>(offset - window.begin, boundary_margin);
  if (records::JsonInput* json = reader.json()) {
    // Blank lines just before the offset belong to the record after them.
    const Offset earliest = json->is_by_lines() ? std::max(from, window.begin + 1) : offset;
    const std::size_t start = json->guess_start(window.bytes, earliest - window.begin);
    if (start == nowhere) throw records::RecordReader::OutOfView();
    from = window.begin + start;
  }
  read_until(reader, window, from, offset);
  return reader.offset();
}

std::int64_t count_records(records::RecordReader& reader, const Window& window, Offset start,
                           Offset end) {
  const records::RecordSeparator& separator = reader.separator();
  if (start >= end) return 0;
  const records::JsonInput* const json = reader.json();
  const bool are_lines = json != nullptr && json->is_by_lines() && json->is_dense();
  if ((separator.mode != Mode::Byte && separator.mode != Mode::CrLf && !are_lines) ||
      reader.skips_comments())
    return read_until(reader, window, start, end);
  const auto count_byte = simd::separator_kernels(simd::best_level()).count_byte;
  return 1 + static_cast<std::int64_t>(
                 count_byte(window.from(start).data(), end - 1 - start, separator.byte));
}

}  // namespace hawk::parallel
