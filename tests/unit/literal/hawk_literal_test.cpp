#include <gtest/gtest.h>

#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include "hawk/literal.hpp"
#include "literal/long_program.hpp"

namespace hawk {
namespace {

TEST(HawkLiteral, FiltersText) {
  const std::string input = "a b\nc d\n";
  EXPECT_EQ(input | "{ print $2 }"_hawk, "b\nd\n");
  EXPECT_EQ(input | "{ print $2 }"_hawk | "{ print toupper($0) }"_hawk, "B\nD\n");
  EXPECT_EQ("x" | ""_hawk, "");
  EXPECT_EQ("x" | R"(/* a */ /[[:alpha:]]/ { print 'ab' @r"\n" "\u20ac" 0x10 })"_hawk,
            "ab\\n€16\n");
  EXPECT_EQ("" | "BEGIN { print length(\"é\0\"), 1.5e1 }"_hawk, "2 15\n");
}

TEST(HawkLiteral, IsAProgram) {
  constexpr StaticProgram literal = "@const by = 2; function twice(n) { return by * n }"_hawk;
  const Program program = literal;
  EXPECT_TRUE(program.has_function("twice"));
  Runtime runtime(literal);
  EXPECT_EQ(runtime.call("twice", 21).integer(), 42);
}

TEST(HawkLiteral, CallsTheHostOnceLinkedWithIt) {
  constexpr StaticProgram literal = "{ print half($1) }"_hawk;
  Compiler natives;
  natives.define("half", [](double number) { return number / 2; });
  EXPECT_EQ(literal.link(natives).run("3"), "1.5\n");
  EXPECT_THROW("3" | literal, Error);
}

TEST(HawkLiteral, RunTimeErrorsHavePositions) {
  try {
    (void)("0" | "{\n  print 1 / $1 }"_hawk);
    FAIL();
  } catch (const Error& error) {
    EXPECT_TRUE(std::string_view(error.what()).starts_with("<literal>:2:11: ")) << error.what();
    EXPECT_NE(error.report().find("print 1 / $1"), std::string::npos);
  }
}

TEST(HawkLiteral, ThreadsLinkItOnce) {
  std::vector<const Program*> programs(4);
  {
    std::vector<std::jthread> threads;
    threads.reserve(programs.size());
    for (const Program*& program : programs) {
      threads.emplace_back([&program] { program = &"END { print NR }"_hawk.program(); });
    }
  }
  EXPECT_EQ(programs, std::vector(4, programs[0]));
  EXPECT_EQ(programs[0]->run("a\nb\n"), "2\n");
}

TEST(HawkLiteral, ALongProgramHasTheCodeThatItGetsAtRunTime) {
  const Program literal = operator""_hawk < long_program>();
  const Program parsed(long_program, "<literal>");
  EXPECT_EQ(literal.disassemble(), parsed.disassemble());
  const std::string_view line =
      R"(10.0.0.1 - - [01/Mar/2024:10:00:00 +0000] "GET /a/../b%20c?q=Tea HTTP/1.1" 200 2048)";
  EXPECT_EQ(literal.run(line), parsed.run(line));
  EXPECT_NE(literal.run(line).find("2.0 KiB sent"), std::string::npos);
}

// It has more rules, and more instructions for each node, than the stages first make room for.
TEST(HawkLiteral, OutgrowsTheGuessedSizes) {
  EXPECT_EQ("x" | "1;1;1;1;1;1;1;1;1;1;1;1"_hawk | "END { print NR }"_hawk, "12\n");
  EXPECT_EQ("x" | "0,0;0,0;0,0;0,0;0,0;0,0;0,0;0,0;0,0;0,0;0,0;1,0"_hawk, "x\n");
}

TEST(HawkLiteral, LoadsExtensions) {
  EXPECT_EQ("a" | R"(@load "ordchr"; @load "fnmatch"; { print ord($1), FNM_NOMATCH })"_hawk,
            "97 1\n");
}

TEST(HawkLiteral, AnImageOfAnotherReleaseIsCompiledAgain) {
  compiler::Image image{};
  image.format = compiler::image_format + 1;
  image.source = "{ print $1 }";
  EXPECT_EQ(detail::link_hawk_image(image, nullptr).run("a b"), "a\n");
  EXPECT_EQ(detail::link_awk_image(image, nullptr).run("a b"), "b\n");
}

}  // namespace
}  // namespace hawk
