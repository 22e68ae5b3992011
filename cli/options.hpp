// The command line. One table describes the options, for parsing and for --help.
#pragma once

#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "hawk/hawk.hpp"

namespace hawk::cli {

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct CommandLine {
  enum class Action : unsigned char { Run, DumpBytecode, Help, Version };

  Action action = Action::Run;
  CompileOptions compile;
  RuntimeOptions run;
  std::vector<std::pair<std::string_view, bool>> traits;
  bool expand_wildcards = false;
  bool list_variables = false;
  std::optional<std::string> program_text;
  std::vector<std::string> program_files;
  std::vector<std::string> assignments;  // name=value
  std::optional<std::string> function;
  std::optional<std::string> deparsed_file;
  std::vector<std::string> operands;
};

// `arguments` leaves out the command's name, and `defaults` holds what the environment decides.
// Both throw UsageError.
CommandLine parse_command_line(std::span<const char* const> arguments, CommandLine defaults);
Jit jit_named(std::string_view name, std::string_view setting);

std::string help_text();

}  // namespace hawk::cli
