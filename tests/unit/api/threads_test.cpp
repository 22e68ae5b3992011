// Many threads share a Compiler, a Program and a text Value, while another halts runtimes.
#include <atomic>
#include <cstdio>
#include <string>
#include <thread>
#include <vector>

#include "hawk/hawk.hpp"

namespace {

constexpr const char* source = R"(
  function spin() { while (1) n++ }
  function echo(text) { return text }
  /^[a-z]+ [0-9]+$/ { total[toupper($1)] += twice($2); gsub(/[aeiou]/, "a long constant text") }
  END { for (key in total) printf "%s=%5.1f;", key, total[key] }
)";

bool fails_with(hawk::ErrorCode code, hawk::Runtime& runtime) {
  try {
    runtime.call("spin");
  } catch (const hawk::Error& error) {
    return error.code() == code;
  }
  return false;
}

bool halts_while_resetting(const hawk::Program& program) {
  hawk::Runtime runtime(program);
  std::atomic<bool> done = false;
  std::thread halter([&] {
    for (; !done; std::this_thread::yield()) runtime.halt();
  });
  for (int round = 0; round < 20; ++round) runtime.reset();
  const bool halted = fails_with(hawk::ErrorCode::Halted, runtime);
  done = true;
  halter.join();
  return halted;
}

bool works(const hawk::Compiler& compiler, const hawk::Program& shared, const hawk::Value& text) {
  for (int round = 0; round < 12; ++round) {
    hawk::Runtime runtime(round == 0 ? compiler.compile(source) : shared,
                          {.jit = round % 2 == 0 ? hawk::Jit::Off : hawk::Jit::Always});
    if (runtime.run("ann 1\nbob 2\n? 9\nann 3\n") != "ANN=  8.0;BOB=  4.0;") return false;
    if (runtime.call("echo", text).string() != text.string()) return false;
  }
  hawk::Runtime limited(shared, {.time_limit = 0.005});
  return fails_with(hawk::ErrorCode::TimeLimit, limited) && halts_while_resetting(shared);
}

}  // namespace

int main() {
  hawk::Compiler compiler;
  compiler.define("twice", [](double number) { return 2 * number; });
  const hawk::Program program = compiler.compile(source);
  const hawk::Value text = "a text that every thread passes";

  std::atomic<int> failures = 0;
  std::vector<std::thread> threads(16);
  for (std::thread& thread : threads) {
    thread = std::thread([&] { failures += works(compiler, program, text) ? 0 : 1; });
  }
  for (std::thread& thread : threads) thread.join();
  std::printf("%d of %zu threads failed\n", failures.load(), threads.size());
  return failures == 0 ? 0 : 1;
}
