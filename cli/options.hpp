// The command line. One table describes the options, for parsing and for --help, from which
// the build makes the man page and the completions (see manual/).
#pragma once

#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "hawk/hawk.hpp"
#include "option_values.hpp"

namespace hawk::cli {

struct CommandLine {
  enum class Action : unsigned char { Run, DumpBytecode, Help, Version };

  Action action = Action::Run;
  CompileOptions compile;
  RuntimeOptions run;
  std::vector<std::pair<std::string_view, bool>> traits;
  bool expand_wildcards = false;
  bool list_variables = false;
  std::vector<Source> sources;
  bool has_program = false;                    // one of the sources is more than a library
  std::optional<std::string> field_separator;  // the last -F
  std::vector<std::string> assignments;        // name=value
  std::optional<std::string> function;
  std::optional<std::string> deparsed_file;
  std::vector<std::string> operands;
};

// `arguments` leaves out the command's name, and `defaults` holds what the environment decides.
// Throws UsageError.
CommandLine parse_command_line(std::span<const char* const> arguments, CommandLine defaults);

std::string help_text();

}  // namespace hawk::cli
