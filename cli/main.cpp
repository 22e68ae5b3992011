// The hawk command, one more user of the public API.
#include <link.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>
#include <vector>

#include "hawk/hawk.hpp"
#include "options.hpp"
#include "process.hpp"
#include "sed_main.hpp"

namespace hawk::cli {
namespace {

constexpr int failure_status = 2;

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

Program compile(const CommandLine& line) {
  Compiler compiler(line.compile);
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
  if (line.deparsed_file) {
    // A program file may be a pipe, which can be read only once.
    for (Source& source : sources) source.load();
    write_file(*line.deparsed_file, compiler.deparse(sources));
  }
  return compiler.compile(sources);
}

[[maybe_unused]] bool has_loaded_module() {
  const auto is_module = [](dl_phdr_info* file, std::size_t /*size*/, void* /*data*/) -> int {
    return std::string_view(file->dlpi_name).find("/libhawk-") != std::string_view::npos;
  };
  return ::dl_iterate_phdr(is_module, nullptr) != 0;
}

int run(CommandLine& line) {
  const Program program = compile(line);
  if (line.action == CommandLine::Action::DumpBytecode) {
    write_file("-", program.disassemble());
    return 0;
  }
  const std::vector<std::string> operands =
      line.expand_wildcards ? expand_wildcards(line.operands) : std::move(line.operands);
  if (!line.function || line.compile.dialect == Dialect::Fawk) line.run.arguments = operands;

  Runtime runtime(program, line.run);
  for (const std::string& assignment : line.assignments) runtime.assign(assignment);
  const int status = line.function              ? runtime.run_function(*line.function, operands)
                     : !program.entry().empty() ? runtime.run_function(program.entry(), operands)
                                                : runtime.run();
  if (line.list_variables) {
    write_file("-", "exit status = " + std::to_string(status) + "\n" + runtime.list_globals());
  }
#ifndef HAWK_SANITIZE
  // All output is written, and freeing a large map one value at a time would only cost time.
  // A module, though, may have a database to close.
  if (!has_loaded_module()) std::exit(status);
#endif
  return status;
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
  if (name == "gawk") line.compile.dialect = Dialect::Gawk;
  line.compile.utf8 = locale_is_utf8();
  if (const std::string_view jit = environment("HAWK_JIT"); !jit.empty()) {
    line.run.jit = jit_named(jit, "HAWK_JIT");
  }
  line = parse_command_line(arguments.subspan(arguments.empty() ? 0 : 1), std::move(line));
  if (line.action == CommandLine::Action::Help) {
    write_file("-", help_text());
  } else if (line.action == CommandLine::Action::Version) {
    write_file("-", "hawk " + std::string(version()) + "\n");
  } else {
    return run(line);
  }
  return 0;
}

int fail(const Error& error) {
  const std::string report = error.report(wants_colour());
  std::fwrite(report.data(), 1, report.size(), stderr);
  return failure_status;
}

}  // namespace
}  // namespace hawk::cli

int main(int argc, char** argv) {
  using hawk::Error;
  using hawk::ErrorCode;
  using hawk::cli::fail;
  try {
    return hawk::cli::run_command({argv, static_cast<std::size_t>(argc)});
  } catch (const Error& error) {
    return fail(error);
  } catch (const hawk::cli::UsageError& error) {
    return fail(Error(error.what(), ErrorCode::Syntax, "hawk --help lists the options"));
  } catch (const std::bad_alloc&) {
    return fail(Error("out of memory"));
  } catch (const std::exception& error) {
    return fail(Error(error.what()));
  }
}
