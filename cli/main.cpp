// The hawk command, one more user of the public API.
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "command_line.hpp"
#include "dump_variables.hpp"
#include "hawk/command.hpp"
#include "hawk/hawk.hpp"
#include "process.hpp"
#include "sed_main.hpp"

namespace hawk::cli {
namespace {

constexpr int failure_status = 2;
constexpr int gawk_mistake_status = 1;  // for a bad command line or program

void tell(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

int fail(const Error& error, int status = failure_status) {
  tell(error.report(wants_colour()));
  return status;
}

int fail_with_usage(const UsageError& error, int status = failure_status) {
  return fail(Error(error.what(), ErrorCode::Syntax, "hawk --help lists the options"), status);
}

// Like an included file, a program file may lie in one of the folders, and lack its ".awk".
std::string find_program(const std::string& name, const std::vector<std::string>& folders) {
  const auto exists = [](const std::string& path) { return access(path.c_str(), F_OK) == 0; };
  if (name == "-") return name;
  for (const std::string& file : {name, name + ".awk"}) {
    if (exists(file)) return file;
    if (name.find('/') != std::string::npos) continue;
    for (const std::string& folder : folders) {
      if (std::string path = (folder + "/").append(file); exists(path)) return path;
    }
  }
  return name;
}

void report_findings(const std::vector<Error>& findings, CommandLine::Lint lint) {
  for (const Error& finding : findings) tell(finding.report(wants_colour()));
  if (lint == CommandLine::Lint::Fatal && !findings.empty()) {
    throw Error("with --lint=fatal, a program that has warnings is not run");
  }
}

// A flag that names an output empties it before any input is read.
void protect_inputs(const CommandLine& line, const Program& program) {
  std::vector<std::string> outputs = line.run.output_files;
  if (line.deparsed_file) outputs.push_back(*line.deparsed_file);
  if (line.variables_file) outputs.push_back(*line.variables_file);
  if (line.profile_file) outputs.push_back(*line.profile_file);
  if (outputs.empty()) return;
  std::vector<std::string> inputs =
      line.expand_wildcards ? expand_wildcards(line.operands) : line.operands;
  inputs.emplace_back("-");
  for (const std::string& output : outputs) {
    refuse_to_overwrite(output, inputs, "the input");
    refuse_to_overwrite(output, program.source_files(), "the program");
  }
}

Program compile(const CommandLine& line) {
  Compiler compiler(line.compile);
  compiler.confine({.deny = line.compile.deny, .modules = line.allowed_modules});
  for (const auto& [trait, on] : line.traits) compiler.set_trait(trait, on);
  for (const std::string& assignment : line.assignments) {
    const auto name = assigned_name(assignment);
    if (!name) throw UsageError("-v needs NAME=VALUE, not '" + assignment + "'");
    compiler.declare(*name);
  }
  for (const std::string& operand : line.operands) {
    if (const auto name = assigned_name(operand); name && line.run.operands_assign)
      compiler.declare(*name);
  }

  std::vector<Source> sources = line.sources;
  for (Source& source : sources) {
    if (!source.text) source.name = find_program(source.name, line.compile.include_folders);
  }
  const bool lints = line.lint != CommandLine::Lint::Off;
  if (line.deparsed_file || lints) {
    // A program file may be a pipe, which can be read only once.
    for (Source& source : sources) source.load();
  }
  Program program = compiler.compile(sources);
  protect_inputs(line, program);
  if (line.deparsed_file) write_file(*line.deparsed_file, compiler.deparse(sources));
  if (lints) report_findings(compiler.lint(sources), line.lint);
  return program;
}

// A run that fails, as at the time limit, has a profile too.
template <typename Run>
int with_profile(const std::string& file, Runtime& runtime, Run run_program) {
  int status = failure_status;
  try {
    status = run_program();
  } catch (const Error& error) {
    fail(error);
  }
  if (const std::string report = command::finish_profile(runtime); !report.empty()) {
    write_file(file, report);
  }
  return status;
}

int run(CommandLine& line, const Program& program) {
  if (line.show_bytecode) tell(program.disassemble());
  if (line.action == CommandLine::Action::DumpBytecode) {
    write_file("-", program.disassemble());
    return 0;
  }
  const std::vector<std::string> operands =
      line.expand_wildcards ? expand_wildcards(line.operands) : std::move(line.operands);
  if (!line.function || line.compile.dialect == Dialect::Fawk) line.run.arguments = operands;

  if (line.profile_file) line.run.threads = 1;
  Runtime runtime(program, line.run);
  if (line.profile_file) command::start_profile(runtime);
  for (const std::string& assignment : line.assignments) runtime.assign(assignment);
  const auto run_program = [&] {
    return line.function              ? runtime.run_function(*line.function, operands)
           : !program.entry().empty() ? runtime.run_function(program.entry(), operands)
                                      : runtime.run();
  };
  const int status =
      line.profile_file ? with_profile(*line.profile_file, runtime, run_program) : run_program();
  if (line.explain) tell(runtime.explain());
  if (line.list_variables) {
    write_file("-", "exit status = " + std::to_string(status) + "\n" + runtime.list_globals());
  }
  if (line.variables_file) write_file(*line.variables_file, dump_variables(program, runtime));
#ifndef HAWK_SANITIZE
  // All output is written, and freeing a large map one value at a time would only cost time.
  // A module, though, may have a database to close.
  if (!command::may_have_loaded_modules()) std::exit(status);
#endif
  return status;
}

int compile_and_run(CommandLine& line) {
  std::optional<Program> program;
  try {
    program = compile(line);
  } catch (const Error& error) {
    if (!line.as_gawk || error.place().line == 0) throw;
    return fail(error, gawk_mistake_status);
  }
  return run(line, *program);
}

int awk_main(std::span<const char* const> arguments, CommandLine line) {
  line.compile.utf8 = locale_is_utf8();
  if (const std::string_view jit = environment("HAWK_JIT"); !jit.empty()) {
    line.run.jit = jit_named(jit, "HAWK_JIT");
  }
  line.run.threads = default_threads();
  if (const std::string_view size = environment("HAWK_CHUNK_BYTES"); !size.empty()) {
    line.run.chunk_bytes = count_of("bytes in HAWK_CHUNK_BYTES", size);
  }
  line = parse_command_line(arguments, std::move(line));
  if (line.action == CommandLine::Action::Help) {
    write_file("-", help_text());
  } else if (line.action == CommandLine::Action::Version) {
    write_file("-", "hawk " + std::string(version()) +
                        (line.as_gawk ? ", which follows GNU Awk 5.2\n" : "\n"));
  } else {
    return compile_and_run(line);
  }
  return 0;
}

int run_command(std::span<const char* const> arguments) {
  const std::string_view path = arguments.empty() ? "hawk" : arguments.front();
  const std::string_view name = path.substr(path.rfind('/') + 1);
  const std::string_view mode = arguments.size() > 1 ? arguments[1] : "";
  if (mode == "--sed") return sed_main(arguments.subspan(2));
  if (mode == "--cut") return cut_main(arguments.subspan(2));
  if (name == "sed" && mode != "--awk" && mode != "--hawk") return sed_main(arguments.subspan(1));
  CommandLine line;
  line.run.name = name;
  line.run.command_line = arguments;
  arguments = arguments.subspan(arguments.empty() ? 0 : 1);
  const bool as_gawk = line.as_gawk = is_for_gawk(arguments, name);
  try {
    return awk_main(arguments, std::move(line));
  } catch (const UsageError& error) {
    return fail_with_usage(error, as_gawk ? gawk_mistake_status : failure_status);
  }
}

}  // namespace
}  // namespace hawk::cli

int main(int argc, char** argv) {
  using hawk::Error;
  using hawk::cli::fail;
  try {
    return hawk::cli::run_command({argv, static_cast<std::size_t>(argc)});
  } catch (const Error& error) {
    return fail(error);
  } catch (const hawk::cli::UsageError& error) {
    return hawk::cli::fail_with_usage(error);
  } catch (const std::bad_alloc&) {
    return fail(Error("out of memory"));
  } catch (const std::exception& error) {
    return fail(Error(error.what()));
  }
}
