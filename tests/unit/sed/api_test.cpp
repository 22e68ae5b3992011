// <hawk/sed.hpp>. What scripts do is tested by tests/cases/sed*.cases.
#include <gtest/gtest.h>

#include <array>
#include <cstdlib>
#include <optional>
#include <stdexcept>
#include <thread>

#include "hawk/sed.hpp"

namespace hawk {
namespace {

template <class Work>
std::optional<ErrorCode> failure_of(Work work) {
  try {
    work();
  } catch (const Error& error) {
    return error.code();
  }
  return std::nullopt;
}

std::optional<ErrorCode> failure_of(std::string_view script, const RuntimeOptions& options) {
  return failure_of([&] { SedRuntime(SedScript(script), options).run("a\n"); });
}

TEST(SedApi, EachRunStartsAfresh) {
  SedRuntime runtime(SedScript("H;2{x;q7}"));
  EXPECT_EQ(runtime.run("a\nb\nc\n"), "a\n\na\nb\n");
  EXPECT_EQ(runtime.exit_status(), 7);
  EXPECT_EQ(runtime.run("x"), "x");
  EXPECT_EQ(runtime.exit_status(), 0);
}

TEST(SedApi, ErrorsNameThePartAndThePlace) {
  const std::array parts{Source{"one", "p"}, Source{"two", "p\n  s/é/x/q"}};
  try {
    const SedScript script(parts);
    FAIL();
  } catch (const Error& error) {
    EXPECT_EQ(error.code(), ErrorCode::Syntax);
    EXPECT_STREQ(error.what(), "two:2:9: unknown option to `s'");
  }
}

TEST(SedApi, CutsAndCountsBytesIfAsked) {
  EXPECT_EQ(SedScript("d, f2 c1", {.dialect = SedDialect::Cut}).run("é,b"), "b,é\n");
  EXPECT_EQ(SedScript("s/./x/g", {.utf8 = false}).run("é"), "xx");
}

TEST(SedApi, UsesTheHostsStreams) {
  std::string_view input = "one\ntwo";
  std::string output;
  std::string errors;
  const auto read_a_byte = [&](std::span<char> into) {
    const std::size_t count = input.copy(into.data(), 1);
    input.remove_prefix(count);
    return count;
  };
  SedRuntime runtime(SedScript("$!s/o/0/w /dev/stderr", {.skip_unreadable = true}),
                     {.input = read_a_byte,
                      .output = [&](std::string_view text) { output += text; },
                      .errors = [&](std::string_view text) { errors += text; },
                      .name = "edit",
                      .arguments = {"/absent/file", "-"}});
  EXPECT_EQ(runtime.run(), 2);
  EXPECT_EQ(output, "0ne\ntwo");
  EXPECT_EQ(errors, "edit: can't read /absent/file: No such file or directory\n0ne\n");
  EXPECT_EQ(failure_of("p", {.arguments = {"/absent/file"}}), ErrorCode::Io);
}

TEST(SedApi, TheHostsExceptionsPassThrough) {
  SedRuntime runtime(SedScript("p"), {.input = [](std::span<char>) -> std::size_t {
                       throw std::domain_error("mine");
                     }});
  EXPECT_THROW(runtime.run(), std::domain_error);
  EXPECT_EQ(runtime.run("a\n"), "a\na\n");
}

TEST(SedApi, TheSandboxApplies) {
  for (const auto& [script, way] : {std::pair{"e true", Deny::Commands},
                                    {"s/a/true/e", Deny::Commands},
                                    {"r /dev/null", Deny::FileReads},
                                    {"R /dev/null", Deny::FileReads},
                                    {"w /dev/null", Deny::FileWrites}}) {
    EXPECT_EQ(failure_of(script, {.deny = way}), ErrorCode::Denied) << script;
    EXPECT_EQ(failure_of(script, {.deny = ~way}), std::nullopt) << script;
    EXPECT_EQ(failure_of([&] { SedScript(script, {.deny = way}); }), ErrorCode::Denied) << script;
  }
}

TEST(SedApi, TheLimitsApply) {
  EXPECT_EQ(failure_of(":a;G;H;ba", {.memory_limit = 1 << 20}), ErrorCode::Memory);
  EXPECT_EQ(failure_of(":a;p;ba", {.memory_limit = 1 << 20}), ErrorCode::Memory);
  EXPECT_EQ(failure_of(":a;ba", {.time_limit = 0.01}), ErrorCode::TimeLimit);
  EXPECT_EQ(failure_of("G;D", {.time_limit = 0.01}), ErrorCode::TimeLimit);
}

TEST(SedApi, AnotherThreadCanHaltIt) {
  SedRuntime runtime(SedScript(":a;/loop/ba"));
  const std::jthread halter([&] { runtime.halt(); });
  EXPECT_EQ(failure_of([&] { runtime.run("loop"); }), ErrorCode::Halted);
  EXPECT_EQ(runtime.run("end"), "end");
}

TEST(SedApi, SurvivesEachAllocationFailing) {
  const SedScript script(R"($!N;s/\(.\)\1/<&>/g;s/\(a*\)\(.*b\)/\u\2/;y/b/B/;H;a x)");
  const std::string input = "aab\n" + std::string(900, 'c') + "\nd";
  const std::string expected = script.run(input);
  const auto resize = [](void* context, void* block, std::size_t, std::size_t size) -> void* {
    if (size != 0)
      return (*static_cast<int*>(context))-- == 0 ? nullptr : std::realloc(block, size);
    std::free(block);
    return nullptr;
  };
  for (int allowed = 0;; ++allowed) {
    int left = allowed;
    SedRuntime runtime(script, {.allocator = {resize, &left}});
    const auto failure = failure_of([&] { runtime.run(input); });
    if (left >= 0) break;
    EXPECT_EQ(failure, ErrorCode::Memory);
    EXPECT_EQ(runtime.run(input), expected);
  }
}

}  // namespace
}  // namespace hawk
