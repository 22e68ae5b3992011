// The command line. One table describes the options, for parsing and for --help, from which
// the build makes the man page and the completions (see manual/).
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "hawk/hawk.hpp"
#include "option_values.hpp"

namespace hawk::cli {

struct CommandLine {
  enum class Action : unsigned char { Run, DumpBytecode, Help, Version };
  enum class Lint : unsigned char { Off, Warn, Fatal };

  Action action = Action::Run;
  bool as_gawk = false;  // it has gawk's letters, version and exit statuses
  std::optional<Dialect> named_dialect;
  bool traditional = false;
  Lint lint = Lint::Off;
  bool show_bytecode = false;
  CompileOptions compile;
  RuntimeOptions run;
  std::vector<std::string> allowed_modules;
  std::vector<std::pair<std::string_view, bool>> traits;
  bool expand_wildcards = false;
  bool list_variables = false;
  bool explain = false;
  std::vector<Source> sources;
  bool has_program = false;                    // one of the sources is more than a library
  std::optional<std::string> field_separator;  // the last -F
  std::vector<std::string> assignments;        // name=value
  std::optional<std::string> function;
  std::optional<std::string> deparsed_file;
  std::optional<std::string> variables_file;
  std::optional<std::string> profile_file;
  std::vector<std::string> operands;
};

// Here and below, `arguments` leaves out the command's name.
bool is_for_gawk(std::span<const char* const> arguments, std::string_view command);

// `defaults` holds what the environment and is_for_gawk() decide. Throws UsageError.
CommandLine parse_command_line(std::span<const char* const> arguments, CommandLine defaults);

std::string help_text();

}  // namespace hawk::cli
