// One table describes the options, for parsing and for --help.
#include "sed_options.hpp"

#include <algorithm>
#include <cstdlib>

#include "option_scanner.hpp"
#include "option_values.hpp"
#include "process.hpp"

namespace hawk::cli {
namespace {

using Line = SedCommandLine;
using Argument = const char*;  // Null if there is none.

struct Option {
  char letter;             // 0 if there is none
  const char* name;        // null if there is none
  std::string_view value;  // what --help calls its value, in brackets if that is optional
  bool also_for_cut;
  std::string_view help;  // empty to leave it out
  void (*apply)(Line& line, Argument value);
  bool yields = false;  // as in OptionScanner::Known
};

void add_expression(Line& line, Argument text) {
  const auto count =
      std::ranges::count_if(line.parts, [](const Source& part) { return !!part.text; });
  line.parts.push_back({std::string(expression_name) + std::to_string(count + 1), text});
}

void ignore(Line& /*line*/, Argument /*value*/) {}

template <bool SedOptions::* Flag>
void turn_on(Line& line, Argument /*value*/) {
  line.script.*Flag = true;
}

template <std::string SedOptions::* Text>
void set(Line& line, Argument value) {
  line.script.*Text = value;
}

// clang-format off
constexpr Option options[] = {
    {'e', "expression", "SCRIPT", true, "add SCRIPT to the script", add_expression},
    {'f', "file", "FILE", true, "add the contents of FILE to the script",
     [](Line& line, Argument value) { line.parts.push_back({value, std::nullopt}); }},
    {'n', "quiet", "", false, "print only what the script asks for", turn_on<&SedOptions::quiet>},
    {'n', "silent", "", false, "", turn_on<&SedOptions::quiet>},
    {'E', "regexp-extended", "", false, "use extended regular expressions; also -r", turn_on<&SedOptions::extended>},
    {'r', nullptr, "", false, "", turn_on<&SedOptions::extended>},
    {'R', nullptr, "", false, "allow (?:x) and (?i) in regular expressions", turn_on<&SedOptions::perl_groups>},
    {'i', "in-place", "[SUFFIX]", false, "edit the files; with SUFFIX, keep the originals",
     [](Line& line, Argument value) {
       line.script.in_place = true;
       line.script.backup = value != nullptr ? value : "";
     }},
    {0, "follow-symlinks", "", false, "with -i, edit the file that a link leads to", turn_on<&SedOptions::follow_symlinks>},
    {'s', "separate", "", false, "take each file by itself, not all as one stream", turn_on<&SedOptions::separate>},
    {'z', "null-data", "", false, "end lines with NUL, not newline", turn_on<&SedOptions::null_data>},
    {'z', "zero-terminated", "", false, "", turn_on<&SedOptions::null_data>},
    {'u', "unbuffered", "", false, "read no further than needed, and write at once", turn_on<&SedOptions::unbuffered>},
    {'l', "line-length", "N", false, "where the l command folds lines; 0 for nowhere",
     [](Line& line, Argument value) { line.script.line_length = std::strtoul(value, nullptr, 10); }},
    {0, "posix", "", false, "turn the extensions off",
     [](Line& line, Argument) { line.script.dialect = SedDialect::Posix; }},
    {'a', nullptr, "", false, "refuse two addresses on a, i and =", turn_on<&SedOptions::strict>},
    {0, "sandbox", "", false, "refuse a script that has e, r or w commands",
     [](Line& line, Argument) { line.script.deny = Deny::All; }},
    {'o', nullptr, "FILE", true, "write the output to FILE",
     [](Line& line, Argument value) { line.runtime.output_files = {value}; }},
    {'w', nullptr, "", true, "expand wildcards in the names of input files",
     [](Line& line, Argument) { line.expands_wildcards = true; }},
    {'m', "memory-limit", "BYTES", true, "fail rather than use more; K, M or G may follow",
     [](Line& line, Argument value) { line.runtime.memory_limit = byte_count(value); }},
    {0, "time-limit", "SECONDS", true, "fail rather than run for longer",
     [](Line& line, Argument value) { line.runtime.time_limit = seconds(value); }},
    {0, "script-encoding", "NAME", true, "the code page of the files of -f", set<&SedOptions::script_encoding>},
    {0, "infile-encoding", "NAME", true, "the code page of the input", set<&SedOptions::input_encoding>},
    {0, "outfile-encoding", "NAME", true, "the code page of the output", set<&SedOptions::output_encoding>},
    {0, "decompress", "", true, "read gzip, zstd, xz and bzip2",
     [](Line& line, Argument) {
       line.runtime.decompress = true;
       line.runtime.threads = default_threads();
     }, true},
    {0, "progress", "", true, "show bytes, rate and time left on standard error",
     [](Line& line, Argument) { line.runtime.progress = true; }, true},
    {'b', "binary", "", false, "", ignore},
    {'x', nullptr, "", false, "", ignore},
    {'y', nullptr, "", false, "", ignore},
    {'t', nullptr, "", false, "", ignore},
    {'D', "debug", "", true, "", ignore},
    {'h', "help", "", true, "list the options and exit",
     [](Line& line, Argument) { line.action = Line::Action::Help; }},
    {0, "version", "", true, "show the version and exit",
     [](Line& line, Argument) { line.action = Line::Action::Version; }},
};
// clang-format on

bool applies(const Option& option, EditorMode mode) {
  return mode == EditorMode::Sed || option.also_for_cut;
}

OptionScanner::Known known_as(const Option& option) {
  using enum OptionScanner::Takes;
  return {option.letter, option.name != nullptr ? option.name : "",
          option.value.empty()            ? Nothing
          : option.value.starts_with('[') ? OptionalValue
                                          : Value,
          option.yields};
}

SedOptions options_from_environment(EditorMode mode) {
  SedOptions chosen{.utf8 = locale_is_utf8(), .skip_unreadable = true};
  if (std::getenv("POSIXLY_CORRECT") != nullptr) chosen.dialect = SedDialect::PosixlyCorrect;
  if (mode == EditorMode::Cut) chosen.dialect = SedDialect::Cut;
  const char* columns = std::getenv("COLS");
  if (const long count = columns != nullptr ? std::strtol(columns, nullptr, 10) : 0; count > 1) {
    chosen.line_length = static_cast<std::size_t>(count - 1);
  }
  return chosen;
}

}  // namespace

SedCommandLine parse_sed_command_line(EditorMode mode, std::span<const char* const> arguments) {
  std::vector<const Option*> offered;
  std::vector<OptionScanner::Known> known;
  for (const Option& option : options) {
    if (!applies(option, mode)) continue;
    offered.push_back(&option);
    known.push_back(known_as(option));
  }
  OptionScanner scanner(std::move(known), arguments, std::getenv("POSIXLY_CORRECT") != nullptr);

  Line line;
  line.script = options_from_environment(mode);
  line.runtime.name = name_of(mode);
  while (const auto found = scanner.next()) {
    offered[found->index]->apply(line, found->value);
    if (line.action != Line::Action::Run) return line;
  }
  std::span<const char* const> operands = scanner.operands();
  if (line.parts.empty()) {
    if (operands.empty()) throw UsageError(mode == EditorMode::Sed ? "no script" : "no selector");
    add_expression(line, operands.front());
    operands = operands.subspan(1);
  }
  line.runtime.arguments.assign(operands.begin(), operands.end());
  if (line.script.in_place && !line.runtime.output_files.empty()) {
    throw UsageError("-i and -o cannot be used together");
  }
  return line;
}

std::string sed_help_text(EditorMode mode) {
  constexpr std::size_t help_column = 32;
  std::string text =
      mode == EditorMode::Sed
          ? "Usage: hawk --sed [OPTION]... {SCRIPT | -e SCRIPT | -f FILE}... [FILE]...\n\n"
            "Edits the lines of the FILEs, or of standard input, as GNU sed does.\n\n"
          : "Usage: hawk --cut [OPTION]... {SCRIPT | -e SCRIPT | -f FILE}... [FILE]...\n\n"
            "Prints parts of each line. SCRIPT is a list of these:\n"
            "  cRANGE, fRANGE  characters or fields: N, N-M, N- or -M\n"
            "  dX, DXY         split at X, and join with X or with Y\n\n";
  for (const Option& option : options) {
    if (option.help.empty() || !applies(option, mode)) continue;
    std::string row = option.letter != 0 ? std::string("  -") + option.letter : "    ";
    if (option.name != nullptr)
      row.append(option.letter != 0 ? ", --" : "  --").append(option.name);
    if (option.value.starts_with('[')) {
      row.append("[=").append(option.value.substr(1));
    } else if (!option.value.empty()) {
      row.append(option.name != nullptr ? "=" : " ").append(option.value);
    }
    row.resize(std::max(row.size() + 2, help_column), ' ');
    text.append(row).append(option.help) += '\n';
  }
  return text;
}

}  // namespace hawk::cli
