#include "records/csv_output.hpp"

#include <algorithm>
#include <string_view>

#include "records/table_text.hpp"
#include "text/number.hpp"

namespace hawk::records {
namespace {

// Some spreadsheets skip white space before they look for a formula.
bool looks_like_formula(std::string_view field) {
  if (field.starts_with('\t') || field.starts_with('\r')) return true;
  const std::size_t first = field.find_first_not_of(" \t\r\n");
  return first != std::string_view::npos &&
         std::string_view("=+-@").find(field[first]) != std::string_view::npos &&
         !text::parse_whole(field);
}

// Works from the end, so that nothing is overwritten before it has moved.
void rewrite(Buffer& out, std::size_t begin, bool quoted, bool marked) {
  const auto quotes = static_cast<std::size_t>(std::ranges::count(out.view().substr(begin), '"'));
  const std::size_t growth = (quoted ? quotes + 2 : 0) + (marked ? 1 : 0);
  char* from = out.room(growth);
  char* to = from + growth;
  out.commit(to);
  if (quoted) *--to = '"';
  while (from != out.data() + begin) {
    const char byte = *--from;
    *--to = byte;
    if (byte == '"') *--to = '"';
  }
  if (marked) *--to = '\'';
  if (quoted) *--to = '"';
}

}  // namespace

CsvOutput::CsvOutput(char separator, Form form) : separator_(separator), form_(form) {
  for (const char byte : {separator, '"', '\n', '\r'}) {
    needs_quotes_[static_cast<unsigned char>(byte)] = true;
  }
  // A spreadsheet may split at any of these, and so start a cell in the middle of a field.
  if (form == Form::Spreadsheet)
    needs_quotes_[','] = needs_quotes_[';'] = needs_quotes_['\t'] = true;
}

void CsvOutput::finish_field(Buffer& out, std::size_t begin) const {
  const std::string_view field = out.view().substr(begin);
  bool quoted = field.starts_with(io::byte_order_mark);  // Or a reader would drop it.
  for (const char byte : field) quoted |= needs_quotes_[static_cast<unsigned char>(byte)];
  const bool marked = form_ == Form::Spreadsheet && looks_like_formula(field);
  if (quoted || marked) rewrite(out, begin, quoted, marked);
}

}  // namespace hawk::records
