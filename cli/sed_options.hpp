// The command lines of the sed and cut modes.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "hawk/sed.hpp"

namespace hawk::cli {

enum class EditorMode : unsigned char { Sed, Cut };

constexpr const char* name_of(EditorMode mode) { return mode == EditorMode::Sed ? "sed" : "cut"; }

struct SedCommandLine {
  enum class Action : unsigned char { Run, Help, Version };

  Action action = Action::Run;
  std::vector<Source> parts;  // Those of -e are named as in GNU sed's messages.
  SedOptions script;
  RuntimeOptions runtime;
  bool expands_wildcards = false;
};

inline constexpr std::string_view expression_name = "-e expression #";

// Throws UsageError.
SedCommandLine parse_sed_command_line(EditorMode mode, std::span<const char* const> arguments);

std::string sed_help_text(EditorMode mode);

}  // namespace hawk::cli
