// The C++ API, as a host uses it.
#include <unistd.h>

#include <cstring>
#include <fstream>
#include <map>
#include <sstream>

#include "api/support.hpp"

namespace hawk {
namespace {

struct Point {
  int x;
  int y;
};

}  // namespace

template <>
struct Convert<Point> {
  static Point from(const Value& value) {
    return {value.get("x").as<int>(), value.get("y").as<int>()};
  }
  static Value to(Runtime& runtime, const Point& point) {
    return runtime.make(std::map<std::string, int>{{"x", point.x}, {"y", point.y}});
  }
};

namespace {

TEST(Tables, AreReadFromPiecesOfAnySize) {
  std::string output;
  Runtime runtime(Program(R"(BEGINFILE { print FIELDS[2] } { print @"item", @"price" * 2 })"),
                  {.output = [&](std::string_view text) { output += text; },
                   .input_format = InputFormat::Csv,
                   .output_format = OutputFormat::Csv,
                   .header = true,
                   .decimal_comma = true,
                   .skipped_lines = 1,
                   .input_encoding = "cp1252"});
  for (const char byte : std::string_view("Title\nitem;price\r\ncaf\xE9, hot;1,25\r\n")) {
    runtime.feed({&byte, 1});
  }
  runtime.finish();
  EXPECT_EQ(output, "price\n\"café, hot\",2.5\n");
  EXPECT_EQ(runtime.run("Again\nprice;item\n2;tea\n"), "item\ntea,4\n");
}

TEST(Tables, TakeJsonInAnyPiecesAndStartEachRunAfresh) {
  for (const InputFormat format : {InputFormat::JsonLines, InputFormat::Json}) {
    std::string output;
    const auto write = [&](std::string_view text) { output += text; };
    Runtime runtime(Program(R"({ print @"a.b", NR })"), {.output = write,
                                                         .errors = write,
                                                         .input_format = format,
                                                         .output_format = OutputFormat::JsonLines,
                                                         .skip_bad = true});
    for (const char byte : std::string_view("{\"a\":{\"b\":\"é\"}}\r\nbad\n{\"a.b\":2.0}")) {
      runtime.feed({&byte, 1});
    }
    runtime.finish();
    EXPECT_TRUE(output.starts_with("[\"é\",1]\n[2.0,2]\nhawk: warning: skipped 1 bad")) << output;
    output.clear();
    EXPECT_EQ(runtime.run("{\"a.b\":true}\n"), "[true,1]\n");
    EXPECT_EQ(output, "");
  }
}

TEST(Natives, ConvertByTheirSignatures) {
  Compiler compiler;
  compiler.define(
      "join", [](std::string_view a, std::string_view b, const std::optional<std::string>& glue) {
        return std::string(a) + glue.value_or("-") + std::string(b);
      });
  compiler.define("my::odd", [](int number) { return number % 2 != 0; });
  compiler.define("count", [](Call& call) { return call.size(); });
  compiler.define("flip", [](Point point) { return Point{point.y, point.x}; });
  EXPECT_EQ(compiler
                .compile(R"(BEGIN { p["x"] = 1; p["y"] = 2; q = flip(p)
      print join(1.5, 2), join("a", "b", "+"), my::odd("7 up"), count(1, 2, 3), q["x"] })")
                .run(),
            "1.5-2 a+b 1 3 2\n");
  EXPECT_ERROR(ArgumentCount, compiler.compile("BEGIN { join(1) }"));
  EXPECT_ERROR(ArgumentCount, compiler.compile("BEGIN { join(1, 2, 3, 4) }"));
  const Error error = error_of([&] { (void)compiler.compile("BEGIN { my::odd(2^40) }").run(); });
  EXPECT_STREQ(error.what(),
               "<script>:1:9: 1099511627776 is outside the range -2147483648 to 2147483647");
}

TEST(Natives, RefuseANumberBeyondSixtyFourBits) {
  Compiler compiler;
  compiler.define("whole", [](std::int64_t number) { return std::to_string(number); });
  compiler.define("count", [](std::uint64_t number) { return std::to_string(number); });
  Runtime runtime(compiler.compile("function f(name, x) { return hawk::call(name, x) }"));
  EXPECT_EQ(runtime.call("f", "whole", INT64_MAX).string(), "9223372036854775807");
  EXPECT_EQ(runtime.call("f", "whole", "9223372036854775807").string(), "9223372036854775807");
  EXPECT_EQ(runtime.call("f", "whole", -0x1p63).string(), "-9223372036854775808");
  EXPECT_EQ(runtime.call("f", "count", 1e19).string(), "10000000000000000000");
  for (const double number : {0x1p63, -1e19})
    EXPECT_ERROR(Runtime, runtime.call("f", "whole", number));
  for (const double number : {0x1p64, -1e19})
    EXPECT_ERROR(Runtime, runtime.call("f", "count", number));
}

TEST(Natives, AssignToReferences) {
  Compiler compiler;
  compiler.define("twice", [](double& number) { number *= 2; });
  compiler.define("fill", [](std::vector<std::string>& words) { words.emplace_back("w"); });
  EXPECT_EQ(compiler
                .compile(R"(function through(list) { fill(list) }
      { twice($2); a[1] = 4; twice(a[1]); through(b); fill(b); print $0, a[1], length(b), b[2] }
      )")
                .run("x 3\n"),
            "x 6 8 2 w\n");
}

TEST(Natives, ReplaceOnlyWhatPosixLeavesFree) {
  Compiler compiler;
  compiler.define("tan", [](double, double) { return "mine"; });
  EXPECT_EQ(compiler.compile("BEGIN { print tan(1, 2) }").run(), "mine\n");
  EXPECT_ERROR(Syntax, compiler.define("length", [] {}));
  EXPECT_ERROR(Syntax, compiler.define("two words", [] {}));
}

TEST(Natives, CallBackIntoTheScript) {
  Compiler compiler;
  compiler.define("down", [](Runtime& caller, int n) { return caller.call("sum", n - 1); });
  compiler.define("rerun", [](Runtime& caller) { caller.reset(); });
  Runtime moved(compiler.compile(R"(function sum(n) { return n ? n + down(n) : 0 }
      function misuse() { rerun() })"));
  Runtime runtime = std::move(moved);
  EXPECT_EQ(runtime.call("sum", 10).integer(), 55);
  EXPECT_ERROR(Stack, runtime.call("sum", 100000));
  EXPECT_ERROR(Runtime, runtime.call("misuse"));
  EXPECT_EQ(runtime.call(runtime.function("sum"), 3).integer(), 6);
}

TEST(Natives, LetTheHostsExceptionThrough) {
  struct Mine {};
  Compiler compiler;
  compiler.define("fail", [] { throw Mine(); });
  std::string output;
  Runtime runtime(compiler.compile(R"(function f(n,  a) { a[n]; return n ? f(n - 1) : fail() }
      function g(n,  a) { return length(a) } BEGIN { print "before"; f(3) })"),
                  {.output = appending_to(output)});
  EXPECT_THROW(runtime.run(), Mine);
  EXPECT_EQ(output, "before\n");
  EXPECT_THROW(runtime.call("f", 2), Mine);
  EXPECT_EQ(runtime.call("g").integer(), 0);
}

TEST(Errors, SayWhereAndWhy) {
  const Program program("function inner(x) {\n  return 1 / x\n}\nBEGIN { inner(0) }", "sum.awk");
  const Error error = error_of([&] { (void)program.run(); });
  EXPECT_EQ(error.code(), ErrorCode::DivisionByZero);
  EXPECT_STREQ(error.what(), "sum.awk:2:12: division by zero");
  ASSERT_EQ(error.stack().size(), 1);
  EXPECT_EQ(error.stack()[0].function, "inner");
  EXPECT_EQ(error.stack()[0].called_at.line, 4);

  EXPECT_ERROR(Syntax, Program("BEGIN {"));
  EXPECT_ERROR(NotFound, Program("BEGIN { nothing() }").run());
  EXPECT_ERROR(NotFound, Program("BEGIN { str::nothing() }"));
  EXPECT_ERROR(NotFound, Runtime(program).call("nothing"));
  EXPECT_ERROR(NotFound, Runtime(program).get("nothing"));
  EXPECT_ERROR(NotFound, Compiler().set_trait("nothing", true));
  EXPECT_ERROR(ArgumentCount, Runtime(program).call("inner", 1, 2, 3, 4, 5));
  EXPECT_ERROR(Io, Compiler().compile_file("/no/such/file"));
}

TEST(Values, ConvertAsAScriptWould) {
  EXPECT_EQ(Value(" 12.5kg").number(), 12.5);
  EXPECT_EQ(Value(-2.9).integer(), -2);
  EXPECT_EQ(Value(1.0 / 3).string(), "0.333333");
  EXPECT_EQ(Value(UINT64_MAX).type(), Type::Float);
  EXPECT_TRUE(Value("0").truth());
  EXPECT_FALSE(Value::input("0.0").truth());
  EXPECT_ERROR(Runtime, Value(1).size());
}

TEST(Values, AreSharedWithTheScriptAndOutliveIt) {
  const Program program("function put(map, key) { map[key] = length(map); return map }");
  Value map;
  {
    Runtime runtime(program);
    map = runtime.make_map();
    map.set(7, "seven");
    EXPECT_EQ(runtime.call("put", map, "k").get("7").string(), "seven");
    EXPECT_ERROR(Runtime, Runtime(program).call("put", map, "k"));
    EXPECT_ERROR(Runtime, map.number());
  }
  EXPECT_TRUE(map.get("missing").is_nil());
  EXPECT_EQ(map.as<std::vector<std::string>>(), (std::vector<std::string>{"seven", "1"}));
  map.erase("k");
  EXPECT_FALSE(map.contains("k"));
}

TEST(Values, DoNotKeepTheHandlesOfTheirRuntimeOpen) {
  const auto lowest_free_descriptor = [] {
    const int number = ::dup(STDERR_FILENO);
    ::close(number);
    return number;
  };
  const int before = lowest_free_descriptor();
  Runtime runtime(Program(R"(BEGIN { kept[1] = sys::open("/dev/null", sys::O_RDONLY) })"));
  runtime.run("");
  const Value kept = runtime.get("kept");
  EXPECT_NE(lowest_free_descriptor(), before);
  runtime.reset();
  EXPECT_EQ(lowest_free_descriptor(), before);
  EXPECT_EQ(kept.size(), 1U);
}

TEST(Globals, TakeEffect) {
  Compiler compiler;
  compiler.declare("unused");
  Runtime runtime(compiler.compile("@global base = 5; { print $2 + base }"),
                  {.environment = {{"WHO=me"}}});
  EXPECT_EQ(runtime.get("base").integer(), 5);
  runtime.set("base", 10);
  runtime.set("FS", ":");
  runtime.set("unused", std::vector{1, 2});
  EXPECT_EQ(runtime.run("a:1\n"), "11\n");
  EXPECT_EQ(runtime.get("NF").integer(), 2);
  EXPECT_EQ(runtime.field(1).string(), "a");
  EXPECT_EQ(runtime.get("unused").get(2).integer(), 2);
  EXPECT_EQ(runtime.get("ENVIRON").get("WHO").string(), "me");
}

TEST(Runs, KeepVariablesUntilReset) {
  Runtime runtime(Program("/a/, /z/ { seen++ } END { print NR, seen; exit NR }"));
  EXPECT_EQ(runtime.run("a\nb\n"), "2 2\n");
  EXPECT_EQ(runtime.exit_status(), 2);
  EXPECT_EQ(runtime.run("b\n"), "1 2\n");
  runtime.reset();
  EXPECT_EQ(runtime.run("a\n"), "1 1\n");
}

TEST(Runs, UseStreamsAndCallbacks) {
  const Program program(R"({ print $2; print NR > "/dev/stderr" })");
  std::string errors;
  std::istringstream input("a b\nc d");
  std::ostringstream output;
  Runtime runtime(program, {.errors = appending_to(errors)});
  EXPECT_EQ(runtime.run(input, output), 0);
  EXPECT_EQ(output.str(), "b\nd\n");
  EXPECT_EQ(errors, "1\n2\n");

  std::istringstream more("e f\n");
  output.setstate(std::ios::badbit);
  EXPECT_ERROR(Io, runtime.run(more, output));

  std::string log;
  int lines = 2;
  const Reader reader = [&](std::span<char> into) {
    log += "read\n";
    return lines-- > 0 ? std::string_view("x y\n").copy(into.data(), into.size()) : 0;
  };
  Runtime(Program("{ print $2 }"), {.input = reader, .output = appending_to(log)}).run();
  EXPECT_EQ(log, "read\ny\nread\ny\nread\n");
}

TEST(Runs, CallFunctionsWithOrWithoutBegin) {
  const Program program(R"(BEGIN { x = 1 } function get() { return x } function quit() { exit 3 }
      { print } END { print "end" })");
  std::string output;
  Runtime runtime(program, {.output = appending_to(output)});
  EXPECT_TRUE(runtime.call("get").is_nil());
  runtime.begin();
  EXPECT_EQ(runtime.call("get").integer(), 1);
  EXPECT_TRUE(runtime.call("quit").is_nil());
  EXPECT_TRUE(runtime.exited());
  EXPECT_FALSE(runtime.feed("unwanted\n"));
  EXPECT_EQ(runtime.finish(), 3);
  EXPECT_EQ(output, "end\n");
}

TEST(Runs, GoOnFromWhatAnInitialiserOrACallHasRead) {
  const Program program(R"(@global title = line();
      function line(  text) { getline text; return text }
      function drain() { while (line() != ""); }
      { print title, NR, $0 })");
  std::string_view unread;
  std::string output;
  const auto read = [&](std::span<char> into) {
    return std::exchange(unread, {}).copy(into.data(), into.size());
  };
  const auto fresh = [&] {
    unread = "t\na\nb\n";
    output.clear();
    return Runtime(program, {.input = read, .output = appending_to(output)});
  };
  Runtime runtime = fresh();
  EXPECT_EQ(runtime.get("title").string(), "t");
  runtime.run();
  EXPECT_EQ(output, "t 2 a\nt 3 b\n");

  runtime = fresh();
  EXPECT_EQ(runtime.call("line").string(), "a");
  runtime.run();
  EXPECT_EQ(output, "t 3 b\n");

  runtime = fresh();
  runtime.call("line");
  EXPECT_EQ(runtime.run("other\n"), "t 1 other\n");

  runtime = fresh();
  runtime.call("drain");
  unread = "more\n";
  runtime.run();
  EXPECT_EQ(output, "t 1 more\n");
}

TEST(Runs, RepeatInitialisersThatFailed) {
  Runtime runtime(Program("@global n, a = 1 / n++, b = 2; BEGIN { print a, b }"));
  EXPECT_ERROR(DivisionByZero, runtime.run(""));
  EXPECT_EQ(runtime.run(""), "1 2\n");
}

TEST(Runs, DoNotCommitWhatAFailedOneHalfEditedInPlace) {
  const std::string path = testing::TempDir() + "hawk-in-place-" + std::to_string(::getpid());
  std::ofstream(path) << "1\n0\n2\n";
  Runtime runtime(Program("@include \"inplace\"\n{ print 6 / ($1 + offset) }"),
                  {.arguments = {path}});
  EXPECT_ERROR(DivisionByZero, runtime.run());
  runtime.set("offset", 1);
  runtime.run();
  EXPECT_EQ((std::ostringstream() << std::ifstream(path).rdbuf()).str(), "3\n6\n2\n");
  std::remove(path.c_str());
}

TEST(Conversions, CoverBooleansEnumerationsAndTuples) {
  enum class Level : std::uint8_t { Low, High };
  Compiler compiler;
  compiler.define("even", [](int number) { return number % 2 == 0; })
      .define("other", [](Level level) { return level == Level::Low ? Level::High : Level::Low; })
      .define("flip",
              [](const std::pair<int, std::string>& two) {
                return std::tuple(two.second, two.first, true);
              })
      .define("size", [](const char* text) { return std::strlen(text); })
      .define("owned", [held = std::make_unique<int>(7)] { return *held; });
  const auto shown = [&](const std::string& items) {
    return compiler.compile("BEGIN { print " + items + " }").run();
  };
  EXPECT_EQ(shown("even(2), hawk::typename(even(1)), other(0), size(1234), size(unset), owned()"),
            "1 bool 1 4 0 7\n");
  EXPECT_EQ(shown(R"(length(a = flip(hawk::array(1, "x"))), a[1], a[2], a[3] === @true)"),
            "3 x 1 1\n");
  EXPECT_ERROR(Runtime, shown("other(256)"));
  EXPECT_ERROR(Runtime, shown("flip(hawk::array(1))"));
  const Value truth = true;
  EXPECT_TRUE(truth.type() == Type::Integer && truth.integer() == 1 && truth.number() == 1);
  EXPECT_EQ(truth.string(), "1");
}

TEST(Conversions, ReadTheKeysOneToNInOrder) {
  Runtime runtime(Program("BEGIN { a[3] = 30; a[1] = 10; a[2] = 20; b[3] = 30; b[1] = 10 }"));
  runtime.run("");
  EXPECT_EQ(runtime.get("a").as<std::vector<int>>(), (std::vector{10, 20, 30}));
  EXPECT_EQ(runtime.get("b").as<std::vector<int>>(), (std::vector{30, 10}));
}

TEST(Conversions, MakeAStdFunctionOfAnyFunction) {
  Compiler compiler;
  compiler.define("twice", [](const std::function<int(int)>& f, int x) { return f(f(x)); })
      .define("half", [](int x) { return x / 2; });
  Runtime runtime(
      compiler.compile(R"(function up(x) { return x + 1 } function go(f) { return twice(f, 8) f(8) }
                      function lend() { return twice(up, 1) } function bad() { twice(1, 1) })"),
      {.deny = Deny::All, .jit = Jit::Always});
  EXPECT_EQ(runtime.call("lend").integer(), 3);
  EXPECT_ERROR(Runtime, runtime.call("bad"));
  EXPECT_EQ(runtime.call("half", 6).integer(), 3);
  for (int round = 0; round < 3; ++round) {
    EXPECT_EQ(runtime.call("go", runtime.function("half")).string(), "24");
  }
  EXPECT_EQ(runtime.call("str::trim", " a ").string(), "a");
  EXPECT_ERROR(ArgumentCount, runtime.call("half"));
  EXPECT_ERROR(Denied, runtime.call("sys::getpid"));
  const auto up = runtime.function("up").as<std::function<double(double)>>();
  Runtime moved = std::move(runtime);
  EXPECT_EQ(up(0.5), 1.5);
  moved.reset();
  EXPECT_ERROR(Runtime, up(0.5));
}

TEST(Pushing, EndsTheRunWhenAChunkOrItsOutputIsLost) {
  std::string output;
  bool full = false;
  const auto write = [&](std::string_view text) {
    if (std::exchange(full, false)) throw Error("full", ErrorCode::Io);
    output += text;
  };
  Runtime runtime(Program("BEGIN { runs++ } { print runs, NR, $0 }"), {.output = write});
  runtime.feed("a\nhalf");
  runtime.halt();
  EXPECT_ERROR(Halted, runtime.feed(" lost\n"));
  runtime.feed("b\n");
  full = true;
  EXPECT_ERROR(Io, runtime.feed("c\n"));
  runtime.feed("d\n");
  EXPECT_EQ(output, "1 1 a\n2 1 b\n3 1 d\n");
}

TEST(Pushing, NeverTakesTheRestOfATornRecordForOne) {
  const auto after_failure = [](const char* begin, InputFormat format, const char* failing,
                                const char* rest) {
    std::string output;
    Runtime runtime(Program(std::string(begin) + "{ print 6 / $1 }"),
                    {.output = appending_to(output), .input_format = format});
    EXPECT_ERROR(DivisionByZero, runtime.feed(failing));
    for (const char byte : std::string_view(rest)) runtime.feed({&byte, 1});
    runtime.finish();
    return output;
  };
  constexpr InputFormat plain = InputFormat::Plain;
  EXPECT_EQ(after_failure("", plain, "0\n1", "2\n3\n"), "2\n");
  EXPECT_EQ(after_failure("", plain, "0\n1\n", "2\n"), "3\n");
  EXPECT_EQ(after_failure("", InputFormat::Csv, "0\n1,\"a\n", "2\n\"\n3\n"), "2\n");
  EXPECT_EQ(after_failure("BEGIN { RS = \"\" }", plain, "0\n\n1\n", "2\n\n3\n"), "2\n");
  EXPECT_EQ(after_failure("BEGIN { RS = \"<>\" }", plain, "0<>1<>", "2<>"), "3\n");
  EXPECT_ERROR(Io, after_failure("BEGIN { RS = \"<>\" }", plain, "0<>1", "2<>"));

  std::string output;
  Runtime table(Program("{ print 6 / $1 }"), {.output = appending_to(output), .header = true});
  EXPECT_ERROR(DivisionByZero, table.feed("n\n0\n"));
  EXPECT_ERROR(Io, table.feed("1\n"));
  table.finish();
  table.feed("n\n2\n");
  EXPECT_EQ(output, "3\n");
}

TEST(Records, ThatFailAreReportedAndCostNothingElse) {
  const Program program(R"(function share(n,  k) { for (k in one) return 6 / n }
    BEGIN { one[1]; print "begin" } $1 == "f" { printf "half %d %d", 1 } $1 == "g" { getline }
    { print NR, share($1) } END { print "end", NR })");
  const std::string input = "1\n0 a\n2\nf\ng\n0 b\n3\n0 c";
  for (const Jit jit : {Jit::Off, Jit::Always}) {
    for (const std::size_t size : {1, 5, 99}) {
      std::string log;
      const auto note = [&](const Error& error, std::string_view record, std::int64_t number) {
        log += std::to_string(number) + " <" + std::string(record) + "> line " +
               std::to_string(error.place().line) + "\n";
      };
      Runtime runtime(program, {.output = appending_to(log), .jit = jit, .on_record_error = note});
      for (std::size_t at = 0; at < input.size(); at += size) runtime.feed(input.substr(at, size));
      runtime.finish();
      EXPECT_EQ(log,
                "begin\n1 6\n2 <0 a> line 1\n3 3\n4 <f> line 2\n6 <0 b> line 1\n7 2\n8 <0 c> line "
                "1\nend 8\n");
    }
  }
}

TEST(Records, DoNotHideOtherFailures) {
  const auto run = [](
                       const char* source, const RecordErrorHandler& handler = [](auto&&...) {}) {
    return Runtime(Program(source),
                   {.deny = Deny::All, .memory_limit = 1 << 20, .on_record_error = handler})
        .run("0\n");
  };
  for (const char* source :
       {"BEGIN { 1 / n }", "BEGINFILE { 1 / n }", "ENDFILE { 1 / n }", "END { 1 / n }"}) {
    EXPECT_ERROR(DivisionByZero, run(source)) << source;
  }
  EXPECT_ERROR(Denied, run("{ system(1) }"));
  EXPECT_ERROR(Memory, run("{ for (s = 1;;) s = s s }"));
  EXPECT_ERROR(DivisionByZero, run("1 / $1", [](const Error& error, auto, auto) { throw error; }));
}

TEST(Pushing, GivesTheSameOutputWhereverTheChunksEnd) {
  const std::string input = "head 0\na 1\n\nb 2;c 3\n\n\nd 4\nlast 5";
  for (const char* source : {
           "{ print NR, $2 } END { print $0 }",
           R"(BEGIN { RS = "" } { print NF })",
           R"(BEGIN { RS = "[;\n]+" } { print $1 })",
           R"(BEGIN { RS = ";" } { print length() })",
           "BEGIN { getline; print $1; while ((getline line) > 0) print NR line }",
           R"(function more(n,  s) { if (n && (getline s) > 0) return n s more(n - 1) }
              { print NR "|" more(2) "|" NR })",
           R"(NR == 1 { getline x < "-"; print x } NR == 3 { exit } END { print NR })",
       }) {
    const Program program(source);
    const std::string expected = program.run(input);
    for (const Jit jit : {Jit::Off, Jit::Always}) {
      for (const std::size_t size : {1, 2, 5, 11}) {
        std::string output;
        Runtime runtime(program, {.output = appending_to(output), .jit = jit});
        bool wanted = true;
        for (std::size_t at = 0; at < input.size() && wanted; at += size) {
          wanted = runtime.feed(input.substr(at, size));
        }
        runtime.finish();
        EXPECT_EQ(output, expected) << source << " in chunks of " << size;
      }
    }
  }
}

TEST(Pushing, LetsTheHostCallAFunctionThatIsWaiting) {
  std::string output;
  Runtime runtime(
      Program(R"(function f(tag, wait,  line) { if (wait) getline line; return tag line }
      BEGIN { print f("outer ", 1) })"),
      {.output = appending_to(output)});
  EXPECT_TRUE(runtime.feed("li"));
  EXPECT_EQ(runtime.call("f", "inner", 0).string(), "inner");
  EXPECT_ERROR(Io, runtime.call("f", "inner", 1));
  EXPECT_FALSE(runtime.feed("ne\n"));
  EXPECT_EQ(output, "outer line\n");
}

TEST(Compiling, AsksTheHostForIncludes) {
  const auto include = [](std::string_view name) -> std::optional<std::string> {
    if (name != "lib") return std::nullopt;
    return "function one() { return 1 }";
  };
  const Compiler compiler({.deny = Deny::All, .include = include});
  EXPECT_EQ(compiler.compile("@include \"lib\"\nBEGIN { print one() }").run(), "1\n");
  EXPECT_ERROR(NotFound, compiler.compile("@include \"other\""));
  EXPECT_ERROR(Denied, Compiler({.deny = Deny::FileReads}).compile("@include \"lib\""));
}

TEST(Fawk, FollowsReferencesForTheHost) {
  Compiler compiler({.dialect = Dialect::Fawk});
  compiler.define("bump", [](int& number) { ++number; });
  Runtime runtime(compiler.compile(
      "function f() { n = 1; a[0] = 5; bump(&n); bump(&a[0]); return n @ a[0]; }"));
  EXPECT_EQ(runtime.call("f").string(), "26");
}

}  // namespace
}  // namespace hawk
