// The command line. One table describes the options, for parsing and for --help.
#pragma once

#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "hawk/compiler/options.hpp"

namespace hawk::cli {

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct CommandLine {
  enum class Action : unsigned char { Run, DumpBytecode, Help, Version };

  Action action = Action::Run;
  compiler::Dialect dialect = compiler::Dialect::Hawk;
  compiler::Traits traits;
  bool bytes = false;
  bool expand_wildcards = false;
  bool list_variables = false;
  std::size_t memory_limit = SIZE_MAX;
  std::optional<std::string> program_text;
  std::vector<std::string> program_files;
  std::vector<std::string> include_folders;
  std::vector<std::string> assignments;  // name=value
  std::vector<std::string> output_files;
  std::optional<std::string> function;
  std::optional<std::string> deparsed_file;
  std::string module_path;
  std::vector<std::string> operands;
};

// `arguments` leaves out the command's name. Throws UsageError.
CommandLine parse_command_line(std::span<const char* const> arguments);

std::string help_text();

}  // namespace hawk::cli
