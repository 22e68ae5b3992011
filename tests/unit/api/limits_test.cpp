// Limits and halting. tests/cases/sandbox.cases covers what is denied, and tests/unit/allocation
// what follows a failed allocation.
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <filesystem>

#include "api/support.hpp"

namespace hawk {
namespace {

// Counts what is held, and fails from a given allocation on.
struct Ledger {
  Allocator allocator() { return {resize, this}; }

  static void* resize(void* context, void* block, std::size_t old_size, std::size_t new_size) {
    auto& ledger = *static_cast<Ledger*>(context);
    if (new_size != 0 && ledger.allowed-- <= 0) return nullptr;
    if (new_size >= ledger.halting_size) ledger.to_halt->halt();
    ledger.held += new_size - old_size;
    if (new_size != 0) return std::realloc(block, new_size);
    std::free(block);
    return nullptr;
  }

  long allowed = INT32_MAX;
  std::size_t held = 0;
  std::size_t halting_size = SIZE_MAX;
  Runtime* to_halt = nullptr;
};

TEST(Memory, EveryAllocationMayFailWithoutALeak) {
  Compiler compiler;
  compiler.define("words", [](std::string_view text) { return std::vector{std::string(text)}; });
  const Program program = compiler.compile(R"(
    function nest(n,  map) { map["self"] = map; map[sprintf("%600d", n)]; if (n) nest(n - 1) }
    BEGIN { FS = "[,;]+"; nest(20) }
    { gsub(/a+/, "<&>"); $40 = sprintf("%700s", $1); seen[$0] = words($40); split($0, parts, $2 "+") }
    END { for (key in seen) n += length(key); asort(parts); print n, ENVIRON["X"] })");
  const std::string input = "aa,b;c\nd;;aaa,e\n";
  const std::string expected = program.run(input);
  for (long allowed = 0;; ++allowed) {
    Ledger ledger{.allowed = allowed};
    try {
      EXPECT_EQ(Runtime(program, {.allocator = ledger.allocator()}).run(input), expected);
    } catch (const Error& error) {
      ASSERT_EQ(error.code(), ErrorCode::Memory) << error.what();
    }
    ASSERT_EQ(ledger.held, 0) << "after " << allowed << " allocations";
    if (ledger.allowed >= 0) {
      EXPECT_GT(allowed, 20);
      break;
    }
  }
}

TEST(Memory, TheLimitHoldsAndTheRuntimeGoesOn) {
  constexpr std::size_t limit = 1 << 20;
  Runtime runtime(Program(R"(function grow(n,  a, i) { while (i < n) a[i++ "k"]; return i }
                             BEGIN { while (1) print "endless output" })"),
                  {.memory_limit = limit});
  EXPECT_ERROR(Memory, runtime.call("grow", 1e9));
  EXPECT_LE(runtime.memory_used(), limit);
  EXPECT_EQ(runtime.call("grow", 100).integer(), 100);
  EXPECT_ERROR(Memory, runtime.run(""));
  EXPECT_ERROR(Memory, Runtime(Program("1"), {.memory_limit = 1}));
}

TEST(Memory, DroppedCyclesDoNotKeepTheRuntimeAtItsLimit) {
  Runtime runtime(Program(R"(function tie(  a) { a[1] = a; a[2] = sprintf("%99999s", "") }
                             function waste() { while (1) tie() })"),
                  {.memory_limit = 1 << 20});
  EXPECT_ERROR(Memory, runtime.call("waste"));
  EXPECT_NO_THROW(runtime.call("tie"));
}

TEST(CallDepth, IsExact) {
  Runtime runtime(Program("function down(n) { return n > 1 ? down(n - 1) + 1 : 1 }"),
                  {.call_depth_limit = 50});
  EXPECT_ERROR(Stack, runtime.call("down", 51));
  EXPECT_EQ(runtime.call("down", 50).integer(), 50);
}

TEST(TimeLimit, AppliesToEachCallAndCannotBeCaught) {
  Compiler compiler;
  compiler.define("attempt", [](Runtime& caller) { (void)error_of([&] { caller.call("spin"); }); });
  Runtime runtime(
      compiler.compile("function spin() { while (1); } function dodge() { while (1) attempt() }"),
      {.time_limit = 0.01});
  EXPECT_ERROR(TimeLimit, runtime.call("spin"));
  EXPECT_ERROR(TimeLimit, runtime.call("dodge"));
  EXPECT_EQ(Runtime(Program("BEGIN { print 1 }"), {.time_limit = 1e300}).run(""), "1\n");
}

TEST(TimeLimit, HoldsInAForkedChild) {
  std::optional<Runtime> runtime(
      Runtime(Program("function spin() { while (1); }"), {.time_limit = 0.01}));
  EXPECT_ERROR(TimeLimit, runtime->call("spin"));
  const pid_t child = ::fork();
  if (child == 0) {
    ::alarm(60);
    const ErrorCode code = error_of([&] { runtime->call("spin"); }).code();
    runtime.reset();
    ::_exit(code == ErrorCode::TimeLimit ? 0 : 1);
  }
  int status = -1;
  ::waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
}

TEST(TimeLimit, TakesOneThreadForAllRuntimes) {
  const auto threads = [] {
    std::error_code unknown;
    return std::distance(std::filesystem::directory_iterator("/proc/self/task", unknown), {});
  };
  const auto before = threads();
  const Program program("function spin() { while (1); } function one() { return 1 }");
  std::vector<Runtime> patient;
  for (int count = 0; count < 200; ++count) {
    patient.emplace_back(program, RuntimeOptions{.time_limit = 1000}).call("one");
  }
  EXPECT_LE(threads(), before + 2);  // a sanitizer may add one
  Runtime hasty(program, {.time_limit = 0.001});
  for (Runtime& other : std::span(patient).first(5)) {
    EXPECT_ERROR(TimeLimit, hasty.call("spin"));
    EXPECT_EQ(other.call("one").integer(), 1);
  }
}

TEST(OutputLimit, CountsBothStreamsInEachCall) {
  std::string output;
  Runtime runtime(
      Program(R"({ print; print $2 > "/dev/stderr" })"),
      {.output = appending_to(output), .errors = appending_to(output), .output_limit = 6});
  runtime.feed("a b\n");
  runtime.feed("c d\n");
  EXPECT_ERROR(OutputLimit, runtime.feed("e fg\n"));
  EXPECT_EQ(output, "b\na b\nd\nc d\nfg\ne f");
}

TEST(Confinement, HoldsForEveryRuntime) {
  Compiler compiler;
  compiler.confine({.memory_limit = 1 << 20, .output_limit = 9, .call_depth_limit = 5});
  const auto run = [&](const char* source, const RuntimeOptions& options = {}) {
    return Runtime(compiler.compile(source), options).run("");
  };
  EXPECT_ERROR(Denied, compiler.compile("@include \"lib\""));
  EXPECT_ERROR(Denied, compiler.compile("BEGIN { system(\"true\") }").run());
  EXPECT_ERROR(Memory, run("BEGIN { s = sprintf(\"%2000000d\", 1) }", {.memory_limit = 1 << 30}));
  EXPECT_ERROR(OutputLimit, run("BEGIN { print 123456789 }"));
  EXPECT_ERROR(OutputLimit, run("BEGIN { print 123 }", {.output_limit = 3}));
  EXPECT_ERROR(Stack, run("function f(n) { if (n) f(n - 1) } BEGIN { f(9) }"));
  EXPECT_EQ(run("BEGIN { print length(ENVIRON) }"), "0\n");
  EXPECT_ERROR(Runtime, compiler.confine({.deny = Deny::Nothing}));
  EXPECT_ERROR(TimeLimit,
               Compiler().confine({.time_limit = 0.001}).compile("BEGIN { while (1); }").run());
}

TEST(Confinement, BoundsCompiling) {
  Compiler compiler({.include = [](std::string_view) { return std::string(9000, '#'); }});
  compiler.confine({.compile_memory_limit = 1 << 20});
  const auto times = [](int count, std::string_view text) {
    std::string all;
    while (count-- > 0) all += text;
    return all;
  };
  EXPECT_EQ(compiler.compile("/a{100}|b/").run("b\n"), "b\n");
  const Error regex = error_of([&] { (void)compiler.compile("1\n/(a{900}){900}/"); });
  EXPECT_STREQ(regex.what(), "<script>:2:1: the memory limit for compiling is reached");
  EXPECT_ERROR(Memory, compiler.compile(times(5000, "1;")));
  EXPECT_ERROR(Memory, compiler.compile(times(9, "@include \"lib\"\n")));
  const Source endless{"/dev/zero", std::nullopt};
  EXPECT_ERROR(Memory, compiler.lint({&endless, 1}));
  EXPECT_ERROR(TimeLimit,
               Compiler().confine({.compile_time_limit = 1e-9}).compile(times(5000, "1;")));
}

TEST(Halt, WorksFromASignalHandlerAndOnlyOnce) {
  static Runtime* target = nullptr;
  Compiler compiler;
  compiler.define("signal", [] { return std::raise(SIGUSR1); });
  Runtime runtime(
      compiler.compile("function spin() { signal(); while (1); } function one() { return 1 }"));
  target = &runtime;
  const auto before = std::signal(SIGUSR1, [](int) { target->halt(); });
  EXPECT_ERROR(Halted, runtime.call("spin"));
  std::signal(SIGUSR1, before);
  EXPECT_EQ(runtime.call("one").integer(), 1);
  runtime.halt();
  EXPECT_ERROR(Halted, runtime.call("one"));
}

// The halt comes when room for the field is allocated, and nothing after the field would notice it.
TEST(Halt, ReachesIntoOneConversionOfSprintf) {
  const Program program("function format(how) { return length(sprintf(how, 1)) }");
  for (const char* how :
       {"%9000000d", "%-9000000s", "%.9000000f", "%.9000000x", "%9000000c", "%9000000k"}) {
    Ledger ledger{.halting_size = 9000000};
    Runtime runtime(program, {.allocator = ledger.allocator()});
    ledger.to_halt = &runtime;
    EXPECT_ERROR(Halted, runtime.call("format", how)) << how;
    ledger.halting_size = SIZE_MAX;
    EXPECT_GE(runtime.call("format", how).integer(), 9000000);
  }
}

}  // namespace
}  // namespace hawk
