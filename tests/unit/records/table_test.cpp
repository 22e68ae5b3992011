// CSV, tables and the other field modes. The kernels of every level are checked against plain
// loops over the whole input, and against what CsvOutput writes.
#include "records/table.hpp"

#include <gtest/gtest.h>

#include <random>
#include <string>
#include <vector>

#include "io/codepage.hpp"
#include "records/csv_output.hpp"
#include "records/pieces.hpp"
#include "records/record_reader.hpp"
#include "records/table_text.hpp"
#include "regex/regex.hpp"

namespace hawk::records {
namespace {

using Texts = std::vector<std::string>;
using Rows = std::vector<Texts>;
constexpr std::size_t whole = 1 << 20;

Texts fields_of(FieldSplitter& splitter, std::string text,
                std::size_t wanted = FieldSplitter::all_fields) {
  const std::size_t size = text.size();
  for (std::size_t at = 0; at < simd::padding; at += 2) text += "\",";
  const FieldEdges& edges = splitter.split({text.data(), size}, wanted);
  EXPECT_TRUE(edges.complete || edges.count >= wanted);
  Texts fields;
  for (std::size_t number = 1; number <= edges.count; ++number) {
    fields.emplace_back(edges.field(number));
  }
  return fields;
}

Texts split(const FieldSeparator& separator, const std::string& text) {
  FieldSplitter splitter;
  splitter.set_separator(separator);
  return fields_of(splitter, text);
}

Texts records_of(RecordReader& reader) {
  Texts records;
  for (std::string_view record; reader.next(record);) {
    EXPECT_TRUE(!reader.ascii() || text::is_ascii(record));
    records.emplace_back(record);
  }
  return records;
}

Texts csv_records(const std::string& input, std::size_t piece, simd::Level level) {
  io::Pieces stream(input, piece);
  RecordReader reader(stream, {.level = level});
  reader.set_separator(RecordSeparator::csv());
  return records_of(reader);
}

Texts naive_fields(std::string_view text) {
  Texts fields(text.empty() ? 0 : 1);
  bool quoted = false;
  bool at_start = true;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view two = text.substr(at, 2);
    if (std::exchange(at_start, false) && two[0] == '"') {
      quoted = true;
    } else if (quoted && (two == "\"" || two == "\",")) {
      quoted = false;
    } else if (!quoted && two[0] == ',') {
      fields.emplace_back();
      at_start = true;
    } else {
      fields.back() += two[0];
      if (quoted && two == "\"\"") ++at;
    }
  }
  return fields;
}

Texts naive_records(std::string_view input) {
  Texts records;
  std::string record;
  bool quoted = false;
  for (const char byte : input) {
    if (byte == '"') quoted = !quoted;
    if (byte != '\n' || quoted) {
      record += byte;
      continue;
    }
    if (record.ends_with('\r')) record.pop_back();
    records.push_back(std::exchange(record, {}));
  }
  if (!record.empty()) records.push_back(record);
  return records;
}

std::string random_text(std::mt19937& random, const Texts& pieces, std::size_t most) {
  std::string text;
  for (std::size_t left = random() % (most + 1); left != 0; --left) {
    text += pieces[random() % pieces.size()];
  }
  return text;
}

std::string written(const Rows& rows, const CsvOutput& csv, std::string_view line_end = "\n") {
  Buffer out;
  for (const Texts& row : rows) {
    const std::size_t start = out.size();
    for (const std::string& field : row) {
      if (&field != row.data()) out.push(csv.separator());
      const std::size_t begin = out.size();
      out.append(field);
      csv.finish_field(out, begin);
    }
    CsvOutput::finish_record(out, start);
    out.append(line_end);
  }
  return std::string(out.view());
}

// The header is the first row, and an error the last message.
struct ReadTable {
  explicit ReadTable(const std::string& input, TableOptions options = {}, std::size_t piece = whole,
                     simd::Level level = simd::best_level()) {
    io::Pieces stream(input, piece);
    RecordReader reader(stream, {.level = level});
    options.name = "in";
    options.warn = [this](const std::string& message) { messages.push_back(message); };
    try {
      const Table& table = reader.read_header(options);
      if (table.has_header()) rows.emplace_back();
      for (std::size_t number = 1; number <= table.columns().size(); ++number) {
        rows.back().emplace_back(table.columns().name(number));
      }
      reader.set_separator(RecordSeparator::one_byte('x'));  // Must change nothing.
      FieldSplitter splitter(std::pmr::new_delete_resource(), level);
      splitter.set_separator(table.field_separator());
      for (const std::string& row : records_of(reader)) rows.push_back(fields_of(splitter, row));
    } catch (const io::InputError& error) {
      messages.push_back(std::string("error ") + error.what());
    }
  }

  Rows rows;
  Texts messages;
};

void expect_table(const std::string& input, const Rows& rows, const TableOptions& options = {}) {
  for (const std::size_t piece : {std::size_t{1}, whole}) {
    const ReadTable table(input, options, piece);
    EXPECT_EQ(table.rows, rows) << input;
    EXPECT_EQ(table.messages, Texts()) << input;
  }
}

void expect_message(const std::string& input, std::string_view start, std::string_view words) {
  const Texts messages = ReadTable(input).messages;
  ASSERT_EQ(messages.size(), 1U) << input;
  EXPECT_TRUE(messages[0].starts_with(start) && messages[0].find(words) != std::string::npos)
      << messages[0];
}

std::string encoded(std::string_view text, std::string_view encoding) {
  Buffer out;
  if (const auto codepage = io::Codepage::find(encoding)) codepage->encode(text, out);
  return std::string(out.view());
}

TEST(Csv, FieldsMatchAPlainLoop) {
  const Texts tidy = {",", "abc,", "\"a,b\",", "\"\",", "1234567,"};
  const Texts doubled = {",", "abc,", "\"a,b\",", "\"\"\"\",", "\"x\"\",\"\"y\","};
  const Texts wild = {",", "\"", "a", "\"\"", ",\"", "\",", "long text"};
  for (const simd::Level level : simd::supported_levels()) {
    std::mt19937 random(1);
    FieldSplitter splitter(std::pmr::new_delete_resource(), level);
    splitter.set_separator(FieldSeparator::csv());
    for (int round = 0; round < 900; ++round) {
      std::string text = random_text(random,
                                     round % 3 == 0   ? tidy
                                     : round % 3 == 1 ? doubled
                                                      : wild,
                                     50);
      if (!text.empty() && round % 2 == 0) text.pop_back();
      Texts expected = naive_fields(text);
      ASSERT_EQ(fields_of(splitter, text), expected) << text;
      const Texts first = fields_of(splitter, text, 1 + random() % 9);
      expected.resize(first.size());
      ASSERT_EQ(first, expected) << text;
    }
    EXPECT_EQ(fields_of(splitter, std::string(70000, ',')).size(), 70001U);
  }
}

TEST(Csv, OnlyDoubledQuotesCostACopy) {
  FieldSplitter splitter;
  splitter.set_separator(FieldSeparator::csv(';'));
  const std::string text = "\"a;b\";c" + std::string(simd::padding, ' ');
  EXPECT_EQ(splitter.split({text.data(), 7}).field(1).data(), text.data() + 1);
}

TEST(Csv, RecordsMatchAPlainLoop) {
  const Texts unix_lines = {"\n", "some text,", "\"a\nb\"", "é", "\"\r\n\""};
  const Texts windows_lines = {"\r\n", "some text,", "\"a\nb\"", "\"a,b\"", "\"\r\n\""};
  const Texts wild = {"\n", "\r\n", "\r", "\"", "some text,"};
  for (const simd::Level level : simd::supported_levels()) {
    std::mt19937 random(2);
    for (int round = 0; round < 300; ++round) {
      const std::string input = random_text(random,
                                            round % 3 == 0   ? unix_lines
                                            : round % 3 == 1 ? windows_lines
                                                             : wild,
                                            round < 3 ? 9000 : 90);
      ASSERT_EQ(csv_records(input, round % 2 == 0 ? whole : 1 + random() % 99, level),
                naive_records(input))
          << input;
    }
  }
}

TEST(Csv, MarkedFieldsMatchAPlainLoop) {
  const Texts tidy = {"",
                      "a",
                      "1234567",
                      "\"\"",
                      "\"a,b\"",
                      "\"x\ny\"",
                      std::string(150, 'w'),
                      '"' + std::string(62, ',') + '"'};
  const Texts odd = {"\"a\"\"b\"", "a\"b\"", "\"a\"b", "\"a\"\rb", "\r\"a\""};
  for (const simd::Level level : simd::supported_levels()) {
    std::mt19937 random(5);
    std::size_t marked = 0;
    for (int round = 0; round < 16; ++round) {
      std::string input;
      for (int row = 0; row < 150; ++row) {
        for (std::size_t left = 1 + random() % 20; left != 0; --left) {
          const Texts& choice = round % 4 < 2 || random() % 300 != 0 ? tidy : odd;
          input.append(choice[random() % choice.size()]).append(left > 1 ? "," : "");
        }
        input += round % 2 == 0 ? "\n" : "\r\n";
      }
      io::Pieces stream(input, round % 3 == 0 ? 1 + random() % 999 : whole);
      RecordReader reader(stream, {.level = level});
      reader.set_separator(RecordSeparator::csv());
      const simd::CsvIndex& index = reader.index_fields(',');
      FieldSplitter splitter(std::pmr::new_delete_resource(), level);
      splitter.set_separator(FieldSeparator::csv());
      splitter.use_index(&index);
      for (std::string_view record; reader.next(record);) {
        marked += index.covers(record.data()) ? 1 : 0;
        const Texts expected = naive_fields(record);
        const std::size_t wanted =
            random() % 2 == 0 ? 1 + random() % 12 : FieldSplitter::all_fields;
        const FieldEdges& edges = splitter.split(record, wanted);
        ASSERT_LE(edges.count, expected.size()) << record;
        ASSERT_GE(edges.count, edges.complete ? expected.size() : wanted) << record;
        for (std::size_t number = 1; number <= edges.count; ++number) {
          ASSERT_EQ(edges.field(number), expected[number - 1]) << record;
        }
      }
    }
    EXPECT_GT(marked, 1000U);
  }
}

TEST(Csv, OnlyTheFirstByteOrderMarkIsDropped) {
  EXPECT_EQ(csv_records("\uFEFFa\n\uFEFFb", 1, simd::best_level()), (Texts{"a", "\uFEFFb"}));
  EXPECT_EQ(csv_records("\uFEFF", 1, simd::best_level()), Texts());
  EXPECT_EQ(csv_records("\xEF\xBB", 1, simd::best_level()), Texts{"\xEF\xBB"});
}

TEST(Csv, OrdinaryRowsAreBufferedAndCanBeSkipped) {
  for (const std::string end : {"\n", "\r\n"}) {
    std::string input = "a,b" + end;
    for (int row = 0; row < 40; ++row) input += ",\"x\n" + std::to_string(row) + "\"" + end;
    io::Pieces stream(input, whole);
    RecordReader reader(stream);
    reader.read_header({});
    std::string_view record;
    ASSERT_TRUE(reader.next(record));
    const std::string_view rest = reader.buffered_records();
    EXPECT_EQ(reader.skip_before(rest.data()), 0U);
    EXPECT_EQ(reader.skip_before(rest.data() + rest.find("20\"") + 2 + end.size()), 19U);
    ASSERT_TRUE(reader.next_buffered(record));
    EXPECT_EQ(record, ",\"x\n20\"");
    EXPECT_EQ(reader.terminator(), end);
    EXPECT_EQ(reader.skip_before(rest.data() + rest.size()), 19U);
    EXPECT_EQ(reader.buffered_records(), "");
    EXPECT_FALSE(reader.next(record));
  }
}

TEST(CsvOutput, WhatItWritesReadsBack) {
  const Texts pieces = {"a",  "word", ",", ";",      "\t",   "\"",
                        "\n", "\r",   " ", "\uFEFF", {'\0'}, "\xFF"};
  std::mt19937 random(3);
  for (int round = 0; round < 600; ++round) {
    const char separator = ",;\t"[round % 3];
    Rows rows(1 + random() % 6);
    for (Texts& row : rows) {
      row.resize(1 + random() % 5);
      for (std::string& field : row) field = random_text(random, pieces, 5);
    }
    Rows read;
    const std::string input = written(rows, CsvOutput(separator));
    for (const std::string& record : csv_records(input, whole, simd::best_level())) {
      read.push_back(split(FieldSeparator::csv(separator), record));
    }
    ASSERT_EQ(read, rows);
  }
}

TEST(CsvOutput, QuotesOnlyWhatNeedsIt) {
  EXPECT_EQ(written({{"a b", "b,c", "say \"hi\"", "=1", ""}, {""}}, CsvOutput()),
            "a b,\"b,c\",\"say \"\"hi\"\"\",=1,\n\"\"\n");
}

TEST(CsvOutput, TheSpreadsheetFormKeepsFormulasAsText) {
  EXPECT_EQ(written({{"=1+1", "@x", "-5", "+1.5e3", "-1+2", " =A1", "=F(1,\"a\")", "a;=1", "a=b"}},
                    CsvOutput(',', CsvOutput::Form::Spreadsheet)),
            "'=1+1,'@x,-5,+1.5e3,'-1+2,' =A1,\"'=F(1,\"\"a\"\")\",\"a;=1\",a=b\n");
}

TEST(SavedTable, ReadsTheSameTableHoweverItWasSaved) {
  const Rows rows = {{"item", "q\nty"}, {"café", "3"}, {"a,;b", "4\r\n\r"}};
  for (const char separator : {',', ';', '\t'}) {
    for (const char* const end : {"\n", "\r\n", "\r", "\r\r\n", "\n\n"}) {
      const std::string text = written(rows, CsvOutput(separator), end);
      for (const char* const encoding : {"utf8", "utf-16le", "utf-16be"}) {
        expect_table(encoded(text, encoding), rows);
        expect_table(encoded("\uFEFF" + text, encoding), rows);
      }
      expect_table(encoded("\uFEFF" + text, "utf-32le"), rows);
    }
  }
}

TEST(SavedTable, Forgives) {
  expect_table("", {});
  expect_table("\n;;\n", {});
  expect_table("\n,\na,b\n\n1,2\n , \n\"\",\"\"\n,3", {{"a", "b"}, {"1", "2"}, {"", "3"}});
  expect_table("\"Title\n\na,b\n1,2\n", {{"a", "b"}, {"1", "2"}}, {.name = "", .skipped_lines = 2});
  expect_table("sep=|\na|b,c\n1|2\n", {{"a", "b,c"}, {"1", "2"}});
  expect_table("a;b\n1;2\n", {{"a;b"}, {"1;2"}}, {.name = "", .separator_given = true});
  expect_table("a,b\tc\n1,5\t2\n", {{"a,b", "c"}, {"1,5", "2"}});
  expect_table("a,b\n1,2,\n", {{"a", "b"}, {"1", "2", ""}});
  expect_table("a\",b\n5\" nail,1\n\"Big\" one,6\"\n",
               {{"a\"", "b"}, {"5\" nail", "1"}, {"\"Big\" one", "6\""}});
}

TEST(SavedTable, NamesWhatIsDoubtful) {
  expect_message("Report\na,b\n1,2\n", "in:2: ", "--skip");
  expect_message("Report,,\na,b,c\n", "in:1: ", "--skip");
  expect_message("a,b\n\"1\n\",2\n3\n4\n", "in:4: ", "1 field but the header has 2");
  expect_message("a;b, net;c\n1;2;3\n", "in:1: ", "-F");
  expect_message("a,b\n1,2\ncaf\xE9,3\n\xE9,4\n", "in:3: ", "--encoding");
  expect_message("a,b\n1,\"open\n2,3\n", "error in:2: ", "never closes");
  expect_message("a,b\n1,\"open\n2,\"x\"\n", "error in:2: ", "middle of a field");
  expect_message("PK\x03\x04...", "error in: ", "workbook");
  EXPECT_EQ(encoding_warning("in", "\xFF\xFEx"),
            "in: the text seems to be utf-16; use --encoding utf-16");
  EXPECT_EQ(encoding_warning("in", "\uFEFFx"), std::nullopt);
}

// A byte at a time, no whole row is ever there for the kernel to list.
TEST(SavedTable, TheKernelPassesOnlyRowsThatNeedNoCare) {
  const Texts usual = {"1,2,3", ",,x", "\"a,b\",,\"c\"\"\"", "\"two\nlines\",y,z",
                       std::string(70, 'w') + ",é,"};
  const Texts odd = {"",
                     ",,",
                     std::string(130, ' ') + ",\"\",",
                     "1,2",
                     "1,2,3,4",
                     "5\",6,7",
                     "\"a\" b,c,d",
                     "\xE9,,",
                     "1,2,3\r"};
  for (const simd::Level level : simd::supported_levels()) {
    std::mt19937 random(4);
    for (int round = 0; round < 120; ++round) {
      const char* const end = round % 2 == 0 ? "\n" : "\r\n";
      std::string input = "a,b,c\n";
      const bool long_runs = round < 4;  // These cross the kernel's batches.
      for (int row = 0; row < (long_runs ? 1500 : 30); ++row) {
        const Texts& choice = random() % (long_runs ? 200 : 8) == 0 ? odd : usual;
        // Long rows are listed in another way than short ones.
        if (&choice == &usual && round % 4 < 2) {
          input.append("\"" + std::string(random() % 40 + 30, 'p') + "\",q,r");
        } else {
          input.append(choice[random() % choice.size()]);
        }
        input.append(end);
      }
      const ReadTable listed(input, {}, whole, level);
      const ReadTable careful(input, {}, 1, level);
      ASSERT_EQ(listed.rows, careful.rows) << input;
      ASSERT_EQ(listed.messages, careful.messages) << input;
    }
  }
}

TEST(ColumnNames, AnExactNameWinsAndAnUnclearOneIsRefused) {
  io::Pieces stream("id,ID, Unit Price\u00A0,ÉTÉ,x,x\n", whole);
  RecordReader reader(stream);
  const ColumnNames& columns = reader.read_header({.name = "in"}).columns();
  EXPECT_EQ(columns.number_of("ID"), 2U);
  EXPECT_EQ(columns.number_of("unit price"), 3U);
  EXPECT_EQ(columns.number_of("été"), 4U);
  const auto refusal = [&](std::string_view name) -> std::string {
    try {
      return std::to_string(columns.number_of(name));
    } catch (const io::Error& error) {
      return error.what();
    }
  };
  EXPECT_EQ(refusal("Id"), "in:1: several columns are named 'Id': 'id' is $1, 'ID' is $2");
  EXPECT_TRUE(refusal("x").ends_with("$6"));
  EXPECT_TRUE(refusal("y").starts_with("in:1: no column is named 'y'; the columns are 'id', "));
}

TEST(FieldWidths, CutCharacters) {
  const auto cut = [](std::string_view widths, const std::string& text) {
    return split(FieldSeparator::fixed(parse_field_widths(widths), text::Encoding::Utf8), text);
  };
  EXPECT_EQ(cut("2 3", "é1 23rest"), (Texts{"é1", " 23"}));
  EXPECT_EQ(cut(" 2\t3 2 ", "aab"), (Texts{"aa", "b"}));
  EXPECT_EQ(cut("2:2 1:*", "xxAAythe rest"), (Texts{"AA", "the rest"}));
  EXPECT_EQ(cut("1 3:1 1", "ab"), (Texts{"a", ""}));
  EXPECT_EQ(cut("1 *", ""), Texts());
  for (const char* const bad : {"2 x", "0", "-1", "* 1", "1:", ":1", "1:2:3", "99999999999"}) {
    EXPECT_THROW(static_cast<void>(parse_field_widths(bad)), io::Error) << bad;
  }
}

TEST(FieldPattern, MatchesAreFields) {
  const regex::Pattern pattern("([^,]*)|(\"[^\"]*\")");
  regex::Matcher matcher(pattern);
  const FieldSeparator separator = FieldSeparator::pattern(&matcher);
  EXPECT_EQ(split(separator, "a,,\"b,c\","), (Texts{"a", "", "\"b,c\"", ""}));
  EXPECT_EQ(split(separator, ",x"), (Texts{"", "x"}));
  EXPECT_EQ(split(separator, std::string(200, ',')).size(), 201U);
  EXPECT_EQ(split(separator, ""), Texts());
}

}  // namespace
}  // namespace hawk::records
