// The tables of options, and --help.
#include <algorithm>
#include <string_view>
#include <utility>

#include "command_line.hpp"
#include "hawk/command.hpp"
#include "option_table.hpp"

namespace hawk::cli {
namespace {

using Action = CommandLine::Action;
using Argument = std::string_view;

void add_directive(CommandLine& line, const std::string& word, std::string_view name) {
  std::string text = word + " \"";
  for (const char byte : name) {
    if (byte == '"' || byte == '\\' || byte == '\n') text += '\\';
    text += byte == '\n' ? 'n' : byte;
  }
  line.sources.push_back({"", text + "\";"});
}

void write_csv(CommandLine& line, std::string_view form) {
  if (!form.empty() && form != "spreadsheet") {
    throw UsageError("--ocsv can be followed only by =spreadsheet, not " + command::quoted(form));
  }
  line.run.output_format = form.empty() ? OutputFormat::Csv : OutputFormat::Spreadsheet;
}

// gawk's "invalid" and "no-ext" only choose among its own warnings.
void ask_for_lint(CommandLine& line, std::string_view kind) {
  if (!kind.empty() && kind != "fatal" && kind != "invalid" && kind != "no-ext") {
    throw UsageError("--lint can be followed only by =fatal, =invalid or =no-ext, not " +
                     command::quoted(kind));
  }
  line.lint = kind == "fatal" ? CommandLine::Lint::Fatal : CommandLine::Lint::Warn;
}

// Where the line is read as gawk's, that dialect is the default already, and -c or -P may change
// it.
void name_dialect(CommandLine& line, std::string_view name) {
  line.named_dialect = dialect_named(name);
  if (!line.as_gawk) line.compile.dialect = *line.named_dialect;
}

void be_traditional(CommandLine& line, std::string_view /*value*/) {
  line.compile.dialect = Dialect::Posix;
  line.traditional = true;
}

// clang-format off
constexpr Option options[] = {
    {'f', "file", "FILE", "read the program from FILE; may be repeated",
     [](CommandLine& line, Argument value) { add_program(line, {std::string(value), std::nullopt}); }},
    {'e', "source", "PROGRAM", "program text; may be repeated, and mixed with -f",
     [](CommandLine& line, Argument value) { add_program(line, {"", std::string(value)}); }},
    {'E', "exec", "FILE", "like -f, but ends the options, and NAME=VALUE is a file name",
     [](CommandLine& line, Argument value) {
       add_program(line, {std::string(value), std::nullopt});
       line.run.operands_assign = false;
     }},
    {'i', "include", "FILE", "include a library; -i inplace edits the input files",
     [](CommandLine& line, Argument value) { add_directive(line, "@include_once", value); }},
    {'l', "load", "NAME", "load an extension of gawk's, such as time or filefuncs",
     [](CommandLine& line, Argument value) { add_directive(line, "@load", value); }},
    {'F', "field-separator", "FS", "split fields at FS",
     [](CommandLine& line, Argument value) {
       line.field_separator = value;
       line.assignments.push_back("FS=" + std::string(value));
     }},
    {'v', "assign", "NAME=VALUE", "set a variable before the program starts",
     [](CommandLine& line, Argument value) { line.assignments.emplace_back(value); }},
    {'k', "csv", "", "read CSV; -F gives another separator",
     [](CommandLine& line, Argument) { line.run.input_format = InputFormat::Csv; }},
    {0, "tsv", "", "read CSV with tabs for commas",
     [](CommandLine& line, Argument) { line.run.input_format = InputFormat::Tsv; }},
    {0, "jsonl", "", "read JSON Lines; @\"user.name\" is a member",
     [](CommandLine& line, Argument) { line.run.input_format = InputFormat::JsonLines; }},
    {0, "json", "", "read the elements of a JSON array, or values that span lines",
     [](CommandLine& line, Argument) { line.run.input_format = InputFormat::Json; }},
    {0, "skip-bad", "", "pass over what is not valid JSON, and count it",
     [](CommandLine& line, Argument) { line.run.skip_bad = true; }},
    {'H', "header", "", "read CSV whose first row names the columns, for @\"name\"",
     [](CommandLine& line, Argument) { line.run.header = true; }},
    {0, "skip", "LINES", "pass over this many lines at the top of each file",
     [](CommandLine& line, Argument value) { line.run.skipped_lines = count_of("lines", value); }},
    {0, "comment", "MARK", "pass over the lines that start with MARK",
     [](CommandLine& line, Argument value) {
       if (value.empty()) throw UsageError("--comment needs a mark, such as '#'");
       line.run.comment = value;
     }},
    {0, "decimal-comma", "", "read 1,5 and 1.234,5 as numbers",
     [](CommandLine& line, Argument) { line.run.decimal_comma = true; }},
    {'n', "non-decimal-data", "", "read 0x1f and 010 as hexadecimal and octal",
     [](CommandLine& line, Argument) { line.run.non_decimal_data = true; }},
    {'N', "use-lc-numeric", "", "read and write numbers with the locale's decimal point",
     [](CommandLine& line, Argument) { line.run.use_lc_numeric = true; }},
    {0, "ocsv", "[=spreadsheet]", "print CSV; for a spreadsheet, keep formulas as text", write_csv},
    {0, "ojson", "", "print JSON Lines",
     [](CommandLine& line, Argument) { line.run.output_format = OutputFormat::JsonLines; }},
    {0, "oheader", "", "print a header, with the columns that the program adds or picks",
     [](CommandLine& line, Argument) { line.run.output_header = true; }},
    {'z', "decompress", "", "read gzip, zstd, xz and bzip2; CSV and JSON need no flag",
     [](CommandLine& line, Argument) { line.run.decompress = true; }},
    {0, "encoding", "NAME", "the encoding of the input, such as cp1252",
     [](CommandLine& line, Argument value) { line.run.input_encoding = value; }},
    {0, "conin-encoding", "NAME", "the same as --encoding",
     [](CommandLine& line, Argument value) { line.run.input_encoding = value; }},
    {0, "conout-encoding", "NAME", "the encoding of standard output",
     [](CommandLine& line, Argument value) { line.run.output_encoding = value; }},
    {0, "console-encoding", "NAME", "the encoding of the input and of standard output",
     [](CommandLine& line, Argument value) { line.run.input_encoding = line.run.output_encoding = value; }},
    {0, "script-encoding", "NAME", "the encoding of program files",
     [](CommandLine& line, Argument value) { line.compile.source_encoding = value; }},
    {0, "interactive", "", "do not buffer standard output",
     [](CommandLine& line, Argument) { line.run.unbuffered_output = true; }},
    {'r', "re-interval", "", "the same as --rexbound on",
     [](CommandLine& line, Argument) { line.traits.emplace_back("rexbound", true); }},
    {'O', "optimize", "", "accepted for gawk's sake; no effect", [](CommandLine&, Argument) {}},
    {'s', "no-optimize", "", "accepted for gawk's sake; no effect", [](CommandLine&, Argument) {}},
    {'b', "characters-as-bytes", "", "count bytes, not UTF-8 characters",
     [](CommandLine& line, Argument) { line.compile.utf8 = false; }},
    {'c', "call", "FUNCTION", "run only FUNCTION, and pass it the words after the program",
     [](CommandLine& line, Argument value) { line.function = value; }},
    {'t', "console-output", "FILE", "print to FILE; if repeated, nextofile moves to the next",
     [](CommandLine& line, Argument value) { line.run.output_files.emplace_back(value); }},
    {'I', "includedirs", "DIR:DIR", "look for included files there too",
     [](CommandLine& line, Argument value) { add_folders(line.compile.include_folders, value); }},
    {0, "modlibdirs", "DIR:DIR", "the module search path",
     [](CommandLine& line, Argument value) { line.compile.module_path = value; }},
    {'m', "memory-limit", "BYTES", "fail rather than use more memory; K, M or G may follow",
     [](CommandLine& line, Argument value) { line.run.memory_limit = byte_count(value); }},
    {0, "time-limit", "SECONDS", "fail rather than run for longer",
     [](CommandLine& line, Argument value) { line.run.time_limit = seconds(value); }},
    {0, "output-limit", "BYTES", "fail rather than write more to standard output and error",
     [](CommandLine& line, Argument value) { line.run.output_limit = byte_count(value); }},
    {0, "call-depth-limit", "CALLS", "fail rather than nest calls more deeply",
     [](CommandLine& line, Argument value) { line.run.call_depth_limit = count_of("calls", value); }},
    {'S', "sandbox", "", "let the program use only its input files and standard streams",
     [](CommandLine& line, Argument) { deny(line, Deny::All); }},
    {0, "deny", "WHAT,WHAT", "deny commands, reads, writes, network, environment or modules",
     [](CommandLine& line, Argument value) { deny(line, denials_listed(value)); }},
    {0, "allow-module", "NAME", "let a program that is denied modules use this one",
     [](CommandLine& line, Argument value) { line.allowed_modules.emplace_back(value); }},
    {0, "jit", "auto|off|always", "when to compile to machine code",
     [](CommandLine& line, Argument value) { line.run.jit = jit_named(value, "--jit"); }},
    {'j', "threads", "auto|COUNT", "how many threads may run the rules; the results are the same",
     [](CommandLine& line, Argument value) { line.run.threads = threads_named(value, "--threads"); }},
    {0, "explain", "", "after the run, say how much ran in parallel, and why not more",
     [](CommandLine& line, Argument) { line.explain = true; }},
    {0, "progress", "", "show bytes, rate and time left on standard error",
     [](CommandLine& line, Argument) { line.run.progress = true; }},
    {'p', "profile", "[=FILE]", "write each line's count and time to FILE or awkprof.out",
     [](CommandLine& line, Argument value) { line.profile_file = value.empty() ? "awkprof.out" : value; }},
    {'w', "expand-wildcards", "", "expand wildcards in the names of input files",
     [](CommandLine& line, Argument) { line.expand_wildcards = true; }},
    {0, "dialect", "hawk|posix|gawk|qse|fawk", "which variant of the language to read", name_dialect},
    {0, "modern", "", "the same as --dialect=hawk",
     [](CommandLine& line, Argument) { line.compile.dialect = Dialect::Hawk; }},
    {'P', "posix", "", "the same as --dialect=posix",
     [](CommandLine& line, Argument) { line.compile.dialect = Dialect::Posix; }},
    {0, "traditional", "", "the same as --dialect=posix, and -Ft means a tab", be_traditional},
    {0, "classic", "", "the same as --dialect=posix",
     [](CommandLine& line, Argument) { line.compile.dialect = Dialect::Posix; }},
    {'L', "lint", "[=fatal]", "warn of likely mistakes; with fatal, then do not run", ask_for_lint},
    {'d', "deparsed-file", "FILE", "write the program as it was understood, then run it",
     [](CommandLine& line, Argument value) { line.deparsed_file = value; }},
    {'D', "list-variables", "", "after the run, list the exit status and the globals",
     [](CommandLine& line, Argument) { line.list_variables = true; }},
    {0, "dump-bytecode", "", "list the bytecode and exit",
     [](CommandLine& line, Argument) { line.action = Action::DumpBytecode; }},
    {'h', "help", "", "list the options and exit",
     [](CommandLine& line, Argument) { line.action = Action::Help; }},
    {0, "usage", "", "the same as --help",
     [](CommandLine& line, Argument) { line.action = Action::Help; }},
    {'V', "version", "", "show the version and exit",
     [](CommandLine& line, Argument) { line.action = Action::Version; }},
};

constexpr Option options_of_gawk[] = {
    {'c', "traditional", "", "the same as --dialect=posix, and -Ft means a tab", be_traditional},
    {'C', "copyright", "", "the same as --version",
     [](CommandLine& line, Argument) { line.action = Action::Version; }},
    {'d', "dump-variables", "[=FILE]", "after the run, list the globals in FILE or awkvars.out",
     [](CommandLine& line, Argument value) { line.variables_file = value.empty() ? "awkvars.out" : value; }},
    {'D', "debug", "", "debugger", nullptr},
    {'I', "trace", "", "list the bytecode on standard error, then run",
     [](CommandLine& line, Argument) { line.show_bytecode = true; }},
    {'t', "lint-old", "", "accepted for gawk's sake; no effect", [](CommandLine&, Argument) {}},
};

constexpr Option refusals[] = {
    {'M', "bignum", "", "arbitrary precision with MPFR", nullptr},
    {0, "debug", "", "debugger", nullptr},
    {'o', "pretty-print", "", "pretty-printer", nullptr},
    {'g', "gen-pot", "", "extraction of messages", nullptr},
};
// clang-format on

std::string help_line(std::string flags, std::string_view help) {
  flags.resize(std::max<std::size_t>(flags.size() + 2, 32), ' ');
  return flags + std::string(help) + "\n";
}

std::string help_lines(std::span<const Option> table) {
  std::string text;
  for (const Option& option : table) {
    if (option.apply == nullptr) continue;
    const std::string letter = option.letter != 0 ? std::string{'-', option.letter, ','} : "   ";
    text += help_line("  " + letter + " --" + std::string(option.name) +
                          (option.value.empty() || option.value_is_optional() ? "" : " ") +
                          std::string(option.value),
                      option.help);
  }
  return text;
}

}  // namespace

void deny(CommandLine& line, Deny more) {
  line.compile.deny = line.run.deny = line.run.deny | more;
}

void add_program(CommandLine& line, Source source) {
  line.sources.push_back(std::move(source));
  line.has_program = true;
}

std::span<const Option> common_options() { return options; }
std::span<const Option> gawk_options() { return options_of_gawk; }
std::span<const Option> refused_options() { return refusals; }

std::string help_text() {
  std::string text =
      "usage: hawk [OPTION]... 'PROGRAM' [FILE | NAME=VALUE]...\n"
      "       hawk [OPTION]... -f FILE [FILE | NAME=VALUE]...\n"
      "       hawk --sed [--help | ARGUMENT...]\n"
      "       hawk --cut [--help | ARGUMENT...]\n\nOptions; -W NAME is the same as --NAME, and "
      "NAME may be cut short while it stays unique.\nWhere values are listed as a|b, the first is "
      "the default.\n";
  text += help_lines(options);
  text += "\nIn the gawk dialect, these letters are gawk's, and -D, its debugger, is refused:\n";
  text += help_lines(options_of_gawk);
  text +=
      "\nTraits take on or off; each is shown with its default, and what holds when it is on:\n";
  for (const command::Trait& trait : command::traits()) {
    const bool on = trait.on_by_default;
    text += help_line("      --" + std::string(trait.name) + (on ? " on" : " off"), trait.help);
  }
  return text;
}

}  // namespace hawk::cli
