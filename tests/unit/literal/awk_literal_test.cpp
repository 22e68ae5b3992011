// The rules of the "..."_awk language. Most are tried on its parser at run time, which is the same
// code and spares the build a constant evaluation for each.
#include <gtest/gtest.h>

#include <awk.hpp>
#include <string>
#include <string_view>

using namespace awk;

namespace {

// The output, or else the error.
std::string run(std::string_view program, std::string_view input = "line") {
  hawk::compiler::Image source_only{};
  source_only.source = program;
  try {
    return hawk::detail::link_awk_image(source_only, nullptr).run(input);
  } catch (const hawk::Error& error) {
    return std::to_string(error.place().column) + ": " + std::string(error.message());
  }
}

TEST(AwkLiteral, FiltersAString) {
  const std::string input = "1 2 3\n4 5 6";
  EXPECT_EQ(input | "a += $1; print a $2"_awk, "2 3\n7 6\n");
  EXPECT_EQ(input | "{ n = .5 } { n -= $0 } { print 'n:' n }"_awk, "n: -4.5\n");
  EXPECT_EQ(input | ""_awk, "");
  EXPECT_THROW(input | "a -= 'b'"_awk, hawk::Error);
}

TEST(AwkLiteral, BlocksAreKnownByTheirCount) {
  EXPECT_EQ(run("print 1;", "a\nb\n"), "1\n1\n");
  EXPECT_EQ(run("BEGIN {print 1}", "a\nb"), "1\n1\n");
  EXPECT_EQ(run("{print 1}{print 2}", "a\nb"), "1\n1\n2\n");
  EXPECT_EQ(run("{print 1} BEGIN {print 2}", "a\nb"), "1\n1\n2\n");
  EXPECT_EQ(run("BEGIN{print 1} END {print 2}", "a\nb"), "1\n2\n2\n");
  EXPECT_EQ(run("{print 1}{print 2}{print 3}", "a\nb"), "1\n2\n2\n3\n");
  EXPECT_EQ(run("{print 1}{print 2}{print 3}", ""), "1\n3\n");
  EXPECT_EQ(run("{}{}{}{}"), "7: a program has at most three blocks");
}

TEST(AwkLiteral, TextOutsideBlocksIsIgnored) {
  EXPECT_EQ(run("it's /x/ print 0; {print 1} that's } all"), "1\n");
  EXPECT_EQ(run("'{print 1}'"), "1\n");
}

TEST(AwkLiteral, StringsHoldAnythingButAQuote) {
  EXPECT_EQ(run(R"(print '{ a;  b }' '\n"' '' '@@STRING@@')"), "{ a;  b } \\n\"  @@STRING@@\n");
  EXPECT_EQ(run("{print '}{'}{print 'BEGIN'}"), "}{\nBEGIN\n");
}

TEST(AwkLiteral, AWordIsANumberOrElseAVariable) {
  EXPECT_EQ(run("print 010 -1.50 .5 -.5 5. 3.14159265 9007199254740993"),
            "10 -1.5 0.5 -0.5 5 3.14159265 9007199254740993\n");
  EXPECT_EQ(run("1e3 = 1; - = 2; . = 3; 1.2.3 = 4; +5 = 6; print 1e3 - . 1.2.3 +5"), "1 2 3 4 6\n");
  EXPECT_EQ(run("print unset NR ORS FS OFS NF"), "   ,    1\n");
  EXPECT_EQ(run("a = 1; a = 'x'; b = a;; print b;\n print"), "x\n\n");
}

TEST(AwkLiteral, FieldsCountFromZeroAndNumbersAreStoredAsNumbers) {
  EXPECT_EQ(run("OFS = '|'; print $0 $1 $2 $3 $04 $5", " a, 007,,1.50 1e3 -.\n"),
            "a|7|1.5|1e3|-.|\n");
  EXPECT_EQ(run("{print $0}{$1 += 'x'; print $1}{print $0 $1}", "a b\nc"), "\nbx\nx\n \n");
}

TEST(AwkLiteral, FsIsASetOfCharacters) {
  EXPECT_EQ(run("BEGIN {FS = ':].é'} {print $0 $1 $2 $3}", "a b:].cèé1.5"), "a b cè 1 5\n");
  EXPECT_EQ(run("BEGIN {FS = ''} {print $0}", "a, b"), "a, b\n");
  EXPECT_EQ(run("FS = ':'; print $0", "a:b c\nd:e f"), "a:b\nd\n");
  EXPECT_EQ(run("BEGIN {FS = 1} {print}"), "16: FS must be a string, not a number");
  EXPECT_EQ(run("FS = 1; print FS; FS = ' '", "a\nb"), "1\n1\n");
}

TEST(AwkLiteral, NfIsTheFewestFieldsOfALine) {
  EXPECT_EQ(run("print $0", "a\n\n, ,\nb\n"), "a\nb\n");
  EXPECT_EQ(run("BEGIN {NF = 2} {print $0 NF}", "a\nb c\nd e f"), "b 2\nd 2\n");
  EXPECT_EQ(run("BEGIN {NF = 0} {print 1}", "\n\n"), "1\n1\n");
  EXPECT_EQ(run("{NF = 9}{print 'end'}", "a\nb"), "end\n");
  EXPECT_EQ(run("BEGIN {NF = '1'} {print}"), "18: NF must be a number, not a string");
}

TEST(AwkLiteral, AddsNumbersAndAppendsStrings) {
  EXPECT_EQ(run("{a += $0; b += $1; c -= $0}{print a b c}", "1 x\n0.1 y\n0.2"), "1.3 xy -1.3\n");
  EXPECT_EQ(run("a = '1'; a += '2'; a += a; print a"), "1212\n");
  EXPECT_EQ(run("a = 1; a += ''; a -= unset; b = ''; b -= 2; OFS = 0; print a b"), "10-2\n");
  EXPECT_EQ(run("a -= b"), "3: cannot subtract a string from a string");
  EXPECT_EQ(run("a = 1; a += '2'"), "10: cannot do arithmetic on the string '2'");
  EXPECT_EQ(run("$0 -= 1"), "4: cannot do arithmetic on the string 'line'");
}

TEST(AwkLiteral, RefusesWhatIsNotACommand) {
  EXPECT_EQ(run("a=1"), "1: 'a=1' starts no command");
  EXPECT_EQ(run("a *= 2"), "1: 'a' starts no command");
  EXPECT_EQ(run("a = b + c"), "7: expected ';', found '+'");
  EXPECT_EQ(run("a +=;"), "3: expected a value after '+='");
  EXPECT_EQ(run("1 = 2"), "1: cannot assign to the constant 1");
  EXPECT_EQ(run("print $NF"), "7: '$NF' is not a field");
  EXPECT_EQ(run("print 'a"), "7: unterminated string");
  EXPECT_EQ(run("print 'it''s'"), "11: expected a blank after the string");
  EXPECT_EQ(run("{ print"), "1: this '{' is never closed");
  EXPECT_EQ(run("{{}}"), "2: a block cannot hold another");
  EXPECT_EQ(run("print }"), "7: this '}' closes nothing");
}

}  // namespace
