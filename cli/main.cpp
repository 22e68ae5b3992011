// The hawk command.
#include <glob.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "builtins/library.hpp"
#include "io/system_host.hpp"
#include "ops/fault.hpp"
#include "options.hpp"
#include "sources.hpp"
#include "vm/runtime.hpp"

namespace hawk::cli {
namespace {

constexpr int failure_status = 2;

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

// Going by the name spares each start the cost of loading the locale.
bool locale_is_utf8() {
  for (const char* variable : {"LC_ALL", "LC_CTYPE", "LANG"}) {
    std::string name(environment(variable));
    if (name.empty()) continue;
    std::erase(name, '-');
    std::ranges::transform(name, name.begin(), [](char byte) { return byte | 0x20; });
    return name.find("utf8") != std::string::npos;
  }
  return false;
}

bool wants_colour() {
  return isatty(STDERR_FILENO) != 0 && environment("NO_COLOR").empty() &&
         environment("TERM") != "dumb";
}

void write_file(io::Host& host, std::string_view name, std::string_view text) {
  const auto stream = host.open_file(name == "-" ? "/dev/stdout" : name, io::FileMode::Write);
  stream->write(text);
  stream->close();
}

std::vector<std::string> expand_wildcards(const std::vector<std::string>& operands) {
  std::vector<std::string> expanded;
  for (const std::string& operand : operands) {
    glob_t found{};
    if (glob(operand.c_str(), 0, nullptr, &found) == 0) {
      expanded.insert(expanded.end(), found.gl_pathv, found.gl_pathv + found.gl_pathc);
    } else {
      expanded.push_back(operand);
    }
    globfree(&found);
  }
  return expanded;
}

std::shared_ptr<const vm::Program> compile(const CommandLine& line, io::Host& host) {
  FileLoader loader(host, line.include_folders);
  std::vector<compiler::SourceFile> sources;
  if (line.program_text) sources.push_back({{}, compiler::join(*line.program_text), {}, {}});
  for (const std::string& path : line.program_files) sources.push_back(loader.read(path));

  std::vector<std::string_view> assigned;
  for (const std::string& assignment : line.assignments) {
    const auto name = vm::assigned_name(assignment);
    if (!name) throw UsageError("-v needs NAME=VALUE, not " + ops::quoted(assignment));
    assigned.push_back(*name);
  }
  for (const std::string& operand : line.operands) {
    if (const auto name = vm::assigned_name(operand)) assigned.push_back(*name);
  }
  const compiler::Options options{.dialect = line.dialect,
                                  .traits = line.traits,
                                  .utf8 = !line.bytes && locale_is_utf8(),
                                  .host_variables = assigned,
                                  .host_functions = {},
                                  .loader = &loader};
  if (line.deparsed_file) write_file(host, *line.deparsed_file, vm::deparse(sources, options));
  return vm::compile(std::move(sources), options, builtins::standard_library(line.dialect));
}

int run(const CommandLine& line, std::string_view command_name, io::Host& host) {
  const std::shared_ptr<const vm::Program> program = compile(line, host);
  if (line.action == CommandLine::Action::DumpBytecode) {
    write_file(host, "-", vm::disassemble(*program));
    return 0;
  }
  std::optional<std::string_view> entry = line.function;
  if (!entry && program->summary.entry != compiler::missing) {
    entry = program->functions[program->summary.entry].name;
  }
  if (!entry && line.dialect == compiler::Dialect::Fawk) entry = "main";

  const std::vector<std::string> operands =
      line.expand_wildcards ? expand_wildcards(line.operands) : line.operands;
  vm::RuntimeOptions options;
  options.arguments = {std::string(command_name)};
  if (!line.function || line.dialect == compiler::Dialect::Fawk) {
    options.arguments.insert(options.arguments.end(), operands.begin(), operands.end());
  }
  options.output_files = line.output_files;
  options.module_path = line.module_path;
  options.memory_limit = line.memory_limit;

  vm::Runtime runtime(program, host, std::move(options));
  for (const std::string& assignment : line.assignments) runtime.assign(assignment);
  const int status = entry ? runtime.run_function(*entry, operands) : runtime.run();
  if (line.list_variables) {
    write_file(host, "-",
               "exit status = " + std::to_string(status) + "\n" + runtime.list_globals());
  }
#ifndef HAWK_SANITIZE
  // All output is written, and freeing a large map one value at a time would only cost time.
  std::exit(status);
#endif
  return status;
}

int run_command(std::span<const char* const> arguments) {
  const CommandLine line = parse_command_line(arguments.subspan(arguments.empty() ? 0 : 1));
  io::SystemHost host;
  if (line.action == CommandLine::Action::Help || line.action == CommandLine::Action::Version) {
    write_file(host, "-",
               line.action == CommandLine::Action::Help ? help_text() : "hawk " HAWK_VERSION "\n");
    return 0;
  }
  const std::string_view path = arguments.front();
  return run(line, path.substr(path.rfind('/') + 1), host);
}

int fail(const vm::Error& error) {
  const std::string report = error.report(wants_colour());
  std::fwrite(report.data(), 1, report.size(), stderr);
  return failure_status;
}

}  // namespace
}  // namespace hawk::cli

int main(int argc, char** argv) {
  using hawk::cli::fail;
  using hawk::vm::Error;
  try {
    return hawk::cli::run_command({argv, static_cast<std::size_t>(argc)});
  } catch (const Error& error) {
    return fail(error);
  } catch (const hawk::cli::UsageError& error) {
    return fail(Error(error.what(), {}, "hawk --help lists the options"));
  } catch (const std::bad_alloc&) {
    return fail(Error("out of memory"));
  } catch (const std::exception& error) {
    return fail(Error(error.what()));
  }
}
