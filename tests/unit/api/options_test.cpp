// What the C++ API offers for gawk's sake, and the options of a host that was built before that.
#include <algorithm>

#include "api/access.hpp"
#include "api/support.hpp"
#include "hawk/command.hpp"

namespace hawk {
namespace {

TEST(Options, CanAskForNonDecimalData) {
  const Program program("{ print $1 + $2 }");
  EXPECT_EQ(Runtime(program, {.non_decimal_data = true}).run("0x10 010\n"), "24\n");
  EXPECT_EQ(Runtime(program).run("0x10 010\n"), "10\n");
}

TEST(Options, OfAnOlderHostEndWhereItsStructureDid) {
  const RuntimeOptions given{.header = true,
                             .output_encoding = "latin1",
                             .operands_assign = false,
                             .non_decimal_data = true,
                             .use_lc_numeric = true};
  const auto size_if_last = [&](const auto& member) {
    const auto* start = reinterpret_cast<const char*>(&given);
    const std::size_t end = reinterpret_cast<const char*>(&member + 1) - start;
    return (end + alignof(RuntimeOptions) - 1) / alignof(RuntimeOptions) * alignof(RuntimeOptions);
  };
  const RuntimeOptions released =
      api::with_later_members(given, size_if_last(given.operands_assign));
  EXPECT_TRUE(released.header);
  EXPECT_EQ(released.output_encoding, "latin1");
  EXPECT_FALSE(released.operands_assign);
  EXPECT_FALSE(released.non_decimal_data);
  EXPECT_FALSE(released.use_lc_numeric);
  EXPECT_FALSE(api::with_later_members(given, size_if_last(given.user_data)).header);
}

TEST(Options, GiveTheCommandLine) {
  const char* const words[] = {"tool", "", "-x"};
  const Program program(R"(BEGIN { for (i in PROCINFO["argv"]) print i, PROCINFO["argv"][i] })");
  const RuntimeOptions given{.command_line = words};
  EXPECT_EQ(Runtime(program, given).run(""), "0 tool\n1 \n2 -x\n");
  EXPECT_EQ(Runtime(program, {.deny = Deny::Commands, .command_line = words}).run(""), "");

  const std::size_t older_size =
      reinterpret_cast<const char*>(&given.command_line) - reinterpret_cast<const char*>(&given);
  EXPECT_TRUE(api::with_later_members(given, older_size).command_line.empty());
}

TEST(Commands, GetTheLibrarysNamesAndWording) {
  const auto traits = command::traits();
  const auto implicit = std::ranges::find(traits, "implicit", &command::Trait::name);
  ASSERT_NE(implicit, traits.end());
  EXPECT_TRUE(implicit->on_by_default);
  EXPECT_TRUE(command::is_special_variable("NR"));
  EXPECT_FALSE(command::is_special_variable("nr"));
  EXPECT_EQ(command::quoted("a\nb"), "'a\\nb'");
  const std::string_view names[] = {"header", "sandbox"};
  EXPECT_EQ(command::nearest_name("snadbox", names), "sandbox");
  EXPECT_EQ(command::nearest_name("other", names), "");
}

TEST(Lint, KnowsWhatTheHostAdds) {
  Compiler compiler;
  compiler.declare("limit").define("fetch", [](int& into) { into = 1; });
  const Source source{"job.awk", "BEGIN { fetch(got)\n  print got, limit, limt }"};
  const std::vector<Error> findings = compiler.lint({&source, 1});
  ASSERT_EQ(findings.size(), 1U);
  EXPECT_STREQ(findings[0].what(), "job.awk:2:21: 'limt' is read but never set");

  const Source broken{"", "BEGIN {"};
  EXPECT_ERROR(Syntax, compiler.lint({&broken, 1}));
}

TEST(Programs, ListTheirGlobals) {
  const Program program("function f(local) {} BEGIN { own = 1 }");
  EXPECT_EQ(std::ranges::count(program.globals(), "own"), 1);
  EXPECT_EQ(std::ranges::count(program.globals(), "NR"), 1);
  EXPECT_EQ(std::ranges::count(program.globals(), "local"), 0);
}

}  // namespace
}  // namespace hawk
