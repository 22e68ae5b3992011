// Reads the command line by the tables of options.
//
// The dialect decides what some letters mean, and may be named after them. So a line that mentions
// gawk is first read on trial, with gawk's letters, to see whether it then names that dialect.
#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include "abbreviations.hpp"
#include "clashes.hpp"
#include "hawk/command.hpp"
#include "option_table.hpp"
#include "process.hpp"

namespace hawk::cli {
namespace {

using Action = CommandLine::Action;
using Argument = std::string_view;

// With CSV, -F gives the separator and not FS. --header means CSV, unless -F is more than that.
void settle_separator(CommandLine& line) {
  if (line.traditional && line.field_separator == "t") {
    line.field_separator = "\t";
    std::ranges::replace(line.assignments, std::string("FS=t"), std::string("FS=\t"));
  }
  RuntimeOptions& run = line.run;
  std::string given = line.field_separator.value_or("");
  if (given == "\\t") given = "\t";
  const bool fits = !line.field_separator || given.size() == 1;
  if (run.header && run.input_format == InputFormat::Plain && fits && given != " ") {
    run.input_format = InputFormat::Csv;
  }
  if (run.input_format == InputFormat::Plain || !line.field_separator) return;
  if (run.input_format >= InputFormat::JsonLines) throw UsageError("-F has no effect on JSON");
  if (!fits)
    throw UsageError("the separator of CSV must be one byte, not " + command::quoted(given));
  run.separator = given[0];
  std::erase(line.assignments, "FS=" + *line.field_separator);
}

class Parser {
 public:
  Parser(std::span<const char* const> arguments, CommandLine defaults)
      : rest_(arguments), line_(std::move(defaults)) {
    if (!rest_.empty() && (peek() == "--awk" || peek() == "--hawk")) take();
  }

  CommandLine parse() {
    while (read_option()) {
    }
    if (line_.action == Action::Help || line_.action == Action::Version) return line_;
    std::optional<Argument> program;
    if (!line_.has_program && !rest_.empty()) program = take();
    for (const auto& [letter, value] : clashing_) refuse_if_meant_for_gawk(letter, value, program);
    if (program) add_program(line_, {"", std::string(*program)});
    if (!line_.has_program) throw UsageError("no program was given");
    settle_separator(line_);
    const std::string_view path = environment("AWKPATH");
    add_folders(line_.compile.include_folders,
                path.empty() ? ".:/usr/local/share/awk:/usr/share/awk" : path);
    line_.operands.assign(rest_.begin(), rest_.end());
    return std::move(line_);
  }

  // The dialect that the options name, whatever else is wrong with them.
  std::optional<Dialect> named_dialect() {
    while (true) {
      try {
        if (!read_option()) return line_.named_dialect;
      } catch (const UsageError&) {
        continue;  // the real reading reports it
      }
    }
  }

 private:
  [[nodiscard]] Argument peek() const { return rest_.front(); }
  Argument take() { return std::exchange(rest_, rest_.subspan(1)).front(); }
  Argument take_value(const std::string& option) {
    if (rest_.empty()) throw UsageError("the option " + option + " needs a value");
    return take();
  }

  [[nodiscard]] auto tables() const {
    return std::array{line_.as_gawk ? gawk_options() : std::span<const Option>(), common_options(),
                      refused_options()};
  }

  template <typename Key>
  [[nodiscard]] const Option* find(Key key, Key Option::* member) const {
    for (const std::span<const Option> table : tables()) {
      const auto found = std::ranges::find(table, key, member);
      if (found != table.end()) return &*found;
    }
    return nullptr;
  }

  static const command::Trait* find_trait(Argument name) {
    const std::span<const command::Trait> traits = command::traits();
    const auto trait = std::ranges::find(traits, name, &command::Trait::name);
    return trait != traits.end() ? &*trait : nullptr;
  }

  [[nodiscard]] std::vector<Argument> names() const {
    std::vector<Argument> all;
    for (const std::span<const Option> table : tables()) {
      for (const Option& option : table) all.push_back(option.name);
    }
    for (const command::Trait& trait : command::traits()) all.push_back(trait.name);
    return all;
  }

  // `word` is what follows the dashes.
  [[nodiscard]] Argument name_in(Argument word) const {
    return completed(word.substr(0, word.find('=')), names(), line_.as_gawk);
  }

  // As in gawk, so that a script that starts with #! can have options of its own. Where gawk wins,
  // those include the ones that only Hawk has.
  [[nodiscard]] bool is_for_the_script(Argument word) const {
    if (!line_.has_program || word == "--" || word[1] == 'W') return false;
    const bool called_gawk = line_.as_gawk && line_.run.name == "gawk";
    const bool gawk_wins = called_gawk || (line_.as_gawk && line_.named_dialect);
    if (word[1] != '-') {
      const Option* option = find(word[1], &Option::letter);
      return option == nullptr || (gawk_wins && !gawk_has(option->name));
    }
    if (!gawk_wins) return false;
    const Argument name = name_in(word.substr(2));
    if (called_gawk) return !gawk_has(name) && !word.starts_with("--dialect");
    return find(name, &Option::name) == nullptr && find_trait(name) == nullptr;
  }

  // Returns false once the options have ended.
  bool read_option() {
    if (!line_.run.operands_assign || rest_.empty() || peek().size() < 2 || peek()[0] != '-' ||
        is_for_the_script(peek())) {
      return false;
    }
    const Argument word = take();
    if (word == "--") return false;
    // These two are original-awk's, and make no sense as letters.
    if (word == "-safe") {
      deny(line_, ~Deny::FileReads);
    } else if (word == "-version") {
      line_.action = Action::Version;
    } else {
      word[1] == '-' ? long_option(word.substr(2)) : short_options(word.substr(1));
    }
    return true;
  }

  static void refuse_if_absent(const std::string& flag, const Option& option) {
    if (option.apply != nullptr) return;
    throw UsageError(flag + ", gawk's " + std::string(option.help) + ", is not supported");
  }

  void short_options(Argument letters) {
    while (!letters.empty()) {
      const char letter = letters[0];
      const std::string flag{'-', letter};
      letters.remove_prefix(1);
      if (letter == 'W') return mawk_option(letters.empty() ? take_value(flag) : letters);
      const Option* option = find(letter, &Option::letter);
      if (option == nullptr) throw UsageError("unknown option " + flag);
      refuse_if_absent(flag, *option);
      if (option->value.empty()) {
        option->apply(line_, {});
      } else if (!letters.empty() || option->value_is_optional()) {
        option->apply(line_, std::exchange(letters, {}));
      } else {
        const Argument value = take_value(flag);
        if (clashes_with_gawk(letter)) clashing_.emplace_back(letter, value);
        option->apply(line_, value);
      }
    }
  }

  // mawk has fewer options, so -Wi and -We are enough for it.
  void mawk_option(Argument word) {
    constexpr Argument mawk_names[] = {"exec", "help", "interactive", "usage", "version"};
    const bool unclear = !word.empty() && !line_.as_gawk && name_in(word) == word;
    long_option(unclear ? completed(word, mawk_names, false) : word);
  }

  void long_option(Argument word) {
    const Argument name = name_in(word);
    const std::string flag = "--" + std::string(name);
    const std::size_t equals = word.find('=');
    const bool attached = equals != Argument::npos;
    const auto value = [&] { return attached ? word.substr(equals + 1) : take_value(flag); };

    if (const Option* option = find(name, &Option::name)) {
      refuse_if_absent(flag, *option);
      if (option->value.empty() && attached)
        throw UsageError("the option " + flag + " takes no value");
      const bool has_value = attached || (!option->value.empty() && !option->value_is_optional());
      option->apply(line_, has_value ? value() : Argument());
      return;
    }
    const command::Trait* trait = find_trait(name);
    if (trait == nullptr) refuse_unknown(name);
    const Argument setting = value();
    if (setting != "on" && setting != "off") {
      throw UsageError("the option " + flag + " takes on or off, not " + command::quoted(setting));
    }
    line_.traits.emplace_back(trait->name, setting == "on");
  }

  [[noreturn]] void refuse_unknown(Argument name) const {
    const std::string unknown = "unknown option --" + std::string(name);
    if (std::ranges::count(gawk_options(), name, &Option::name) != 0) {
      throw UsageError(unknown + "; it needs --dialect=gawk");
    }
    const std::string best(command::nearest_name(name, names()));
    throw UsageError(unknown + (best.empty() ? "" : "; did you mean --" + best + "?"));
  }

  std::span<const char* const> rest_;
  CommandLine line_;
  std::vector<std::pair<char, Argument>> clashing_;  // letters, and the words that they took
};

}  // namespace

bool is_for_gawk(std::span<const char* const> arguments, std::string_view command) {
  const auto mentions_it = [](Argument word) { return word.ends_with("gawk"); };
  if (command != "gawk" && std::ranges::none_of(arguments, mentions_it)) return false;
  CommandLine trial;
  trial.run.name = command;
  trial.as_gawk = true;
  const std::optional<Dialect> named = Parser(arguments, std::move(trial)).named_dialect();
  return named ? named == Dialect::Gawk : command == "gawk";
}

CommandLine parse_command_line(std::span<const char* const> arguments, CommandLine defaults) {
  if (defaults.as_gawk) defaults.compile.dialect = Dialect::Gawk;
  return Parser(arguments, std::move(defaults)).parse();
}

}  // namespace hawk::cli
