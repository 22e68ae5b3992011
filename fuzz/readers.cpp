// The record and CSV readers: neither the instruction set, nor the way the input arrives, nor
// splitting only the first fields, may change what is read.
#include <optional>
#include <vector>

#include "records/csv_output.hpp"
#include "records/pieces.hpp"
#include "records/record_reader.hpp"
#include "records/table.hpp"
#include "regex/regex.hpp"
#include "target.hpp"

namespace hawk::fuzz {
namespace {

using records::FieldSeparator;
using records::RecordSeparator;

struct Row {
  friend bool operator==(const Row&, const Row&) = default;

  std::string text;
  std::string terminator;
  std::vector<std::string> fields;
};

struct Reading {
  friend bool operator==(const Reading&, const Reading&) = default;

  std::vector<Row> rows;
  bool failed = false;
};

struct Layout {
  RecordSeparator records;
  FieldSeparator fields;
  std::optional<records::TableOptions> table = {};
};

std::vector<std::string> fields_of(records::FieldSplitter& splitter, std::string_view record) {
  const records::FieldEdges& early = splitter.split(record, 2);
  require(early.complete || early.count >= 2);
  const std::string second(early.count >= 2 ? early.field(2) : "");

  const records::FieldEdges& edges = splitter.split(record);
  std::vector<std::string> fields;
  for (std::size_t number = 1; number <= edges.count; ++number) {
    fields.emplace_back(edges.field(number));
  }
  require(edges.complete && second == (fields.size() >= 2 ? fields[1] : ""));
  return fields;
}

Reading read_rows(const Layout& layout, std::string_view text, std::size_t piece,
                  simd::Level level) {
  io::Pieces stream(std::string(text), piece);
  records::RecordReader reader(stream, {.level = level});
  records::FieldSplitter splitter(std::pmr::new_delete_resource(), level);
  reader.set_separator(layout.records);
  splitter.set_separator(layout.fields);
  Reading reading;
  try {
    if (layout.table) splitter.set_separator(reader.read_header(*layout.table).field_separator());
    if (layout.records == RecordSeparator::csv() && level != simd::Level::Scalar) {
      splitter.use_index(&reader.index_fields(splitter.separator().byte));
    }
    for (std::string_view record; reader.next_buffered(record) || reader.next(record);) {
      require(!reader.ascii() || text::is_ascii(record));
      reading.rows.push_back(
          {std::string(record), std::string(reader.terminator()), fields_of(splitter, record)});
    }
  } catch (const io::Error&) {
    require(layout.table.has_value());
    return {.rows = {}, .failed = true};
  }
  return reading;
}

Reading read_every_way(const Layout& layout, std::string_view text, std::size_t piece) {
  const Reading reading = read_rows(layout, text, piece, simd::Level::Scalar);
  const std::vector<simd::Level> levels = simd::supported_levels();
  require(read_rows(layout, text, text.size(), levels[text.size() % levels.size()]) == reading);
  require(read_rows(layout, text, piece + 1, levels.back()) == reading);
  return reading;
}

}  // namespace

void records(Input input) {
  const unsigned record_mode = input.choose(6);
  const unsigned field_mode = input.choose(9);
  const text::Encoding encoding = input.flag() ? text::Encoding::Bytes : text::Encoding::Utf8;
  const std::size_t piece = 1 + input.choose(70);
  const std::string rs(input.part());
  const std::string fs(input.part());
  const std::string_view text = input.rest();
  constexpr std::size_t longest_regex = 24;
  if (rs.size() > longest_regex || fs.size() > longest_regex) return;
  try {
    const regex::Options options{.utf8 = encoding == text::Encoding::Utf8};
    const regex::Pattern rs_pattern(record_mode == 2 ? rs : "x", options);
    const regex::Pattern fs_pattern(field_mode >= 6 ? fs : "x", options);
    regex::Matcher rs_matcher(rs_pattern);
    regex::Matcher fs_matcher(fs_pattern);
    const records::Quoting quoting = records::Quoting::parse("?" + fs, encoding)
                                         .value_or(records::Quoting{',', '"', '"', '"', encoding});
    const RecordSeparator record_separators[] = {RecordSeparator::one_byte('\n'),
                                                 RecordSeparator::one_byte(rs[0]),
                                                 RecordSeparator::regex(&rs_matcher),
                                                 RecordSeparator::paragraph(),
                                                 RecordSeparator::crlf(),
                                                 RecordSeparator::quoted_lines('"')};
    const FieldSeparator field_separators[] = {FieldSeparator::blanks(),
                                               FieldSeparator::one_byte(fs[0]),
                                               FieldSeparator::one_byte(fs[0], true),
                                               FieldSeparator::characters(encoding),
                                               FieldSeparator::quoted(quoting),
                                               FieldSeparator::csv(),
                                               FieldSeparator::regex(&fs_matcher),
                                               FieldSeparator::regex(&fs_matcher, true),
                                               FieldSeparator::pattern(&fs_matcher)};
    const Layout layout{record_separators[record_mode], field_separators[field_mode]};

    std::string joined;
    for (const Row& row : read_every_way(layout, text, piece).rows) {
      joined += row.text + row.terminator;
    }
    // Only the blank lines before the first paragraph belong to no record.
    const bool paragraphs = layout.records == RecordSeparator::paragraph();
    require(joined ==
            text.substr(paragraphs ? std::min(text.find_first_not_of('\n'), text.size()) : 0));
  } catch (const regex::SyntaxError& error) {
    require(error.offset() <= longest_regex);
  }
}

void csv(Input input) {
  const char separator = ",\t;|"[input.choose(4)];
  const unsigned table = input.choose(4);
  const std::size_t piece = 1 + input.choose(70);
  Layout layout{RecordSeparator::csv(), FieldSeparator::csv(separator)};
  if (table > 0) {
    layout.table = {.name = "table",
                    .separator = separator,
                    .separator_given = table == 2,
                    .skipped_lines = table == 3 ? 1U : 0U,
                    .warn = [](const std::string& warning) { require(!warning.empty()); }};
  }
  const Reading reading = read_every_way(layout, input.rest(), piece);

  // What is written as CSV reads back as the same fields.
  const records::CsvOutput output(separator);
  Buffer written(std::pmr::new_delete_resource());
  written.append("first\n");
  std::vector<std::vector<std::string>> expected{{"first"}};
  for (const Row& row : reading.rows) {
    if (row.fields.empty()) continue;
    const std::size_t row_begin = written.size();
    for (const std::string& field : row.fields) {
      if (&field != row.fields.data()) written.push(separator);
      const std::size_t begin = written.size();
      written.append(field);
      output.finish_field(written, begin);
    }
    records::CsvOutput::finish_record(written, row_begin);
    written.push('\n');
    expected.push_back(row.fields);
  }
  layout.table.reset();
  const Reading again = read_rows(layout, written.view(), written.size(), simd::best_level());
  require(std::ranges::equal(again.rows, expected, {}, &Row::fields));
}

}  // namespace hawk::fuzz
