// The scenarios of <hawk/hawk.hpp> and <hawk/sed.hpp>.
#include <map>
#include <optional>
#include <sstream>

#include "allocation/sweep.hpp"
#include "hawk/sed.hpp"

namespace hawk::faults {
namespace {

constexpr const char* long_text = "a text that is too long to be kept in place";

// Only the first, undisturbed run makes the program.
template <typename Make, typename Play>
Scenario with_program(const char* name, Make make, Play play) {
  return {name, [=, program = std::optional<Program>()](Trial& trial) mutable {
            if (!program) program = make();
            play(trial, *program);
          }};
}

void set_up_compiler(Trial& trial) {
  CompileOptions options;
  std::vector<Source> sources;
  trial.undisturbed([&] {
    write_file("main.awk", "@include \"lib\"\nBEGIN { print geometry::twice(inner()), unused }");
    options.include = [](std::string_view) { return "function inner() { return 21 }"; };
    sources = {{"main.awk", std::nullopt}};
  });
  std::optional<Compiler> compiler;
  std::optional<Program> program;
  trial.step([&] { compiler.emplace(options); });
  trial.step([&] { compiler->define("geometry::twice", [](int number) { return 2 * number; }); });
  trial.step([&] { compiler->declare("a_variable_of_the_host").set_trait("implicit", true); });
  trial.step([&] { sources[0].load(); });
  trial.step([&] { trial.say(compiler->deparse(sources)); });
  trial.step([&] { program = compiler->compile_file("main.awk"); });
  trial.step([&] { trial.say(program->disassemble()); });
  trial.step([&] { trial.say(program->run()); });
}

void use_values(Trial& trial, const Program& program) {
  std::optional<Runtime> runtime;
  Value map;
  Value function;
  trial.step([&] { runtime.emplace(program); });
  trial.step([&] { trial.say(runtime->get("preset").string()); });
  trial.step([&] { map = runtime->make_map(); });
  trial.step([&] { map.set(long_text, Value::bytes(long_text)); });
  trial.step([&] { map.set(0.5, runtime->make_array()); });
  trial.step([&] { map.get(0.5).set(3, Value::input("010")); });
  trial.step([&] { runtime->set("table", map); });
  trial.step([&] { runtime->assign("text=a long text with an\\tescape"); });
  trial.step([&] { function = runtime->function("describe"); });
  trial.step([&] { trial.say(runtime->call(function, long_text, 1.5).string()); });
  trial.step([&] { trial.say(runtime->call("count", long_text, 2, 3, 4, 5).string()); });
  trial.step([&] { trial.say(runtime->list_globals()); });
  trial.step([&] { runtime->reset(); });
  trial.step([&] { trial.say(runtime->get("preset").string()); });
  trial.step([&] { map.erase(0.5); });
  trial.step([&] {
    for (const auto& [key, element] : map.items()) {
      trial.say(key.string());
      trial.say(element.string());
    }
  });
}

Program with_natives() {
  Compiler compiler;
  compiler.define("words", [](std::string_view text) {
    return std::map<std::string, std::vector<std::string>>{{"all", {std::string(text)}}};
  });
  compiler.define("fill", [](std::vector<int>& numbers, std::string& text) {
    numbers = {1, 2, 3};
    text = long_text;
  });
  compiler.define("back", [](Runtime& caller, const Value& function) {
    return caller.call(function, caller.field(1));
  });
  compiler.define("refuse", [] { throw Error(long_text); });
  return compiler.compile(R"(
    function twice(text) { return text text }
    function doomed() { refuse() }
    { split("7", n); fill(n, s); w = words(2 ^ 62); print w["all"][1], n[3], s, back(twice) })");
}

void call_natives(Trial& trial, const Program& program) {
  std::optional<Runtime> runtime;
  trial.step([&] { runtime.emplace(program); });
  trial.step([&] { trial.say(runtime->run("the-first-field-is-long\n")); });
  trial.host_step([&] {
    try {
      runtime->call("doomed");
    } catch (const Error& error) {
      if (error.code() == ErrorCode::Memory) throw;
      trial.say(error.report());
    }
  });
}

void push_chunks(Trial& trial, const Program& program) {
  const RuntimeOptions options{.output = trial.writer(), .time_limit = 1000};
  std::optional<Runtime> runtime;
  trial.step([&] { runtime.emplace(program, options); });
  trial.step([&] {
    runtime->begin();
    for (const char* chunk : {"hea", "ding\none ", long_text, long_text, "\ntwo\nthree"}) {
      runtime->feed(chunk);
    }
    trial.say_number(runtime->finish());
  });
  trial.step([&] {
    std::optional<std::stringstream> input;
    std::ostream nowhere(nullptr);
    trial.undisturbed([&] { input.emplace(""); });
    trial.say_number(runtime->run(*input, nowhere));
  });
}

void meet_the_sandbox(Trial& trial, const Program& program) {
  const RuntimeOptions options{.deny = Deny::All, .memory_limit = 1 << 20, .call_depth_limit = 9};
  std::optional<Runtime> runtime;
  trial.step([&] { runtime.emplace(program, options); });
  for (const char* function : {"write", "run", "connect", "recurse"}) {
    trial.step([&] {
      try {
        runtime->call(function);
      } catch (const Error& error) {
        if (error.code() == ErrorCode::Memory) throw;
        trial.say(error.message());
      }
    });
  }
}

// The map outlives its Runtime, which lets go of all else.
void drop_the_runtime(Trial& trial, const Program& program) {
  Value map;
  trial.step([&] { map = Runtime(program).make_map(); });
  trial.say_number(map.size());
}

void edit_text(Trial& trial) {
  trial.step([&] { trial.say(SedScript("s/a\\+/<&>/2;G").run(long_text)); });
  trial.step([&] {
    try {
      const SedScript script("s/a text that lacks its end");
    } catch (const Error& error) {
      if (error.code() == ErrorCode::Memory) throw;
      trial.say(error.what());
    }
  });
}

}  // namespace

void add_cpp_api(std::vector<Scenario>& all) {
  const auto source = [](const char* text) { return [text] { return Program(text); }; };
  all.push_back({"c++/compiler", set_up_compiler, false});
  all.push_back(with_program("c++/values", source(R"(@global preset = sprintf("%20d", 7);
      function describe(key, n) { return table[key] n table[0.5][3] text }
      function count(...) { return @argc @argv[0] })"),
                             use_values));
  all.push_back(with_program("c++/natives", with_natives, call_natives));
  all.push_back(with_program(
      "c++/pushing", source("BEGIN { getline title } { print title, NR, NF } END { exit NR }"),
      push_chunks));
  all.push_back(with_program("c++/sandbox", source(R"(function write() { print > "out" }
      function run() { system("true") }
      function connect() { sys::socket() }
      function recurse() { recurse() })"),
                             meet_the_sandbox));
  all.push_back(with_program("c++/leftovers", source("1"), drop_the_runtime));
  all.push_back({"c++/sed", edit_text, false});
}

}  // namespace hawk::faults
