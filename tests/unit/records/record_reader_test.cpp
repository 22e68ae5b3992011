// The reader against a splitter that sees the whole input at once, however the input arrives.
#include "records/record_reader.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cerrno>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "io/converted_stream.hpp"
#include "records/pieces.hpp"
#include "regex/regex.hpp"
#include "text/utf8.hpp"

namespace hawk::records {
namespace {

using Mode = RecordSeparator::Mode;
using Records = std::vector<std::string>;
constexpr std::size_t none = std::string_view::npos;

struct PeakMemory : std::pmr::memory_resource {
  void* do_allocate(std::size_t size, std::size_t alignment) override {
    total += size;
    peak = std::max(peak, used += size);
    return std::pmr::new_delete_resource()->allocate(size, alignment);
  }
  void do_deallocate(void* block, std::size_t size, std::size_t alignment) override {
    used -= size;
    std::pmr::new_delete_resource()->deallocate(block, size, alignment);
  }
  [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override {
    return this == &other;
  }

  std::size_t used = 0;
  std::size_t peak = 0;
  std::size_t total = 0;
};

struct Regex {
  explicit Regex(std::string_view source) : pattern(source), matcher(pattern) {}
  RecordSeparator separator() { return RecordSeparator::regex(&matcher); }

  regex::Pattern pattern;
  regex::Matcher matcher;
};

// Where the first terminator lies in `rest`. The regexes given to it match nothing empty.
regex::Span naive_terminator(std::string_view rest, const RecordSeparator& separator) {
  regex::Span match{};
  if (separator.mode == Mode::Regex) {
    return separator.matcher->find(rest, 0, match) ? match : regex::Span{rest.size(), rest.size()};
  }
  bool quoted = false;
  for (std::size_t at = 0; at < rest.size(); ++at) {
    if (separator.mode == Mode::QuotedLines && rest[at] == '"') quoted = !quoted;
    if (rest[at] != separator.byte || quoted) continue;
    if (separator.mode != Mode::Paragraph) {
      return {separator.drop_cr && at > 0 && rest[at - 1] == '\r' ? at - 1 : at, at + 1};
    }
    const std::size_t end = std::min(rest.find_first_not_of('\n', at), rest.size());
    if (end > at + 1 || end == rest.size()) return {at, end};
  }
  return {rest.size(), rest.size()};
}

// Draws a separator from `separators` now and then.
void compare_with_naive(const std::string& input, std::size_t piece,
                        std::span<const RecordSeparator> separators, std::mt19937& random,
                        simd::Level level = simd::best_level()) {
  io::Pieces stream(input, piece);
  RecordReader reader(stream, {.level = level});
  RecordSeparator separator = separators[0];
  for (std::string_view rest = input;;) {
    if (random() % 4 == 0) separator = separators[random() % separators.size()];
    reader.set_separator(separator);
    while (separator.mode == Mode::Paragraph && rest.starts_with('\n')) rest.remove_prefix(1);
    std::string_view record;
    ASSERT_EQ(reader.next_buffered(record) || reader.next(record), !rest.empty());
    if (rest.empty()) return;
    const auto [begin, end] = naive_terminator(rest, separator);
    ASSERT_EQ(record, rest.substr(0, begin)) << "in pieces of " << piece;
    ASSERT_EQ(reader.terminator(), rest.substr(begin, end - begin));
    ASSERT_TRUE(!reader.ascii() || text::is_ascii(record));
    // For the sanitizers: the padding is there.
    static_cast<void>(static_cast<const volatile char*>(record.data())[begin + simd::padding - 1]);
    rest.remove_prefix(end);
  }
}

std::string random_input(std::size_t size, std::mt19937& random) {
  const Records pieces{"a",    "bc", "defghijkl", "\n", "\n", "\n\n",
                       "\r\n", ";",  "\"",        "<>", "<",  "é"};
  std::string input;
  while (input.size() < size) input += pieces[random() % pieces.size()];
  return input;
}

Records read_all(RecordReader& reader) {
  Records records;
  for (std::string_view record; reader.next(record);) records.emplace_back(record);
  return records;
}

Records split(const std::string& input, const RecordSeparator& separator) {
  io::Pieces stream(input, 1);
  RecordReader reader(stream);
  reader.set_separator(separator);
  return read_all(reader);
}

class Reader : public testing::Test {
 protected:
  Regex brackets_{"(<>)+"};
  Regex line_end_{"\r?\n|é"};
  std::vector<RecordSeparator> separators_{RecordSeparator::one_byte('\n'),
                                           RecordSeparator::one_byte(';'),
                                           RecordSeparator::paragraph(),
                                           RecordSeparator::crlf(),
                                           RecordSeparator::quoted_lines('"'),
                                           RecordSeparator::quoted_lines('"', true),
                                           brackets_.separator(),
                                           line_end_.separator()};
  std::mt19937 random_{1};
};

TEST_F(Reader, AgreesWithANaiveSplitterForPiecesOfEverySize) {
  for (const RecordSeparator& separator : separators_) {
    for (std::size_t piece = 1; piece <= 140; ++piece) {
      const std::string input = random_input(random_() % 300, random_);
      ASSERT_NO_FATAL_FAILURE(compare_with_naive(input, piece, {&separator, 1}, random_));
    }
  }
}

TEST_F(Reader, ChangesSeparatorBetweenAnyTwoRecords) {
  for (std::size_t piece = 1; piece <= 400; ++piece) {
    const std::string input = random_input(400, random_);
    ASSERT_NO_FATAL_FAILURE(compare_with_naive(input, piece, separators_, random_));
  }
}

TEST_F(Reader, CrossesStretchesAndRefills) {
  const std::string input = random_input(150'000, random_) + std::string(300'000, 'x') +
                            std::string(40'000, '\n') + random_input(30'000, random_);
  for (const RecordSeparator& separator : separators_) {
    compare_with_naive(input, none, {&separator, 1}, random_);
  }
  for (const simd::Level level : simd::supported_levels()) {
    compare_with_naive(input, 50'001, {separators_.data(), 1}, random_, level);
  }
}

TEST_F(Reader, AnchorsHoldOnlyAtTheEndsOfTheInput) {
  EXPECT_EQ(split("xxaxb", Regex("^x").separator()), (Records{"", "xaxb"}));
  EXPECT_EQ(split("axbx", Regex("x$").separator()), (Records{"axb"}));
  EXPECT_EQ(split("a\n\nb\n", Regex("^$").separator()), (Records{"a\n\nb\n"}));
}

TEST_F(Reader, AQuoteMayBeSeveralBytes) {
  EXPECT_EQ(split("§a\nb§\n¦\nc", RecordSeparator::quoted_lines(U'§')),
            (Records{"§a\nb§", "¦", "c"}));
}

TEST_F(Reader, BufferedRecordsNeedNoReadAndLeaveEarlierOnesAlone) {
  io::Pieces stream("one\ntwo\nthr", none);
  RecordReader reader(stream);
  std::string_view first;
  std::string_view second;
  EXPECT_FALSE(reader.next_buffered(first));
  ASSERT_TRUE(reader.next(first));
  ASSERT_TRUE(reader.next_buffered(second));
  EXPECT_TRUE(reader.ascii());
  EXPECT_FALSE(reader.next_buffered(second));
  EXPECT_EQ(first, "one");
  EXPECT_EQ(second, "two");
  EXPECT_EQ(stream.reads, 1);
}

TEST_F(Reader, AnswersWithoutReadingPastACompleteTerminator) {
  for (const RecordSeparator& separator : {separators_[0], separators_[3], line_end_.separator()}) {
    io::Pieces stream("a\nb\n", 2);
    RecordReader reader(stream);
    reader.set_separator(separator);
    std::string_view record;
    ASSERT_TRUE(reader.next(record));
    EXPECT_EQ(stream.reads, 1);
  }
}

TEST_F(Reader, CallsTheHookOnlyBeforeAReadThatWouldBlock) {
  for (const bool blocks : {false, true}) {
    io::Pieces stream("a\nb\n", 2);
    stream.blocks = blocks;
    std::vector<int> reads_so_far;
    RecordReader reader(stream, {.before_blocking = [&] { reads_so_far.push_back(stream.reads); }});
    read_all(reader);
    EXPECT_EQ(reads_so_far, (blocks ? std::vector{0, 1, 2} : std::vector<int>{}));
  }
}

TEST_F(Reader, LosesNothingToAFailedRead) {
  const std::string input = "abcdefgh<>\"\n\";\n\nij";
  for (const RecordSeparator& separator : separators_) {
    io::Pieces stream(input, 3);
    stream.failing_read = 3;
    RecordReader reader(stream);
    reader.set_separator(separator);
    EXPECT_THROW(read_all(reader), io::InputError);
    EXPECT_EQ(read_all(reader), split(input, separator));
  }
}

TEST_F(Reader, RefusesARecordOverTheLimit) {
  io::Pieces stream("12345\n123456\n", none);
  RecordReader reader(stream, {.max_record_size = 5});
  std::string_view record;
  EXPECT_TRUE(reader.next(record));
  EXPECT_THROW(reader.next(record), io::Error);

  io::Pieces endless(std::string(2'000'000, 'x'), none);
  EXPECT_THROW(RecordReader(endless, {.max_record_size = 5}).next(record), io::Error);
  EXPECT_LT(endless.position, 1'000'000);
}

TEST_F(Reader, AllocatesNothingUntilUsedAndStaysFlat) {
  std::string input = std::string(99, 'x') + "\n";
  while (input.size() < 8'000'000) input += input;
  io::Pieces stream(input, none);
  PeakMemory memory;
  RecordReader reader(stream, {.memory = &memory});
  EXPECT_EQ(memory.total, 0);
  EXPECT_EQ(read_all(reader).size(), input.size() / 100);
  EXPECT_LT(memory.peak, 1'000'000);
}

TEST_F(Reader, GrowsGeometricallyForALongRecord) {
  io::Pieces stream(std::string(8'000'000, 'x'), 4096);
  PeakMemory memory;
  RecordReader reader(stream, {.memory = &memory});
  EXPECT_TRUE(read_all(reader) == Records{stream.input});
  EXPECT_LT(memory.total, 5 * stream.input.size());
}

TEST(ConvertedStream, CharactersSurviveBeingCutAnywhere) {
  const std::string text = "a한글\n中b\n";
  for (const char* const name : {"cp949", "utf16", "utf-32be", "gb18030", "iso-2022-kr"}) {
    const std::optional<io::Codepage> codepage = io::Codepage::find(name);
    if (!codepage) FAIL() << name;
    for (std::size_t piece = 1; piece <= 5; ++piece) {
      io::Pieces inner("", piece);
      io::ConvertedStream stream(inner, *codepage, "it");
      for (std::size_t at = 0; at < text.size(); at += piece) stream.write(text.substr(at, piece));
      stream.close_writing();
      inner.input = inner.output;
      EXPECT_NE(inner.input, text);
      RecordReader reader(stream);
      reader.set_separator(RecordSeparator::paragraph());
      std::string_view record;
      ASSERT_TRUE(reader.next(record));
      EXPECT_EQ(record, "a한글\n中b") << name;
    }
  }
}

TEST(ConvertedStream, WhatCannotBeConvertedIsNeverDropped) {
  const std::optional<io::Codepage> codepage = io::Codepage::find("utf-16be");
  if (!codepage) FAIL();
  io::Pieces inner(std::string("\0a\xDC\0\0b", 6), 100);
  io::ConvertedStream stream(inner, *codepage, "it");
  RecordReader reader(stream);
  std::string_view record;
  EXPECT_THROW(reader.next(record), io::InputError);
  ASSERT_TRUE(reader.next(record));
  EXPECT_EQ(record, "a\uFFFDb");

  stream.write("\xFFz\xC3");
  stream.close();
  EXPECT_EQ(inner.output, std::string("\0?\0z\0?", 6));
}

}  // namespace
}  // namespace hawk::records
