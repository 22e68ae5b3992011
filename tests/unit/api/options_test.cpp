// The later options of the C++ API, and those of a host that was built before them.
#include <algorithm>
#include <thread>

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

// A zstd frame of one stored block, for up to 128 KiB.
std::string zstd_frame(std::string_view text) {
  std::string frame("\x28\xB5\x2F\xFD\x00\x38", 6);
  for (const int shift : {0, 8, 16}) frame += static_cast<char>((text.size() << 3 | 1) >> shift);
  return frame.append(text);
}

TEST(Decompression, ReadsFromTheHostOnItsOwnThread) {
  const std::string frame = zstd_frame(std::string(99999, ' ') + "\n");
  const std::thread::id own = std::this_thread::get_id();
  std::size_t given = 0;
  const Reader frames = [&](std::span<char> into) {
    EXPECT_EQ(std::this_thread::get_id(), own);
    if (given == 20 * frame.size()) return std::size_t{0};
    const std::size_t count = frame.copy(into.data(), into.size(), given % frame.size());
    given += count;
    return count;
  };
  std::string output;
  std::string errors;
  Runtime(Program("END { print NR }"), {.input = frames,
                                        .output = appending_to(output),
                                        .errors = appending_to(errors),
                                        .deny = Deny::All,
                                        .threads = 2,
                                        .decompress = true,
                                        .progress = true})
      .run();
  EXPECT_EQ(output, "20\n");
  EXPECT_NE(errors.find("hawk: read 2.0 MB in "), std::string::npos);
}

TEST(Decompression, AnswersWhatIsFed) {
  std::string output;
  Runtime runtime(Program("{ print $1 * 2 }"),
                  {.output = appending_to(output), .decompress = true});
  for (const char byte : zstd_frame("1\n2\n")) runtime.feed({&byte, 1});
  EXPECT_EQ(output, "2\n4\n");
  runtime.feed(zstd_frame("3\n").substr(0, 7));
  EXPECT_ERROR(Io, runtime.finish());
  EXPECT_EQ(runtime.run(zstd_frame("4\n")), "8\n");
  EXPECT_EQ(runtime.run("5\n"), "10\n");
}

TEST(Options, GiveEachRunItsHeader) {
  Runtime runtime(Program(R"({ @"b" = 2; print })"), {.input_format = InputFormat::Csv,
                                                      .output_format = OutputFormat::Csv,
                                                      .header = true,
                                                      .output_header = true,
                                                      .comment = "#"});
  EXPECT_EQ(runtime.run("#\na\n1\n"), "a,b\n1,2\n");
  EXPECT_EQ(runtime.run(zstd_frame("c\n#\n3\n")), "c,b\n3,2\n");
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
