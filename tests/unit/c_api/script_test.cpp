// <hawk-script.h>.
#include <gtest/gtest.h>
#include <hawk-script.h>

#include <cmath>
#include <string>
#include <utility>

namespace {

class Script : public testing::Test {
 protected:
  ~Script() override { hawk_script_free(script); }

  int run(const std::string& input) { return hawk_script_run(script, input.data(), input.size()); }
  int feed(const std::string& chunk) {
    return hawk_script_feed(script, chunk.data(), chunk.size());
  }
  [[nodiscard]] std::string output() const {
    std::size_t size = 0;
    const char* bytes = hawk_script_output(script, &size);
    return {bytes, size};
  }

  hawk_script_t* script = hawk_script_new(HAWK_DENY_ALL);
};

TEST_F(Script, TakesTextAndGivesText) {
  ASSERT_EQ(hawk_script_compile(script, R"(function less(a, b) { printf "%c", 0; return a < b }
      { print n += 6 / $1 } END { print "bye" > "/dev/stderr"; exit 3 })"),
            0);
  EXPECT_EQ(run("1\n2"), 3);
  EXPECT_EQ(output(), "6\n9\n");
  EXPECT_STREQ(hawk_script_error_output(script, nullptr), "bye\n");
  EXPECT_EQ(run("6\n0\n1"), -1);
  EXPECT_EQ(output(), "10\n");
  EXPECT_STREQ(hawk_script_error(script), "<script>:2:22: division by zero");
  EXPECT_EQ(hawk_script_set(script, "n", "-3"), 0);
  EXPECT_STREQ(hawk_script_error(script), "");
  EXPECT_EQ(feed("3\n1"), 1);
  EXPECT_EQ(output(), "-1\n");
  EXPECT_EQ(hawk_script_finish(script), 3);
  EXPECT_STREQ(hawk_script_get(script, "n", nullptr), "5");

  const char* arguments[] = {"9", "10"};
  EXPECT_STREQ(hawk_script_call(script, "less", arguments, 2, nullptr), "1");
  EXPECT_EQ(output(), std::string(1, '\0'));
  hawk_script_t* clone = hawk_script_clone(script);
  EXPECT_EQ(hawk_script_reset(script), 0);
  EXPECT_STREQ(hawk_script_get(script, "n", nullptr), "");
  hawk_script_free(std::exchange(script, clone));
  EXPECT_EQ(run("2\n"), 3);
  EXPECT_EQ(output(), "3\n");
}

TEST_F(Script, IsConfined) {
  for (const char* name : {"memory", "compile_memory"})
    hawk_script_set_limit(script, name, 1 << 20);
  hawk_script_set_limit(script, "call_depth", 9);
  EXPECT_EQ(hawk_script_compile(script, "/(a{900}){900}/"), -1);
  EXPECT_EQ(hawk_script_error_number(script), HAWK_ENOMEM);
  ASSERT_EQ(hawk_script_compile(script, R"(function f() { f() } /c/ { system("true") } /f/ { f() }
      /m/ { for (s = 1;;) s = s s } /o/ { while (1) printf "%999d", 1 })"),
            0);
  for (const auto& [input, number] :
       {std::pair{"c", HAWK_EPERM}, {"f", HAWK_ESTACK}, {"o", HAWK_EBUFFULL}, {"m", HAWK_ENOMEM}}) {
    EXPECT_EQ(run(input), -1);
    EXPECT_EQ(hawk_script_error_number(script), number) << input;
  }
  hawk_script_halt(script);
  EXPECT_EQ(feed(""), -1);
  EXPECT_EQ(hawk_script_error_number(script), HAWK_EINTR);

  hawk_script_free(std::exchange(script, hawk_script_new(HAWK_DENY_NOTHING)));
  hawk_script_set_limit(script, "time", 0.001);
  hawk_script_compile(script, "BEGIN { while (1); }");
  EXPECT_EQ(run(""), -1);
  EXPECT_EQ(hawk_script_error_number(script), HAWK_ETMOUT);
}

TEST_F(Script, ReportsBadRecordsUntilToldToStop) {
  std::string log;
  const auto note = [](void* to, const char*, const char* record, size_t, int64_t number) {
    *static_cast<std::string*>(to) += std::to_string(number) + record;
    return number > 2 ? 1 : 0;
  };
  hawk_script_on_record_error(script, note, &log);
  hawk_script_compile(script, "{ print 6 / $1 }");
  EXPECT_EQ(feed("a\n2\nb\n3\n"), -1);
  EXPECT_EQ(hawk_script_error_number(script), HAWK_EDIVBY0);
  EXPECT_EQ(output() + log, "3\n1a3b");
}

TEST_F(Script, RefusesMisuse) {
  EXPECT_EQ(run(""), -1);
  EXPECT_EQ(hawk_script_error_number(script), HAWK_ESTATE);
  EXPECT_EQ(hawk_script_set_limit(script, "time", NAN), -1);
  EXPECT_EQ(hawk_script_set_limit(script, "space", 1), -1);
  EXPECT_STREQ(hawk_script_error(script), "there is no limit 'space'");
  EXPECT_EQ(hawk_script_compile(script, nullptr), -1);
  EXPECT_EQ(hawk_script_compile(script, "{"), -1);
  EXPECT_EQ(hawk_script_error_number(script), HAWK_ESYNTAX);
  ASSERT_EQ(hawk_script_compile(script, "1"), 0);
  EXPECT_EQ(hawk_script_allow_module(script, "json"), -1);
  EXPECT_EQ(hawk_script_run(script, nullptr, 1), -1);
  EXPECT_EQ(hawk_script_run(script, nullptr, 0), 0);
  EXPECT_EQ(hawk_script_get(script, "missing", nullptr), nullptr);
  EXPECT_EQ(hawk_script_call(script, "missing", nullptr, 0, nullptr), nullptr);
}

}  // namespace
