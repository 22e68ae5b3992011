// The rows that describe the options. options.cpp has them, and parser.cpp reads by them.
#pragma once

#include <span>
#include <string_view>

#include "command_line.hpp"

namespace hawk::cli {

struct Option {
  char letter;             // 0 if there is none
  std::string_view name;   // empty if there is none
  std::string_view value;  // what --help calls its value; empty if it takes none
  std::string_view help;   // for one that is refused, what it would be
  void (*apply)(CommandLine& line, std::string_view value);  // null if it is refused

  [[nodiscard]] bool value_is_optional() const { return value.starts_with('['); }
};

std::span<const Option> common_options();
// gawk's own, which come before the common ones in its dialect.
std::span<const Option> gawk_options();
std::span<const Option> refused_options();

void deny(CommandLine& line, Deny more);
void add_program(CommandLine& line, Source source);

}  // namespace hawk::cli
