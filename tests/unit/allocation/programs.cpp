// The scenarios of programs.txt, which describes its own format.
#include <fstream>
#include <memory>
#include <optional>
#include <set>
#include <sstream>

#include "allocation/sweep.hpp"
#include "hawk/sed.hpp"

namespace hawk::faults {
namespace {

struct Sample {
  std::string name;
  std::set<std::string, std::less<>> flags;
  std::string source;
  std::string input;

  [[nodiscard]] bool has(std::string_view flag) const { return flags.contains(flag); }

  // The files that a sample may use, as they were at first.
  void write_files() const {
    if (!has("files") && !has("operand")) return;
    write_file("in", input);
    write_file("out", "");
    write_file("lib.awk", "function from_library(x) { return \"<\" x \">\" }\n");
  }

  [[nodiscard]] CompileOptions compile_options() const {
    return {.dialect = has("posix")  ? Dialect::Posix
                       : has("qse")  ? Dialect::Qse
                       : has("fawk") ? Dialect::Fawk
                                     : Dialect::Hawk,
            .utf8 = !has("bytes"),
            .module_path = MODULE_FOLDER};
  }

  [[nodiscard]] SedOptions sed_options() const {
    return {.dialect = has("cut") ? SedDialect::Cut : SedDialect::Gnu,
            .extended = true,
            .in_place = has("in-place")};
  }
};

// What a run reads and writes.
class Streams {
 public:
  Streams(Trial& trial, const Sample& sample, Jit jit = Jit::Off) : trial_(trial), sample_(sample) {
    trial.undisturbed([&] {
      options = {.input = [this](std::span<char> into) { return read(into); },
                 .output = trial.writer(),
                 .errors = [](std::string_view /*warning*/) {},
                 .environment = {{"PATH=/usr/bin:/bin", "PLACE=a rather long value"}},
                 .jit = jit,
                 .header = sample.has("header")};
      if (sample.has("operand")) options.arguments = {"in"};
      if (sample.has("csv")) options.input_format = InputFormat::Csv;
      if (sample.has("ocsv")) options.output_format = OutputFormat::Spreadsheet;
      if (sample.has("latin1")) options.input_encoding = options.output_encoding = "latin1";
    });
  }

  // An error that the sample is meant to end in is its result.
  template <typename Run>
  void run(Run run) {
    trial_.undisturbed([&] { sample_.write_files(); });
    unread_ = sample_.input;
    try {
      trial_.say_number(run());
    } catch (const Error& error) {
      if (error.code() == ErrorCode::Memory || !sample_.has("fails")) throw;
      trial_.say(error.what());
    }
    if (!sample_.has("in-place")) return;
    trial_.undisturbed(
        [&] { trial_.say((std::ostringstream() << std::ifstream("in").rdbuf()).str()); });
  }

  RuntimeOptions options;

 private:
  // In pieces, so that buffers are refilled.
  std::size_t read(std::span<char> into) {
    const std::size_t count = unread_.copy(into.data(), std::min<std::size_t>(into.size(), 40));
    unread_.remove_prefix(count);
    return count;
  }

  Trial& trial_;
  const Sample& sample_;
  std::string_view unread_;
};

void run_program(Trial& trial, const Sample& sample, const Program& program, Jit jit) {
  Streams streams(trial, sample, jit);
  std::optional<Runtime> runtime;
  trial.step([&] { runtime.emplace(program, streams.options); });
  trial.step([&] {
    streams.run([&] {
      return program.entry().empty() ? runtime->run() : runtime->run_function(program.entry());
    });
  });
}

Scenario running(const Sample& sample, Jit jit) {
  return {(jit == Jit::Off ? "run/" : "jit/") + sample.name,
          [sample, jit, program = std::optional<Program>()](Trial& trial) mutable {
            if (!program) {
              sample.write_files();
              program = Compiler(sample.compile_options()).compile(sample.source);
            }
            run_program(trial, sample, *program, jit);
          }};
}

Scenario compiling(const Sample& sample) {
  const auto play = [sample, options = sample.compile_options()](Trial& trial) {
    trial.undisturbed([&] { sample.write_files(); });
    trial.step([&] {
      try {
        const Program program = Compiler(options).compile(sample.source);
        trial.undisturbed([&] { run_program(trial, sample, program, Jit::Off); });
      } catch (const Error& error) {
        if (error.code() == ErrorCode::Memory || !sample.has("malformed")) throw;
        trial.say(error.what());
      }
    });
  };
  return {"compile/" + sample.name, play, false};
}

Scenario editing(const Sample& sample) {
  return {"sed/" + sample.name, [sample](Trial& trial) {
            Streams streams(trial, sample);
            std::optional<SedScript> script;
            std::optional<SedRuntime> runtime;
            trial.step([&] { script.emplace(sample.source, sample.sed_options()); });
            trial.step([&] { runtime.emplace(*script, streams.options); });
            trial.step([&] { streams.run([&] { return runtime->run(); }); });
          }};
}

std::vector<Sample> read_samples() {
  std::vector<Sample> samples;
  std::ifstream file(PROGRAMS_FILE);
  std::string* part = nullptr;
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with("## ")) {
      Sample& sample = samples.emplace_back();
      std::istringstream words(line.substr(3));
      words >> sample.name;
      for (std::string flag; words >> flag;) sample.flags.insert(flag);
      part = &sample.source;
    } else if (part != nullptr && line == "--- input") {
      part = &samples.back().input;
    } else if (part != nullptr) {
      part->append(line).push_back('\n');
    }
  }
  if (samples.empty()) throw std::runtime_error("cannot read " PROGRAMS_FILE);
  return samples;
}

}  // namespace

void add_programs(std::vector<Scenario>& all, bool exhaustive) {
  for (Sample& sample : read_samples()) {
    const bool built = std::string_view(BUILT_MODULES).find(sample.name) != std::string_view::npos;
    if (sample.has("module") && !built) continue;
    if (sample.has("sed") || sample.has("cut")) {
      sample.source.pop_back();
      all.push_back(editing(sample));
      continue;
    }
    if (exhaustive || sample.has("compile")) all.push_back(compiling(sample));
    if (sample.has("malformed")) continue;
    all.push_back(running(sample, Jit::Off));
    if (exhaustive || sample.has("jit")) all.push_back(running(sample, Jit::Always));
  }
}

}  // namespace hawk::faults
