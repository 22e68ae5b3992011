// Each way of splitting, with fields shown in brackets. The kernels have tests of their own.
#include "records/field_splitter.hpp"

#include <gtest/gtest.h>

#include <string>

#include "regex/regex.hpp"

namespace hawk::records {
namespace {

using text::Encoding;

std::string bracketed(const FieldEdges& edges) {
  std::string shown;
  for (std::size_t number = 1; number <= edges.count; ++number) {
    shown.append("[").append(edges.field(number)).append("]");
  }
  return shown;
}

std::string repeat(std::string_view piece, std::size_t count) {
  std::string text;
  while (count-- > 0) text += piece;
  return text;
}

struct Padded {
  explicit Padded(std::string_view text) { buffer.append(text); }
  Buffer buffer;
};

// Also checks that each partial split is a beginning of the whole.
std::string split(std::string_view text, const FieldSeparator& separator) {
  const Padded padded(text);
  FieldSplitter splitter;
  splitter.set_separator(separator);
  std::string whole = bracketed(splitter.split(padded.buffer.view()));
  EXPECT_TRUE(splitter.edges().complete);
  const std::size_t total = splitter.edges().count;
  for (const std::size_t wanted : {0, 1, 2, 3, 70, 80'000}) {
    FieldSplitter fresh;
    fresh.set_separator(separator);
    const FieldEdges& edges = fresh.split(padded.buffer.view(), wanted);
    EXPECT_GE(edges.count, edges.complete ? total : wanted);
    EXPECT_TRUE(whole.starts_with(bracketed(edges)));
  }
  return whole;
}

std::string split_at(std::string_view text, std::string_view source, bool strip_spaces = false) {
  const regex::Pattern pattern(source);
  regex::Matcher matcher(pattern);
  return split(text, FieldSeparator::regex(&matcher, strip_spaces));
}

std::string split_quoted(std::string_view text, std::string_view fs,
                         Encoding encoding = Encoding::Utf8) {
  return split(text, FieldSeparator::quoted(Quoting::parse(fs, encoding).value()));
}

TEST(Splitter, Blanks) {
  EXPECT_EQ(split("  a \t b\nc\r ", FieldSeparator::blanks()), "[a][b][c\r]");
  EXPECT_EQ(split(" \t", FieldSeparator::blanks()), "");
  EXPECT_EQ(split("", FieldSeparator::blanks()), "");
}

TEST(Splitter, OneByte) {
  EXPECT_EQ(split(":a::b\nc:", FieldSeparator::one_byte(':')), "[][a][][b\nc][]");
  EXPECT_EQ(split(":a::b\nc:", FieldSeparator::one_byte(':', true)), "[][a][][b][c][]");
  EXPECT_EQ(split(" a  b", FieldSeparator::one_byte(' ')), "[][a][][b]");
  EXPECT_EQ(split("", FieldSeparator::one_byte(':')), "");
}

TEST(Splitter, Characters) {
  EXPECT_EQ(split("añ \xe2\x82", FieldSeparator::characters(Encoding::Utf8)),
            "[a][ñ][ ][\xe2][\x82]");
  EXPECT_EQ(split("ñ", FieldSeparator::characters(Encoding::Bytes)), "[\xc3][\xb1]");
  EXPECT_EQ(split("", FieldSeparator::characters(Encoding::Utf8)), "");
}

TEST(Splitter, Regex) {
  EXPECT_EQ(split_at("  a  b ", " +"), "[][a][b][]");
  EXPECT_EQ(split_at("a-b--c---d", "-|--|---"), "[a][b][c][d]");
  EXPECT_EQ(split_at("ab,,cd", ",*"), "[ab][cd]");
  EXPECT_EQ(split_at("xxaxb", "^x"), "[][xaxb]");
  EXPECT_EQ(split_at("abc", "::"), "[abc]");
  EXPECT_EQ(split_at("", "::"), "");
}

TEST(Splitter, RegexStrippingSpaces) {
  EXPECT_EQ(split_at("  a  b ", " +", true), "[a][b]");
  EXPECT_EQ(split_at(" ,a, b ", "[ ,]+", true), "[][a][b]");
  EXPECT_EQ(split_at(" a ,", "[ ,]+", true), "[a][]");
  EXPECT_EQ(split_at("   ", " +", true), "");
}

TEST(Splitter, QuotedWithDoubledQuotes) {
  const std::string_view csv = R"(?,""")";
  EXPECT_EQ(split_quoted(R"(id,"Li, J","say ""hi""",,"")", csv), R"([id][Li, J][say "hi"][][])");
  EXPECT_EQ(split_quoted(R"(  a b , " c " ,x"y,z"w,)", csv), "[a b][ c ][xy,zw][]");
  EXPECT_EQ(split_quoted(R"(a,"b, )", csv), "[a][b, ]");
  EXPECT_EQ(split_quoted(" ", csv), "[]");
  EXPECT_EQ(split_quoted("", csv), "");
}

TEST(Splitter, QuotedWithAnEscaper) {
  EXPECT_EQ(split_quoted(R"(<a;b>;c\;d;<e\>f>;g\ ;h>\)", R"(?;\<>)"),
            R"([a;b][c;d][e>f][g ][h>\])");
  EXPECT_EQ(split_quoted(" cp   |my file|  dst ", R"(? \||)"), "[cp][my file][dst]");
  EXPECT_EQ(split_quoted("«a→b»→\xff", R"(?→\«»)"), "[a→b][\xff]");
  EXPECT_EQ(split_quoted("aéb", "?\xc3\\<>", Encoding::Bytes),
            "[a][\xa9"
            "b]");
}

TEST(Splitter, AQuotedSeparatorHasExactlyFiveCharacters) {
  for (const std::string_view fs : {"", "?", "?abc", "?abcde", "xabcd", "?abé"}) {
    EXPECT_FALSE(Quoting::parse(fs, Encoding::Utf8)) << fs;
  }
  EXPECT_TRUE(Quoting::parse("?abé", Encoding::Bytes));
}

TEST(Splitter, GrowsForManyFields) {
  constexpr std::size_t count = 100'000;
  const std::string fields = repeat("[a]", count);
  const std::string text = repeat("a ", count - 1) + "a";
  EXPECT_TRUE(split(text, FieldSeparator::blanks()) == fields);
  EXPECT_TRUE(split(std::string(count - 1, ':'), FieldSeparator::one_byte(':')) ==
              repeat("[]", count));
  EXPECT_TRUE(split(repeat("a", count), FieldSeparator::characters(Encoding::Utf8)) == fields);
  EXPECT_TRUE(split_at(text, " +") == fields);
  EXPECT_TRUE(split_quoted(text, R"(? \<>)") == fields);
}

TEST(Splitter, IsReusedForEverLongerTextsOfOnlySeparators) {
  const Padded colons(std::string(2200, ':'));
  for (const simd::Level level : simd::supported_levels()) {
    FieldSplitter splitter(std::pmr::new_delete_resource(), level);
    splitter.set_separator(FieldSeparator::one_byte(':'));
    for (std::size_t size = 1; size <= colons.buffer.size(); ++size) {
      ASSERT_EQ(splitter.split(colons.buffer.view().substr(0, size)).count, size + 1);
    }
  }
}

TEST(Splitter, StopsEarlyInALongText) {
  const Padded text(repeat("word ", 1000));
  FieldSplitter splitter;
  EXPECT_LT(splitter.split(text.buffer.view(), 2).count, 20);
  EXPECT_FALSE(splitter.edges().complete);
  EXPECT_EQ(splitter.split(text.buffer.view()).count, 1000);
}

TEST(Splitter, ANewSeparatorLeavesTheCurrentFieldsAlone) {
  const Padded text("a:b c");
  FieldSplitter splitter;
  splitter.split(text.buffer.view());
  splitter.set_separator(FieldSeparator::one_byte(':'));
  EXPECT_EQ(bracketed(splitter.edges()), "[a:b][c]");
  EXPECT_EQ(bracketed(splitter.split(text.buffer.view())), "[a][b c]");
}

TEST(Splitter, FieldsFollowAMovedTextUnlessTheyAreCopies) {
  const Padded text("a <b>");
  const Padded moved("A <B>");
  FieldSplitter splitter;
  splitter.split(text.buffer.view());
  splitter.move_text(moved.buffer.data());
  EXPECT_EQ(bracketed(splitter.edges()), "[A][<B>]");
  splitter.set_separator(FieldSeparator::quoted(Quoting::parse("? \\<>", Encoding::Utf8).value()));
  splitter.split(text.buffer.view());
  splitter.move_text(moved.buffer.data());
  EXPECT_EQ(bracketed(splitter.edges()), "[a][b]");
}

}  // namespace
}  // namespace hawk::records
