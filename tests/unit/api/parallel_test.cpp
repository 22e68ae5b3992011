// A host's view of running the rules on several threads.
#include <gtest/gtest.h>

#include <atomic>
#include <string>
#include <thread>

#include "api/support.hpp"
#include "hawk/hawk.hpp"

namespace hawk {
namespace {

std::string numbered_lines(int count) {
  std::string text;
  for (int number = 1; number <= count; ++number) text += std::to_string(number) + " word\n";
  return text;
}

RuntimeOptions on_three_threads() {
  RuntimeOptions options;
  options.threads = 3;
  options.chunk_bytes = 400;
  return options;
}

bool ran_in_parallel(Runtime& runtime) {
  return runtime.explain().find(", on 3 threads") != std::string::npos;
}

TEST(Parallel, AHostGetsOneThreadUnlessItAsks) {
  Runtime runtime(Compiler().compile("{ n++ }"));
  runtime.run(numbered_lines(100));
  EXPECT_EQ(runtime.explain(), "hawk: only one thread was asked for\n");
}

TEST(Parallel, PushedInputGivesWhatOneThreadGives) {
  const Program program = Compiler().compile("{ sum += $1 / 7; print NR, sum; last = $2 NR }");
  const std::string input = numbered_lines(5000);
  Runtime alone(program);
  const std::string expected = alone.run(input);

  std::string output;
  RuntimeOptions options = on_three_threads();
  const std::thread::id host = std::this_thread::get_id();
  options.output = [&](std::string_view text) {
    EXPECT_EQ(std::this_thread::get_id(), host);
    output += text;
  };
  Runtime runtime(program, options);
  for (std::size_t at = 0; at < input.size(); at += 9001) runtime.feed(input.substr(at, 9001));
  runtime.finish();
  EXPECT_EQ(output, expected);
  EXPECT_EQ(runtime.get("last").string(), "word5000");
  EXPECT_TRUE(ran_in_parallel(runtime));
}

TEST(Parallel, OnlyAPureFunctionRunsOnWorkers) {
  const std::string input = numbered_lines(3000);
  for (const bool pure : {false, true}) {
    std::atomic<int> calls = 0;
    Compiler compiler;
    compiler.define("tag", [&](std::string_view text, double number) {
      ++calls;
      return std::string(text) + "-of-some-length-" + std::to_string(static_cast<int>(number) % 3);
    });
    if (pure) compiler.declare_pure("tag");
    Runtime runtime(compiler.compile("{ n[tag(NF, $1)]++ } END { for (k in n) print k, n[k] }"),
                    on_three_threads());
    EXPECT_EQ(runtime.run(input),
              "2-of-some-length-1 1000\n2-of-some-length-2 1000\n2-of-some-length-0 1000\n");
    EXPECT_EQ(ran_in_parallel(runtime), pure);
    EXPECT_TRUE(pure ? calls >= 3000 : calls == 3000);
  }
  EXPECT_ERROR(NotFound, Compiler().declare_pure("absent"));
}

TEST(Parallel, AHaltReachesTheWorkers) {
  std::atomic<Runtime*> running = nullptr;
  Compiler compiler;
  compiler.define("stop", [&] { running.load()->halt(); }).declare_pure("stop");
  Runtime runtime(compiler.compile("NR > 2000 { stop(); while (1) x = 1 }"), on_three_threads());
  running = &runtime;
  EXPECT_ERROR(Halted, runtime.run(numbered_lines(5000)));
}

}  // namespace
}  // namespace hawk
