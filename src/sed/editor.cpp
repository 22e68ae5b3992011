// The cycle: read a line, carry out the commands whose addresses select it, and print it.
#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sed/input.hpp"
#include "sed/output.hpp"
#include "sed/run.hpp"
#include "sed/space.hpp"

namespace hawk::sed {
namespace {

using Kind = Address::Kind;

constexpr int unreadable_input_status = 2;
constexpr std::size_t read_size = std::size_t{16} << 10;

class Editor {
 public:
  Editor(const Script& script, io::Host& host, const RunOptions& options)
      : script_(script),
        host_(host),
        options_(options),
        line_end_(script.options.line_end),
        quiet_(script.options.quiet),
        pattern_(options.memory),
        hold_(options.memory),
        built_(options.memory),
        outputs_(script, host, options),
        input_(line_end_, host, outputs_, options),
        ranges_(script.commands.size(), options.memory),
        matchers_(script.regexes.size(), options.memory),
        line_sources_(options.memory),
        appendices_(options.memory),
        appended_lines_(options.memory),
        fields_(options.memory) {
    start_afresh();
    if (options.line_counter != nullptr) options.line_counter->running = &line_number_;
  }
  ~Editor() {
    if (options_.line_counter != nullptr) *options_.line_counter = {nullptr, line_number_};
  }

  Outcome run() {
    try {
      while (read_line<false>() && cycle()) poll();
      if (options_.in_place && input_.has_lines_in_file(pattern_)) outputs_.warn_of_unread_lines();
      outputs_.close();
    } catch (const regex::TooComplex& error) {
      flush_after_failure();
      throw RunError(error.what(), command_->position);
    } catch (const std::exception&) {
      flush_after_failure();
      throw;
    }
    return {input_.skipped_a_file() ? unreadable_input_status : status_,
            input_.unused_standard_input()};
  }

 private:
  struct Range {
    enum class State : std::uint8_t { Waiting, Open, Closed };
    State state = State::Waiting;
    std::uint64_t last_line = 0;  // For +N and ~N.
  };

  // What a, r or R has queued.
  struct Appendix {
    const Command* command;
    std::size_t size;  // For R, how much of appended_lines_ is its own.
  };

  void poll() const {
    if (options_.interrupt != nullptr) options_.interrupt->poll();
  }

  void flush_after_failure() {
    try {
      outputs_.flush();
    } catch (const io::Error&) {
      return;  // The first failure is the one to report.
    }
  }

  // Before the first file, and each that is separate.
  void start_afresh() {
    line_number_ = 0;
    hold_.assign({});
    for (std::size_t i = 0; i < ranges_.size(); ++i) {
      const Address& first = script_.commands[i].first;
      const bool from_zero = first.kind == Kind::Line && first.number == 0;
      ranges_[i].state = from_zero ? Range::State::Open : Range::State::Waiting;
    }
    line_sources_.clear();
    line_sources_.resize(script_.line_sources.size());
  }

  template <bool Appends>
  [[gnu::always_inline]] bool read_line() {
    if (!appendices_.empty()) [[unlikely]] {
      write_appendices();
    }
    replaced_ = false;
    Line line;
    if (!input_.next_in_file(line) && !read_from_later_file(line)) return false;
    Appends ? pattern_.append(line_end_, line.text) : pattern_.borrow(line.text);
    pattern_.terminated = line.terminated || script_.ends_every_line;
    ++line_number_;
    return true;
  }

  [[gnu::noinline]] bool read_from_later_file(Line& line) {
    while (input_.next_file()) {
      if (input_.is_separate()) start_afresh();
      if (input_.next_in_file(line)) return true;
    }
    return false;
  }

  [[gnu::always_inline]] void print(Output& output) {
    output.write_line(pattern_.text(), pattern_.terminated);
  }
  [[gnu::always_inline]] void print_unless_quiet() {
    if (!quiet_) print(outputs_.main());
  }
  void print_first_line(Output& output) {
    const std::size_t end = pattern_.text().find(line_end_);
    output.write_line(pattern_.text().substr(0, end),
                      end != std::string_view::npos || pattern_.terminated);
  }
  void print_text(const Command& command) {
    const std::string_view text = script_.texts[command.operand];
    if (!text.empty()) outputs_.main().write_line(text.substr(0, text.size() - 1));
  }

  // Returns false if the script has quit.
  [[gnu::always_inline]] bool cycle() {
    const Command* const first = script_.commands.data();
    const Command* const end = first + script_.commands.size();
    for (const Command* next = first; next != end;) {
      const Command& command = *next++;
      command_ = &command;
      if (selects(command) == command.negated) continue;
      switch (command.name) {
        case 's': substitute(script_.substitutions[command.operand]); break;
        case 'p': print(outputs_.main()); break;
        case 't':
        case 'T':
          if (std::exchange(replaced_, false) != (command.name == 't')) break;
          [[fallthrough]];
        case 'b':
          poll();
          next = first + command.operand;
          break;
        case 'c':
          if (range_of(command).state != Range::State::Open) print_text(command);
          return true;
        case 'd': return true;
        case 'D': {
          const std::size_t newline = pattern_.text().find(line_end_);
          if (newline == std::string_view::npos) return true;
          pattern_.drop_front(newline + 1);
          poll();
          next = first;
          break;
        }
        case 'n':
          print_unless_quiet();
          if (input_.at_last_line(pattern_) || !read_line<false>()) return true;
          break;
        case 'N':
          if (input_.at_last_line(pattern_)) {
            if (script_.options.conformance == Conformance::Gnu) print_unless_quiet();
            return true;
          }
          pattern_.keep();
          read_line<true>();
          break;
        case 'q':
          print_unless_quiet();
          write_appendices();
          [[fallthrough]];
        case 'Q':
          status_ = command.operand == none ? 0 : static_cast<int>(command.operand);
          return false;
        case 'C':
          built_.clear();
          if (!script_.selectors[command.operand].apply(pattern_.text(), fields_, built_))
            return true;
          pattern_.take(built_);
          break;
        default: carry_out(command);
      }
    }
    print_unless_quiet();
    return true;
  }

  // The commands after which the script goes on with the next.
  void carry_out(const Command& command) {
    Output& main = outputs_.main();
    switch (command.name) {
      case 'g': return copy(hold_, pattern_);
      case 'h': return copy(pattern_, hold_);
      case 'G': return append(hold_, pattern_);
      case 'H': return append(pattern_, hold_);
      case 'x': return pattern_.exchange(hold_);
      case 'z': return pattern_.assign({});
      case 'y':
        built_.clear();
        script_.translations[command.operand].apply(pattern_.text(), built_);
        return pattern_.take(built_);
      case 'P': return print_first_line(main);
      case 'w': return print(outputs_.file(command.operand));
      case 'W': return print_first_line(outputs_.file(command.operand));
      case 'i': return print_text(command);
      case '=': return main.write_line(std::to_string(line_number_));
      case 'F': return main.write_line(input_.file_name());
      case 'l':
        return main.write_escaped(pattern_.text(),
                                  command.operand == none ? options_.line_length : command.operand);
      case 'a':
      case 'r': return appendices_.push_back({&command, 0});
      case 'R': return queue_line(command);
      case Command::prepend_file: return write_file(script_.texts[command.operand]);
      case 'e':
        if (command.operand == none) {
          pattern_.terminated = true;
          return execute_pattern();
        }
        main.end_line();
        return execute(script_.texts[command.operand],
                       [&](std::string_view bytes) { main.write(bytes); });
    }
  }

  static void copy(const Space& from, Space& to) {
    to.assign(from.text());
    to.terminated = from.terminated;
  }
  void append(const Space& from, Space& to) const {
    to.append(line_end_, from.text());
    to.terminated = from.terminated;
  }

  Range& range_of(const Command& command) { return ranges_[&command - script_.commands.data()]; }

  [[gnu::always_inline]] bool selects(const Command& command) {
    if (command.first.kind == Kind::None) return true;
    return command.last.kind == Kind::None ? holds(command.first) : is_in_range(command);
  }

  [[gnu::always_inline]] bool holds(const Address& address) {
    if (address.kind == Kind::Regex) return matcher(address.regex).test(pattern_.text());
    if (address.kind == Kind::Line) return line_number_ == address.number;
    if (address.kind == Kind::Last) return input_.at_last_line(pattern_);
    return line_number_ >= address.number && (line_number_ - address.number) % address.step == 0;
  }

  // n, N and jumps can make a command miss the line on which its range begins or ends.
  bool is_in_range(const Command& command) {
    using enum Range::State;
    Range& range = range_of(command);
    const Address& first = command.first;
    const Address& last = command.last;
    bool just_begun = false;
    if (range.state != Open) {
      const bool begins = first.kind == Kind::Line
                              ? range.state == Waiting && line_number_ >= first.number
                              : holds(first);
      if (!begins) return false;
      range.state = Open;
      if (last.kind == Kind::Regex) return true;
      just_begun = first.kind != Kind::Line || line_number_ == first.number;
      range.last_line = line_number_ + last.step;
      if (last.kind == Kind::Multiple && last.step != 0)
        range.last_line -= line_number_ % last.step;
    }
    if (last.kind == Kind::Line) {
      if (line_number_ >= last.number) range.state = Closed;
      return line_number_ <= last.number || just_begun;
    }
    const bool is_relative = last.kind == Kind::Count || last.kind == Kind::Multiple;
    if (is_relative ? line_number_ >= range.last_line : holds(last)) range.state = Closed;
    return true;
  }

  [[gnu::always_inline]] regex::Matcher& matcher(Index regex) {
    if (regex != none) last_regex_ = regex;
    if (last_regex_ == none || !matchers_[last_regex_]) [[unlikely]] {
      make_matcher();
    }
    return *matchers_[last_regex_];
  }

  [[gnu::noinline]] void make_matcher() {
    if (last_regex_ == none)
      throw ScriptError("no previous regular expression", command_->position);
    matchers_[last_regex_].emplace(
        script_.regexes[last_regex_], options_.memory, options_.interrupt,
        regex::Matcher::cache_bytes_within(options_.memory_limit, matchers_.size()));
  }

  void substitute(const Substitution& how) {
    if (!replace_matches(how)) {
      if (how.keeps_only_replacements) pattern_.assign({});
      return;
    }
    replaced_ = true;
    if (how.prints) print(outputs_.main());
    if (how.executes) execute_pattern();
    if (how.prints_result) print(outputs_.main());
    if (how.output != none) print(outputs_.file(how.output));
  }

  bool replace_matches(const Substitution& how) {
    regex::Matcher& regex = matcher(how.regex);
    const std::string_view text = pattern_.text();
    const std::span groups(groups_.data(), how.replacement.highest_group() + 1);
    std::size_t copied = 0;
    const auto copy_up_to = [&](std::size_t end) {
      if (!how.keeps_only_replacements) built_.append_padded({text.data() + copied, end - copied});
    };
    const auto replace = [&](regex::Span match) {
      copy_up_to(match.begin);
      copied = match.end;
      groups.front() = match;
      if (groups.size() > 1) regex.captures(text, match, groups);
      how.replacement.expand(text, groups, built_);
    };

    built_.clear();
    if (!how.global && how.occurrence == 1) {
      if (!regex.find(text, 0, matches_.front())) return false;
      replace(matches_.front());
    } else {
      std::uint64_t seen = 0;
      for (regex::Cursor cursor; !cursor.done && (how.global || seen < how.occurrence);) {
        const std::size_t wanted = how.global ? matches_.size() : how.occurrence - seen;
        const std::span room(matches_.data(), std::min(wanted, matches_.size()));
        for (const regex::Span match : room.first(regex.find_all(text, cursor, room))) {
          if (++seen >= how.occurrence) replace(match);
        }
      }
      if (seen < how.occurrence) return false;
    }
    copy_up_to(text.size());
    pattern_.take(built_);
    return true;
  }

  template <class Source, class Use>
  void drain(Source& source, Use use) {
    built_.clear();
    const std::span room(built_.room(read_size), read_size);
    while (const std::size_t count = source.read(room)) {
      use({room.data(), count});
      poll();
    }
  }

  template <class Use>
  void execute(std::string_view command, Use use) {
    outputs_.flush();
    const auto stream = host_.start_command(command, io::CommandMode::Read, {}, options_.memory);
    drain(*stream, use);
    stream->close();
  }

  void execute_pattern() {
    Buffer result(options_.memory);
    execute(pattern_.text(), [&](std::string_view bytes) { result.append(bytes); });
    if (result.view().ends_with(line_end_)) result.truncate(result.size() - 1);
    pattern_.take(result);
  }

  // For r and R, a file that is missing or forbidden is an empty one.
  std::unique_ptr<InputFile> open_if_possible(std::string_view name) {
    try {
      return std::make_unique<InputFile>(name, line_end_, host_, outputs_, options_);
    } catch (const io::InputError& error) {
      if (is_fatal(error) || is_trouble(error)) throw;
      return nullptr;
    }
  }

  void write_file(std::string_view name) {
    if (const auto file = open_if_possible(name)) {
      drain(*file, [&](std::string_view bytes) { outputs_.main().write(bytes); });
    }
  }

  void queue_line(const Command& command) {
    auto& source = line_sources_[command.operand];
    if (!source) source = open_if_possible(script_.line_sources[command.operand]);
    Line line;
    if (!*source || !(*source)->next(line)) return;
    appended_lines_.append(line.text);
    if (line.terminated) appended_lines_.push(line_end_);
    appendices_.push_back({&command, line.text.size() + (line.terminated ? 1 : 0)});
  }

  [[gnu::noinline]] void write_appendices() {
    Output& main = outputs_.main();
    main.end_line();
    std::string_view lines = appended_lines_.view();
    for (const auto [command, size] : appendices_) {
      if (command->name == 'r') {
        write_file(script_.texts[command->operand]);
      } else {
        main.write(command->name == 'a' ? script_.texts[command->operand] : lines.substr(0, size));
        lines.remove_prefix(size);
      }
    }
    appendices_.clear();
    appended_lines_.clear();
  }

  const Script& script_;
  io::Host& host_;
  const RunOptions& options_;
  char line_end_;
  bool quiet_;
  bool replaced_ = false;  // What t and T test.
  int status_ = 0;
  Index last_regex_ = none;
  std::uint64_t line_number_ = 0;
  const Command* command_ = nullptr;  // The one to blame.
  Space pattern_;
  Space hold_;
  Buffer built_;
  Outputs outputs_;
  Input input_;
  std::pmr::vector<Range> ranges_;  // By command.
  std::pmr::vector<std::optional<regex::Matcher>> matchers_;
  // Absent until its first use, and null if it cannot be opened.
  std::pmr::vector<std::optional<std::unique_ptr<InputFile>>> line_sources_;
  std::pmr::vector<Appendix> appendices_;
  Buffer appended_lines_;
  std::pmr::vector<std::string_view> fields_;
  std::array<regex::Span, Replacement::max_group + 1> groups_{};
  std::array<regex::Span, 128> matches_{};
};

}  // namespace

Outcome run(const Script& script, io::Host& host, const RunOptions& options) {
  return Editor(script, host, options).run();
}

}  // namespace hawk::sed
