// An error in a program, found while compiling or running it, with all that locates it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "hawk/compiler/source.hpp"
#include "hawk/error_code.hpp"
#include "ops/fault.hpp"

namespace hawk::vm {

struct Location {
  std::string file;          // empty for a program on the command line
  std::uint32_t line = 0;    // from 1
  std::uint32_t column = 0;  // from 1, in characters
  std::string source_line;
  std::size_t offset_in_line = 0;
};

Location locate(std::span<const compiler::SourceFile> files, compiler::Position position);

// file:line:column
std::string place_of(const Location& location);

struct StackEntry {
  std::string function;
  std::optional<Location> called_at;  // none if the host or a built-in called it
};

struct Error : std::exception {
  explicit Error(std::string reason, std::optional<Location> where = {}, std::string advice = {},
                 ErrorCode category = ErrorCode::Runtime)
      : code(category),
        message(std::move(reason)),
        hint(std::move(advice)),
        location(std::move(where)) {}

  [[nodiscard]] const char* what() const noexcept override { return message.c_str(); }

  // As a compiler shows it: place, reason, source line and caret, then the input and the calls.
  [[nodiscard]] std::string report(bool colour = false) const;

  ErrorCode code;
  bool is_warning = false;     // a finding of lint, which is reported and not thrown
  bool in_file_rules = false;  // BEGINFILE or ENDFILE
  std::string message;
  std::string hint;
  std::optional<Location> location;
  std::string input_name;
  std::int64_t record_number = 0;  // within that input; 0 before the first record
  std::vector<StackEntry> stack;   // the innermost calls, innermost first
  std::size_t outer_calls = 0;     // how many more there were
};

// The exception being handled, as an Error with no place. One that is not the engine's own, or is
// an Error already, is thrown on.
Error current_error();

Error error_from(const compiler::Diagnostic& diagnostic,
                 std::span<const compiler::SourceFile> files);

}  // namespace hawk::vm
