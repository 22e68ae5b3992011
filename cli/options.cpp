#include "options.hpp"

#include <algorithm>
#include <charconv>
#include <string_view>
#include <utility>

#include "hawk/compiler/options.hpp"
#include "hawk/compiler/syntax/suggest.hpp"
#include "process.hpp"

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
};

std::string in_quotes(std::string_view text) { return "'" + std::string(text) + "'"; }

Dialect dialect_named(std::string_view name) {
  constexpr std::pair<std::string_view, Dialect> dialects[] = {{"hawk", Dialect::Hawk},
                                                               {"posix", Dialect::Posix},
                                                               {"qse", Dialect::Qse},
                                                               {"fawk", Dialect::Fawk}};
  for (const auto& [known, dialect] : dialects) {
    if (known == name) return dialect;
  }
  throw UsageError("the dialect must be hawk, posix, qse or fawk, not " + in_quotes(name));
}

std::size_t call_count(std::string_view text) {
  std::size_t count = 0;
  const auto [end, failure] = std::from_chars(text.begin(), text.end(), count);
  if (failure != std::errc() || end != text.end()) {
    throw UsageError(in_quotes(text) + " is not a number of calls");
  }
  return count;
}

void deny(CommandLine& line, Deny more) {
  line.compile.deny = line.run.deny = line.run.deny | more;
}

void deny_listed(CommandLine& line, std::string_view list) {
  constexpr std::pair<std::string_view, Deny> ways[] = {
      {"commands", Deny::Commands},       {"reads", Deny::FileReads},
      {"writes", Deny::FileWrites},       {"network", Deny::Network},
      {"environment", Deny::Environment}, {"modules", Deny::Modules}};
  for (std::size_t start = 0; start <= list.size();) {
    const std::string_view name = list.substr(start, list.find(',', start) - start);
    const auto* way = std::ranges::find(ways, name, [](const auto& entry) { return entry.first; });
    if (way == std::end(ways)) {
      throw UsageError(
          "--deny takes commands, reads, writes, network, environment or modules, not " +
          in_quotes(name));
    }
    deny(line, way->second);
    start += name.size() + 1;
  }
}

void add_folders(std::vector<std::string>& folders, std::string_view list) {
  for (std::size_t start = 0; start <= list.size();) {
    const std::size_t end = std::min(list.find(':', start), list.size());
    if (end > start) folders.emplace_back(list.substr(start, end - start));
    start = end + 1;
  }
}

// clang-format off
constexpr Option options[] = {
    {'f', "file", "FILE", "read the program from FILE; may be repeated",
     [](CommandLine& line, Argument value) { line.program_files.emplace_back(value); }},
    {'F', "field-separator", "FS", "split fields at FS",
     [](CommandLine& line, Argument value) { line.assignments.push_back("FS=" + std::string(value)); }},
    {'v', "assign", "NAME=VALUE", "set a variable before the program starts",
     [](CommandLine& line, Argument value) { line.assignments.emplace_back(value); }},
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
     [](CommandLine& line, Argument value) { line.run.call_depth_limit = call_count(value); }},
    {0, "sandbox", "", "deny the program all but its input and output",
     [](CommandLine& line, Argument) { deny(line, Deny::All); }},
    {0, "deny", "WHAT,WHAT", "commands, reads, writes, network, environment or modules",
     deny_listed},
    {0, "jit", "WHEN", "compile to machine code: off, auto (the default) or always",
     [](CommandLine& line, Argument value) { line.run.jit = jit_named(value, "--jit"); }},
    {'w', "expand-wildcards", "", "expand wildcards in the operands",
     [](CommandLine& line, Argument) { line.expand_wildcards = true; }},
    {0, "dialect", "NAME", "hawk (the default), posix, qse or fawk",
     [](CommandLine& line, Argument value) { line.compile.dialect = dialect_named(value); }},
    {0, "modern", "", "the same as --dialect=hawk",
     [](CommandLine& line, Argument) { line.compile.dialect = Dialect::Hawk; }},
    {0, "posix", "", "the same as --dialect=posix",
     [](CommandLine& line, Argument) { line.compile.dialect = Dialect::Posix; }},
    {0, "classic", "", "the same as --dialect=posix",
     [](CommandLine& line, Argument) { line.compile.dialect = Dialect::Posix; }},
    {'d', "deparsed-file", "FILE", "write the program as it was understood, then run it",
     [](CommandLine& line, Argument value) { line.deparsed_file = value; }},
    {'D', "list-variables", "", "after the run, list the exit status and the globals",
     [](CommandLine& line, Argument) { line.list_variables = true; }},
    {0, "dump-bytecode", "", "list the bytecode and exit",
     [](CommandLine& line, Argument) { line.action = Action::DumpBytecode; }},
    {'h', "help", "", "show this and exit",
     [](CommandLine& line, Argument) { line.action = Action::Help; }},
    {0, "version", "", "show the version and exit",
     [](CommandLine& line, Argument) { line.action = Action::Version; }},
};
// clang-format on

class Parser {
 public:
  Parser(std::span<const char* const> arguments, CommandLine defaults)
      : rest_(arguments), line_(std::move(defaults)) {}

  CommandLine parse() {
    if (!rest_.empty() && (peek() == "--awk" || peek() == "--hawk")) take();
    while (!rest_.empty() && peek().size() > 1 && peek()[0] == '-') {
      const Argument word = take();
      if (word == "--") break;
      word[1] == '-' ? long_option(word.substr(2)) : short_options(word.substr(1));
    }
    if (line_.action == Action::Help || line_.action == Action::Version) return line_;
    if (line_.program_files.empty()) {
      if (rest_.empty()) throw UsageError("no program was given");
      line_.program_text = take();
    }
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
    const Argument name = word.substr(0, word.find('='));
    const std::string flag = "--" + std::string(name);
    const bool attached = name.size() < word.size();
    const auto value = [&] { return attached ? word.substr(name.size() + 1) : take_value(flag); };

    if (const Option* option = std::ranges::find(options, name, &Option::name);
        option != std::end(options)) {
      if (option->value.empty() && attached)
        throw UsageError("the option " + flag + " takes no value");
      option->apply(line_, option->value.empty() ? Argument() : value());
      return;
    }
    const auto* trait = std::ranges::find(compiler::all_traits, name, &compiler::TraitInfo::name);
    if (trait == std::end(compiler::all_traits)) refuse_unknown(name);
    const Argument setting = value();
    if (setting != "on" && setting != "off") {
      throw UsageError("the option " + flag + " takes on or off, not " + in_quotes(setting));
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

Jit jit_named(std::string_view name, std::string_view setting) {
  if (name == "off") return Jit::Off;
  if (name == "auto") return Jit::Auto;
  if (name == "always") return Jit::Always;
  throw UsageError(std::string(setting) + " must be off, auto or always, not " + in_quotes(name));
}

std::string help_text() {
  std::string text =
      "usage: hawk [OPTION]... 'PROGRAM' [FILE | NAME=VALUE]...\n"
      "       hawk [OPTION]... -f FILE [FILE | NAME=VALUE]...\n"
      "       hawk --sed [--help | ARGUMENT...]\n"
      "       hawk --cut [--help | ARGUMENT...]\n\nOptions:\n";
  for (const Option& option : options) {
    const std::string letter = option.letter != 0 ? std::string{'-', option.letter, ','} : "   ";
    text += help_line("  " + letter + " --" + std::string(option.name) +
                          (option.value.empty() ? "" : " " + std::string(option.value)),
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
