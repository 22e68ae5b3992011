#include "options.hpp"

#include <algorithm>
#include <string_view>
#include <utility>

#include "hawk/compiler/options.hpp"
#include "hawk/compiler/syntax/suggest.hpp"
#include "process.hpp"
#include "text/quoted.hpp"

namespace hawk::cli {
namespace {

using Action = CommandLine::Action;
using Argument = std::string_view;

struct Option {
  char letter;             // 0 if there is none
  std::string_view name;   // empty if there is none
  std::string_view value;  // what --help calls its value; empty if it takes none
  std::string_view help;
  void (*apply)(CommandLine& line, Argument value);

  [[nodiscard]] bool value_is_optional() const { return value.starts_with('['); }
};

void deny(CommandLine& line, Deny more) {
  line.compile.deny = line.run.deny = line.run.deny | more;
}

void add_program(CommandLine& line, Source source) {
  line.sources.push_back(std::move(source));
  line.has_program = true;
}

void add_library(CommandLine& line, std::string_view name) {
  std::string text = "@include_once \"";
  for (const char byte : name) {
    if (byte == '"' || byte == '\\' || byte == '\n') text += '\\';
    text += byte == '\n' ? 'n' : byte;
  }
  line.sources.push_back({"", text + "\";"});
}

void write_csv(CommandLine& line, std::string_view form) {
  if (!form.empty() && form != "spreadsheet") {
    throw UsageError("--ocsv can be followed only by =spreadsheet, not " + text::quoted(form));
  }
  line.run.output_format = form.empty() ? OutputFormat::Csv : OutputFormat::Spreadsheet;
}

// With CSV, -F gives the separator and not FS. --header means CSV, unless -F is more than that.
void settle_separator(CommandLine& line) {
  RuntimeOptions& run = line.run;
  std::string given = line.field_separator.value_or("");
  if (given == "\\t") given = "\t";
  const bool fits = !line.field_separator || given.size() == 1;
  if (run.header && run.input_format == InputFormat::Plain && fits && given != " ") {
    run.input_format = InputFormat::Csv;
  }
  if (run.input_format == InputFormat::Plain || !line.field_separator) return;
  if (!fits) throw UsageError("the separator of CSV must be one byte, not " + text::quoted(given));
  run.separator = given[0];
  std::erase(line.assignments, "FS=" + *line.field_separator);
}

struct Refusal {
  char letter;
  std::string_view name;
  std::string_view feature;
};

constexpr Refusal refusals[] = {
    {'M', "bignum", "arbitrary precision with MPFR"},
    {'l', "load", "loading of binary extensions"},
    {0, "debug", "debugger"},
    {'p', "profile", "profiler"},
    {'o', "pretty-print", "pretty-printer"},
    {'L', "lint", "lint"},
    {'g', "gen-pot", "extraction of messages"},
    {'n', "non-decimal-data", "reading of octal and hexadecimal input"},
    {'N', "use-lc-numeric", "use of the locale's decimal point"},
};

template <typename Key>
void refuse_if_gawks(const std::string& flag, Key key, Key Refusal::* member) {
  const Refusal* refusal = std::ranges::find(refusals, key, member);
  if (refusal == std::end(refusals)) return;
  throw UsageError(flag + ", gawk's " + std::string(refusal->feature) + ", is not supported");
}

// clang-format off
constexpr Option options[] = {
    {'f', "file", "FILE", "read the program from FILE; may be repeated",
     [](CommandLine& line, Argument value) { add_program(line, {std::string(value), std::nullopt}); }},
    {'e', "source", "PROGRAM", "program text; may be repeated, and mixed with -f",
     [](CommandLine& line, Argument value) { add_program(line, {"", std::string(value)}); }},
    {'E', "exec", "FILE", "like -f, but the last option, and no operand is an assignment",
     [](CommandLine& line, Argument value) {
       add_program(line, {std::string(value), std::nullopt});
       line.run.operands_assign = false;
     }},
    {'i', "include", "FILE", "include a library; -i inplace edits the input files", add_library},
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
    {'H', "header", "", "the first row of each file names the columns, for @\"name\"",
     [](CommandLine& line, Argument) { line.run.header = true; }},
    {0, "skip", "LINES", "pass over this many lines at the top of each file",
     [](CommandLine& line, Argument value) { line.run.skipped_lines = count_of("lines", value); }},
    {0, "decimal-comma", "", "read 1,5 and 1.234,5 as numbers",
     [](CommandLine& line, Argument) { line.run.decimal_comma = true; }},
    {0, "ocsv", "[=spreadsheet]", "print CSV; for a spreadsheet, keep formulas as text", write_csv},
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
    {'c', "call", "FUNCTION", "call FUNCTION with the operands, in place of the rules",
     [](CommandLine& line, Argument value) { line.function = value; }},
    {'t', "console-output", "FILE", "send plain output to FILE; nextofile moves to the next",
     [](CommandLine& line, Argument value) { line.run.output_files.emplace_back(value); }},
    {'I', "includedirs", "DIR:DIR", "look for included files there too",
     [](CommandLine& line, Argument value) { add_folders(line.compile.include_folders, value); }},
    {0, "modlibdirs", "DIR:DIR", "the module search path",
     [](CommandLine& line, Argument value) { line.compile.module_path = value; }},
    {'m', "memory-limit", "BYTES", "fail rather than use more; K, M or G may follow",
     [](CommandLine& line, Argument value) { line.run.memory_limit = byte_count(value); }},
    {0, "time-limit", "SECONDS", "fail rather than run for longer",
     [](CommandLine& line, Argument value) { line.run.time_limit = seconds(value); }},
    {0, "call-depth-limit", "CALLS", "fail rather than nest calls more deeply",
     [](CommandLine& line, Argument value) { line.run.call_depth_limit = count_of("calls", value); }},
    {'S', "sandbox", "", "deny the program all but its input and output",
     [](CommandLine& line, Argument) { deny(line, Deny::All); }},
    {0, "deny", "WHAT,WHAT", "deny commands, reads, writes, network, environment or modules",
     [](CommandLine& line, Argument value) { deny(line, denials_listed(value)); }},
    {0, "jit", "auto|off|always", "when to compile to machine code",
     [](CommandLine& line, Argument value) { line.run.jit = jit_named(value, "--jit"); }},
    {'w', "expand-wildcards", "", "expand wildcards in the operands",
     [](CommandLine& line, Argument) { line.expand_wildcards = true; }},
    {0, "dialect", "hawk|posix|gawk|qse|fawk", "the language",
     [](CommandLine& line, Argument value) { line.compile.dialect = dialect_named(value); }},
    {0, "modern", "", "the same as --dialect=hawk",
     [](CommandLine& line, Argument) { line.compile.dialect = Dialect::Hawk; }},
    {'P', "posix", "", "the same as --dialect=posix",
     [](CommandLine& line, Argument) { line.compile.dialect = Dialect::Posix; }},
    {0, "traditional", "", "the same as --dialect=posix",
     [](CommandLine& line, Argument) { line.compile.dialect = Dialect::Posix; }},
    {0, "classic", "", "the same as --dialect=posix",
     [](CommandLine& line, Argument) { line.compile.dialect = Dialect::Posix; }},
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
// clang-format on

// The name of the only option or trait that starts with `start`, or else `start`.
Argument completed(Argument start) {
  Argument found;
  std::size_t count = 0;
  const auto consider = [&](Argument name) {
    if (!name.starts_with(start)) return;
    found = name;
    ++count;
  };
  for (const Option& option : options) consider(option.name);
  for (const Refusal& refusal : refusals) consider(refusal.name);
  for (const compiler::TraitInfo& trait : compiler::all_traits) consider(trait.name);
  return count == 1 ? found : start;
}

bool is_option_letter(char letter) {
  return letter == '-' || letter == 'W' ||
         std::ranges::find(options, letter, &Option::letter) != std::end(options) ||
         std::ranges::find(refusals, letter, &Refusal::letter) != std::end(refusals);
}

class Parser {
 public:
  Parser(std::span<const char* const> arguments, CommandLine defaults)
      : rest_(arguments), line_(std::move(defaults)) {}

  CommandLine parse() {
    if (!rest_.empty() && (peek() == "--awk" || peek() == "--hawk")) take();
    while (line_.run.operands_assign && !rest_.empty() && peek().size() > 1 && peek()[0] == '-') {
      // As in gawk, so that a script that starts with #! can have options of its own.
      if (line_.has_program && !is_option_letter(peek()[1])) break;
      const Argument word = take();
      if (word == "--") break;
      word[1] == '-' ? long_option(word.substr(2)) : short_options(word.substr(1));
    }
    if (line_.action == Action::Help || line_.action == Action::Version) return line_;
    if (!line_.has_program) {
      if (rest_.empty()) throw UsageError("no program was given");
      add_program(line_, {"", std::string(take())});
    }
    settle_separator(line_);
    const std::string_view path = environment("AWKPATH");
    add_folders(line_.compile.include_folders,
                path.empty() ? ".:/usr/local/share/awk:/usr/share/awk" : path);
    line_.operands.assign(rest_.begin(), rest_.end());
    return std::move(line_);
  }

 private:
  [[nodiscard]] Argument peek() const { return rest_.front(); }
  Argument take() { return std::exchange(rest_, rest_.subspan(1)).front(); }
  Argument take_value(const std::string& option) {
    if (rest_.empty()) throw UsageError("the option " + option + " needs a value");
    return take();
  }

  void short_options(Argument letters) {
    while (!letters.empty()) {
      const std::string flag{'-', letters[0]};
      if (letters[0] == 'W') {
        return long_option(letters.size() > 1 ? letters.substr(1) : take_value(flag));
      }
      refuse_if_gawks(flag, letters[0], &Refusal::letter);
      const Option* option = std::ranges::find(options, letters[0], &Option::letter);
      if (option == std::end(options)) throw UsageError("unknown option " + flag);
      letters.remove_prefix(1);
      if (option->value.empty()) {
        option->apply(line_, {});
      } else {
        option->apply(line_, letters.empty() ? take_value(flag) : std::exchange(letters, {}));
      }
    }
  }

  void long_option(Argument word) {
    const Argument written = word.substr(0, word.find('='));
    const Argument name = completed(written);
    const std::string flag = "--" + std::string(name);
    const bool attached = written.size() < word.size();
    const auto value = [&] {
      return attached ? word.substr(written.size() + 1) : take_value(flag);
    };

    if (const Option* option = std::ranges::find(options, name, &Option::name);
        option != std::end(options)) {
      if (option->value.empty() && attached)
        throw UsageError("the option " + flag + " takes no value");
      const bool has_value = attached || (!option->value.empty() && !option->value_is_optional());
      option->apply(line_, has_value ? value() : Argument());
      return;
    }
    refuse_if_gawks(flag, name, &Refusal::name);
    const auto* trait = std::ranges::find(compiler::all_traits, name, &compiler::TraitInfo::name);
    if (trait == std::end(compiler::all_traits)) refuse_unknown(name);
    const Argument setting = value();
    if (setting != "on" && setting != "off") {
      throw UsageError("the option " + flag + " takes on or off, not " + text::quoted(setting));
    }
    line_.traits.emplace_back(trait->name, setting == "on");
  }

  [[noreturn]] static void refuse_unknown(Argument name) {
    compiler::NearestName nearest(name);
    for (const Option& option : options) nearest.consider(option.name);
    for (const compiler::TraitInfo& trait : compiler::all_traits) nearest.consider(trait.name);
    const std::string best(nearest.best());
    throw UsageError("unknown option --" + std::string(name) +
                     (best.empty() ? "" : "; did you mean --" + best + "?"));
  }

  std::span<const char* const> rest_;
  CommandLine line_;
};

std::string help_line(std::string flags, std::string_view help) {
  flags.resize(std::max<std::size_t>(flags.size() + 2, 32), ' ');
  return flags + std::string(help) + "\n";
}

}  // namespace

CommandLine parse_command_line(std::span<const char* const> arguments, CommandLine defaults) {
  return Parser(arguments, std::move(defaults)).parse();
}

std::string help_text() {
  std::string text =
      "usage: hawk [OPTION]... 'PROGRAM' [FILE | NAME=VALUE]...\n"
      "       hawk [OPTION]... -f FILE [FILE | NAME=VALUE]...\n"
      "       hawk --sed [--help | ARGUMENT...]\n"
      "       hawk --cut [--help | ARGUMENT...]\n\nOptions; -W NAME is the same as --NAME, and a "
      "unique start of NAME will do.\nOf a choice of values, the first is the default.\n";
  for (const Option& option : options) {
    const std::string letter = option.letter != 0 ? std::string{'-', option.letter, ','} : "   ";
    text += help_line("  " + letter + " --" + std::string(option.name) +
                          (option.value.empty() || option.value_is_optional() ? "" : " ") +
                          std::string(option.value),
                      option.help);
  }
  text += "\nTraits, each followed by on or off; the default is shown. When one is on:\n";
  for (const compiler::TraitInfo& trait : compiler::all_traits) {
    const bool on = compiler::Traits{}.*trait.member;
    text += help_line("      --" + std::string(trait.name) + (on ? " on" : " off"), trait.help);
  }
  return text;
}

}  // namespace hawk::cli
