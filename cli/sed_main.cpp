// Scripts rely on GNU sed's exit statuses and on the form of its messages, so those are kept.
#include "sed_main.hpp"

#include <cstdio>
#include <string>

#include "hawk/sed.hpp"
#include "option_values.hpp"
#include "process.hpp"
#include "sed_options.hpp"

namespace hawk::cli {
namespace {

constexpr int bad_usage_status = 1;
constexpr int failure_status = 4;

void complain(EditorMode mode, const std::string& message) {
  const std::string text = name_of(mode) + (": " + message);
  std::fwrite(text.data(), 1, text.size(), stderr);
}

// Counted from 1, in the whole of an expression.
std::size_t character_number(std::string_view text, Place place) {
  std::size_t line_start = 0;
  for (std::uint32_t line = 1; line < place.line; ++line)
    line_start = text.find('\n', line_start) + 1;
  return line_start + place.column;
}

std::string describe(const Error& error, std::span<const Source> parts) {
  const Place place = error.place();
  const std::string message(error.message());
  if (place.line == 0) return message + "\n";
  std::string where = "file " + std::string(place.file) + " line " + std::to_string(place.line);
  for (const Source& part : parts) {
    if (!part.text || part.name != place.file) continue;
    where = part.name + ", char " + std::to_string(character_number(*part.text, place));
  }
  const std::string report = error.report(wants_colour());
  return where + ": " + message + report.substr(report.find('\n'));
}

// GNU sed finds an unknown label and a class without its outer brackets only after parsing.
int status_for(const Error& error) {
  if (error.code() == ErrorCode::NotFound)
    return error.place().line == 0 ? bad_usage_status : failure_status;
  if (error.message().starts_with("character class syntax")) return failure_status;
  const bool is_bad_script = error.code() == ErrorCode::Syntax || error.code() == ErrorCode::Denied;
  return is_bad_script ? bad_usage_status : failure_status;
}

int run(EditorMode mode, SedCommandLine& line) {
  if (line.action != SedCommandLine::Action::Run) {
    write_file("-", line.action == SedCommandLine::Action::Help
                        ? sed_help_text(mode)
                        : name_of(mode) + (" (hawk) " + std::string(version())) +
                              (mode == EditorMode::Sed ? ", compatible with GNU sed 4.9\n" : "\n"));
    return 0;
  }
  if (line.expands_wildcards) line.runtime.arguments = expand_wildcards(line.runtime.arguments);
  for (const std::string& output : line.runtime.output_files) {
    for (const Source& part : line.parts) {
      if (!part.text) refuse_to_overwrite(output, {&part.name, 1}, "the script");
    }
  }
  return SedRuntime(SedScript(line.parts, line.script), line.runtime).run();
}

int editor_main(EditorMode mode, std::span<const char* const> arguments) {
  SedCommandLine line;
  try {
    line = parse_sed_command_line(mode, arguments);
    return run(mode, line);
  } catch (const UsageError& error) {
    complain(mode, error.what() + std::string("\n"));
    std::fputs(sed_help_text(mode).c_str(), stderr);
    return bad_usage_status;
  } catch (const Error& error) {
    complain(mode, describe(error, line.parts));
    return status_for(error);
  } catch (const std::exception& error) {
    complain(mode, error.what() + std::string("\n"));
    return failure_status;
  }
}

}  // namespace

int sed_main(std::span<const char* const> arguments) {
  return editor_main(EditorMode::Sed, arguments);
}

int cut_main(std::span<const char* const> arguments) {
  return editor_main(EditorMode::Cut, arguments);
}

}  // namespace hawk::cli
