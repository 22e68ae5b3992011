// Reads a script as GNU sed does. The end of a part ends a command, except that the text of a, i
// or c goes on in the next part after a backslash.
#include <algorithm>
#include <array>
#include <climits>
#include <map>
#include <optional>
#include <utility>

#include "regex/sed_tokens.hpp"
#include "sed/script.hpp"

namespace hawk::sed {
namespace {

using Kind = Address::Kind;

bool is_one_of(char name, std::string_view names) {
  return names.find(name) != std::string_view::npos;
}

template <class List>
Index last_index(const List& list) {
  return static_cast<Index>(list.size() - 1);
}

class Parser {
 public:
  Parser(const ScriptOptions& options, std::pmr::memory_resource* memory)
      : script_(options, memory),
        memory_(memory),
        posix_(options.conformance == Conformance::Posix),
        in_({}, 0, options.encoding),
        open_blocks_(memory),
        jumps_(memory),
        labels_(memory) {}

  Script parse(std::span<const std::string_view> parts) && {
    for (std::size_t part = 0; part < parts.size(); ++part) {
      in_ = Scanner(parts[part], part, options().encoding);
      if (part == 0 && in_.rest.starts_with("#n")) script_.options.quiet = true;
      if (text_is_open_) continue_text();
      for (in_.skip(between_commands); !in_.at_end(); in_.skip(between_commands)) command();
    }
    if (!open_blocks_.empty()) {
      throw ScriptError("unmatched `{'", script_.commands[open_blocks_.back()].position);
    }
    resolve_jumps();
    return std::move(script_);
  }

 private:
  static constexpr std::string_view between_commands = "; \t\n\v\f\r";

  struct Jump {
    Index command;
    std::string_view label;
    Position position;
  };

  // What stands between two delimiters.
  struct Delimited {
    std::pmr::string text;
    Position start;
    std::pmr::vector<std::size_t> dropped;  // Where in `text` a delimiter has lost its backslash.
  };

  [[nodiscard]] const ScriptOptions& options() const { return script_.options; }
  [[nodiscard]] Index next_command() const { return static_cast<Index>(script_.commands.size()); }

  void command() {
    Command command;
    addresses(command);
    if (in_.accept('!')) {
      command.negated = true;
      in_.skip_blanks();
      if (in_.accept('!')) in_.fail("multiple `!'s");
    }
    if (in_.at_end()) in_.fail("missing command");
    command.position = in_.position();
    const std::string_view name = in_.take_character();
    command.name = name.front();
    const bool known = is_one_of(command.name, "#:{}=abcdDgGhHilnNpPqrstwxy") ||
                       (!posix_ && is_one_of(command.name, "CeFQRTvWz"));
    if (!known) in_.fail("unknown command: `" + std::string(name) + "'");
    const bool takes_one = is_one_of(command.name, posix_             ? "qQai=lr"
                                                   : options().strict ? "qQai="
                                                                      : "qQ");
    if (takes_one && command.last.kind != Kind::None) in_.fail("command only uses one address");
    if (is_one_of(command.name, "#:}v")) return directive(command);
    operand(command);
    script_.commands.push_back(command);
  }

  // These leave no command behind.
  void directive(const Command& command) {
    const bool addressed = command.first.kind != Kind::None;
    if (command.name == '#') {
      if (addressed) in_.fail("comments don't accept any addresses");
      in_.take_until("\n");
    } else if (command.name == ':') {
      if (addressed) in_.fail(": doesn't want any addresses");
      const std::string_view name = label();
      if (name.empty()) in_.fail("\":\" lacks a label");
      labels_[name] = next_command();
    } else if (command.name == '}') {
      if (open_blocks_.empty()) in_.fail("unexpected `}'");
      if (addressed) in_.fail("`}' doesn't want any addresses");
      script_.commands[open_blocks_.back()].operand = next_command();
      open_blocks_.pop_back();
      end_of_command();
    } else {
      check_version(label());
    }
  }

  void operand(Command& command) {
    switch (command.name) {
      case '{':
        command.name = 'b';
        command.negated = !command.negated;
        return open_blocks_.push_back(next_command());
      case 'b':
      case 't':
      case 'T': {
        in_.skip_blanks();
        const Position position = in_.position();
        return jumps_.push_back({next_command(), label(), position});
      }
      case 'e':
        require(options().allows_commands);
        in_.skip_blanks();
        if (in_.at_end() || in_.accept('\n')) return;
        [[fallthrough]];
      case 'a':
      case 'i':
      case 'c': command.operand = start_text(); return;
      case 'r':
        require(options().allows_reads);
        script_.texts.emplace_back(file_name());
        command.operand = last_index(script_.texts);
        if (starts_at_zero(command) && command.last.kind == Kind::None) {
          command.name = Command::prepend_file;
          command.first.number = 1;
        }
        return;
      case 'R':
        require(options().allows_reads);
        command.operand = intern(script_.line_sources, file_name());
        return;
      case 'w':
      case 'W': command.operand = output_file(); return;
      case 's': command.operand = substitution(); return;
      case 'y': command.operand = translation(); break;
      case 'C':
        script_.selectors.emplace_back(options().encoding, memory_).parse_command(in_);
        command.operand = last_index(script_.selectors);
        break;
      case 'l':
      case 'q':
      case 'Q':
        in_.skip_blanks();
        if (const auto number = posix_ ? std::nullopt : in_.take_number()) {
          command.operand = static_cast<Index>(std::min<std::uint64_t>(*number, INT_MAX));
        }
        break;
      default: break;
    }
    end_of_command();
  }

  bool at_end_of_command() {
    in_.skip_blanks();
    return in_.at_end() || in_.at_one_of("\n;}#") || in_.rest.starts_with("\r\n");
  }

  void end_of_command() {
    if (at_end_of_command()) return;
    in_.take(1);
    in_.fail("extra characters after command");
  }

  void require(bool allowed) {
    script_.reaches_out = true;
    if (allowed) return;
    throw ScriptError("e/r/w commands disabled in sandbox mode", in_.previous(),
                      ScriptError::Kind::Denied);
  }

  static bool starts_at_zero(const Command& command) {
    return command.first.kind == Kind::Line && command.first.number == 0;
  }

  void addresses(Command& command) {
    if (!address(command.first)) return;
    if (command.first.kind == Kind::Count || command.first.kind == Kind::Multiple) {
      in_.fail("invalid usage of +N or ~N as first address");
    }
    if (in_.accept(',')) {
      in_.skip_blanks();
      if (!address(command.last)) {
        in_.take(1);
        in_.fail("unexpected `,'");
      }
    }
    const bool may_be_zero =
        command.last.kind == Kind::Regex || (command.last.kind == Kind::None && in_.at_one_of("r"));
    if (starts_at_zero(command) && (posix_ || !may_be_zero)) {
      in_.take(1);
      in_.fail("invalid usage of line address 0");
    }
  }

  bool address(Address& address) {
    if (in_.at_one_of("/\\")) {
      in_.accept('\\');
      const char* unterminated = "unterminated address regex";
      const Delimited source = delimited(opening_delimiter(unterminated), true, unterminated);
      regex::Options flags;
      for (in_.skip_blanks(); !posix_ && in_.at_one_of("IM"); in_.skip_blanks()) {
        (in_.take(1) == "I" ? flags.ignore_case : flags.multiline) = true;
      }
      address = {.kind = Kind::Regex, .regex = add_regex(source, flags)};
    } else if (const auto number = in_.take_number()) {
      address.number = *number;
      in_.skip_blanks();
      if (!posix_ && in_.accept('~')) address.step = step();
      address.kind = address.step == 0 ? Kind::Line : Kind::Step;
    } else if (!posix_ && in_.at_one_of("+~")) {
      address.kind = in_.take(1) == "+" ? Kind::Count : Kind::Multiple;
      address.step = step();
    } else if (in_.accept('$')) {
      address.kind = Kind::Last;
    }
    in_.skip_blanks();
    return address.kind != Kind::None;
  }

  std::uint64_t step() {
    in_.skip_blanks();
    return in_.take_number().value_or(0);
  }

  char opening_delimiter(const char* unterminated) {
    const std::string_view delimiter = in_.take_character();
    if (delimiter.empty() || delimiter == "\n") in_.fail(unterminated);
    if (delimiter.size() > 1) in_.fail("delimiter character is not a single-byte character");
    return delimiter.front();
  }

  Delimited delimited(char delimiter, bool is_regex, const char* unterminated) {
    Delimited result{std::pmr::string(memory_), in_.position(),
                     std::pmr::vector<std::size_t>(memory_)};
    while (!in_.accept(delimiter)) {
      if (in_.at_end() || in_.at_one_of("\n")) in_.fail(unterminated);
      if (is_regex && in_.at_one_of("[")) {
        const std::size_t size = regex::bracket_size(in_.rest);
        result.text += in_.take(std::min(size, in_.rest.substr(0, size).find('\n')));
        continue;
      }
      if (in_.accept('\\')) {
        if (in_.rest.starts_with(delimiter) && (is_regex || delimiter != '&')) {
          result.dropped.push_back(result.text.size());
        } else {
          result.text += '\\';
        }
      }
      result.text += in_.take(1);
    }
    return result;
  }

  Index add_regex(const Delimited& source, regex::Options flags) {
    if (source.text.empty()) {
      if (flags.ignore_case || flags.multiline)
        in_.fail("cannot specify modifiers on empty regexp");
      return none;
    }
    flags.syntax = options().extended ? regex::Syntax::SedExtended : regex::Syntax::SedBasic;
    flags.utf8 = options().encoding == text::Encoding::Utf8;
    flags.line_end = options().line_end;
    flags.gnu_operators = !posix_;
    flags.bracket_escapes = options().conformance == Conformance::Gnu;
    flags.perl_groups = options().perl_groups;
    try {
      regex_budget_.charge(script_.regexes.emplace_back(source.text, flags, memory_), source.text);
    } catch (const regex::SyntaxError& error) {
      Position position = source.start;
      position.offset += error.offset();
      for (const std::size_t offset : source.dropped) position.offset += offset < error.offset();
      throw ScriptError(error.what(), position);
    }
    return last_index(script_.regexes);
  }

  Index substitution() {
    const char* unterminated = "unterminated `s' command";
    const char delimiter = opening_delimiter(unterminated);
    const Delimited pattern = delimited(delimiter, true, unterminated);
    const Delimited replacement = delimited(delimiter, false, unterminated);
    Substitution result{Replacement(replacement.text, in_, !posix_, memory_)};
    result.regex = add_regex(pattern, substitution_flags(result));
    const std::size_t highest = result.replacement.highest_group();
    if (!posix_ && result.regex != none && highest > script_.regexes.back().group_count()) {
      in_.fail("invalid reference \\" + std::to_string(highest) + " on `s' command's RHS");
    }
    script_.substitutions.push_back(std::move(result));
    return last_index(script_.substitutions);
  }

  regex::Options substitution_flags(Substitution& result) {
    regex::Options flags;
    bool counted = false;
    while (!at_end_of_command()) {
      if (const auto number = in_.take_number()) {
        if (std::exchange(counted, true)) in_.fail("multiple number options to `s' command");
        if (*number == 0) in_.fail("number option to `s' command may not be zero");
        result.occurrence = *number;
        continue;
      }
      const char flag = in_.take(1).front();
      switch (posix_ && !is_one_of(flag, "gpw") ? '?' : flag) {
        case 'i':
        case 'I': flags.ignore_case = true; break;
        case 'm':
        case 'M': flags.multiline = true; break;
        case 'k': result.keeps_only_replacements = true; break;
        case 'w': result.output = output_file(); break;
        case 'e':
          require(options().allows_commands);
          result.executes = true;
          break;
        case 'g':
          if (std::exchange(result.global, true)) in_.fail("multiple `g' options to `s' command");
          break;
        case 'p':
          if (result.prints || result.prints_result)
            in_.fail("multiple `p' options to `s' command");
          (result.executes ? result.prints_result : result.prints) = true;
          break;
        default: in_.fail("unknown option to `s'");
      }
    }
    return flags;
  }

  Index translation() {
    const char* unterminated = "unterminated `y' command";
    const char delimiter = opening_delimiter(unterminated);
    const std::pmr::string from = unescaped(delimited(delimiter, false, unterminated).text);
    const std::pmr::string to = unescaped(delimited(delimiter, false, unterminated).text);
    const bool as_long = options().encoding == text::Encoding::Utf8
                             ? text::count_characters(from) == text::count_characters(to)
                             : from.size() == to.size();
    if (!as_long) in_.fail("strings for `y' command are different lengths");
    script_.translations.emplace_back(from, to, options().encoding, memory_);
    return last_index(script_.translations);
  }

  [[nodiscard]] std::pmr::string unescaped(std::string_view source) const {
    std::pmr::string result(memory_);
    while (!source.empty()) {
      if (source.starts_with('\\') && source.size() > 1) {
        source.remove_prefix(1);
        if (const auto byte = in_.take_escape(source)) {
          result += *byte;
          continue;
        }
      }
      result += source.front();
      source.remove_prefix(1);
    }
    return result;
  }

  Index start_text() {
    in_.skip_blanks();
    std::pmr::string& text = script_.texts.emplace_back();
    if (!in_.accept('\\')) {
      if (in_.at_end() || posix_) {
        in_.take(1);
        in_.fail("expected \\ after `a', `c' or `i'");
      }
      continue_text();
    } else if (in_.at_end()) {
      if (posix_) in_.fail("incomplete command");
      text_is_open_ = true;
    } else {
      if (!in_.accept('\n')) text += in_.take(1);
      continue_text();
    }
    return last_index(script_.texts);
  }

  // The text keeps its escapes until it is complete.
  void continue_text() {
    std::pmr::string& text = script_.texts.back();
    text_is_open_ = false;
    for (text += in_.take_until("\\\n"); in_.accept('\\'); text += in_.take_until("\\\n")) {
      text_is_open_ = in_.at_end();
      if (!text_is_open_) text.append(1, '\\').append(in_.take(1));
    }
    text += '\n';
    if (!text_is_open_) text = unescaped(text);
  }

  std::string_view label() {
    in_.skip_blanks();
    return in_.take_until(" \t\n;}#");
  }

  std::string_view file_name() {
    in_.skip_blanks();
    const std::string_view name = in_.take_until("\n");
    if (name.empty()) in_.fail("missing filename in r/R/w/W commands");
    return name == "-" ? "./-" : name;
  }

  Index output_file() {
    require(options().allows_writes);
    return intern(script_.outputs, file_name());
  }

  static Index intern(std::pmr::vector<std::pmr::string>& names, std::string_view name) {
    const auto index = static_cast<Index>(std::ranges::find(names, name) - names.begin());
    if (index == names.size()) names.emplace_back(name);
    return index;
  }

  void check_version(std::string_view version) const {
    Scanner digits(version, 0, text::Encoding::Bytes);
    std::array<std::uint64_t, 3> wanted{};
    for (std::uint64_t& number : wanted) {
      number = digits.take_number().value_or(0);
      digits.accept('.');
    }
    if (wanted > decltype(wanted){4, 9, 0}) in_.fail("expected newer version of sed");
  }

  void resolve_jumps() {
    labels_[""] = next_command();
    for (const Jump& jump : jumps_) {
      const auto found = labels_.find(jump.label);
      if (found == labels_.end()) {
        throw ScriptError("can't find label for jump to `" + std::string(jump.label) + "'",
                          jump.position, ScriptError::Kind::UnknownLabel);
      }
      script_.commands[jump.command].operand = found->second;
    }
  }

  Script script_;
  std::pmr::memory_resource* memory_;
  bool posix_;
  Scanner in_;
  bool text_is_open_ = false;
  std::pmr::vector<Index> open_blocks_;
  regex::Budget regex_budget_;
  std::pmr::vector<Jump> jumps_;
  std::pmr::map<std::string_view, Index> labels_;
};

}  // namespace

Script compile(std::span<const std::string_view> parts, const ScriptOptions& options,
               std::pmr::memory_resource* memory) {
  return Parser(options, memory).parse(parts);
}

Script compile_cut(std::span<const std::string_view> parts, const ScriptOptions& options,
                   std::pmr::memory_resource* memory) {
  Script script(options, memory);
  script.ends_every_line = true;
  Selector& selector = script.selectors.emplace_back(options.encoding, memory);
  for (std::size_t part = 0; part < parts.size(); ++part) {
    Scanner scanner(parts[part], part, options.encoding);
    selector.parse_standalone(scanner);
  }
  if (selector.empty()) throw ScriptError("no characters or fields are selected", {});
  Command& command = script.commands.emplace_back();
  command.name = 'C';
  command.operand = 0;
  return script;
}

}  // namespace hawk::sed
