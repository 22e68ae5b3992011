// A compiled sed script: a flat list of commands, in which blocks and labels have become jumps.
//
// It never changes once compiled, so threads may share it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "regex/regex.hpp"
#include "sed/cut.hpp"
#include "sed/replacement.hpp"
#include "sed/scanner.hpp"
#include "sed/translation.hpp"

namespace hawk::sed {

enum class Conformance : std::uint8_t {
  Gnu,
  Correct,  // POSIX wins where GNU sed contradicts it.
  Posix,    // And GNU's extensions are gone.
};

struct ScriptOptions {
  bool quiet = false;
  bool extended = false;
  bool perl_groups = false;
  bool strict = false;  // Refuses two addresses where POSIX allows one.
  Conformance conformance = Conformance::Gnu;
  text::Encoding encoding = text::Encoding::Utf8;
  char line_end = '\n';
  bool allows_commands = true;
  bool allows_reads = true;
  bool allows_writes = true;
};

// An index into one of a Script's lists.
using Index = std::uint32_t;
inline constexpr Index none = UINT32_MAX;  // As a regex: the one that was used last.

struct Address {
  enum class Kind : std::uint8_t {
    None,
    Line,      // `number`
    Step,      // `number`~`step`
    Last,      // $
    Regex,     // `regex`
    Count,     // +`step`
    Multiple,  // ~`step`
  };

  Kind kind = Kind::None;
  Index regex = none;
  std::uint64_t number = 0;
  std::uint64_t step = 0;
};

struct Command {
  static constexpr char prepend_file = '0';  // The name of 0r.

  char name = 0;  // A { has become a b past its block, with the opposite condition.
  bool negated = false;
  // The command to jump to, the text, the file, the substitution, the translation or the selector;
  // for l the width, and for q and Q the status.
  Index operand = none;
  Address first;
  Address last;
  Position position;
};

struct Substitution {
  Replacement replacement;
  Index regex = none;
  Index output = none;
  std::uint64_t occurrence = 1;
  bool global = false;
  bool prints = false;  // Before the e flag acts.
  bool executes = false;
  bool prints_result = false;  // After it.
  bool keeps_only_replacements = false;
};

struct Script {
  Script(const ScriptOptions& chosen, std::pmr::memory_resource* memory)
      : options(chosen),
        commands(memory),
        regexes(memory),
        substitutions(memory),
        translations(memory),
        selectors(memory),
        texts(memory),
        line_sources(memory),
        outputs(memory) {}

  ScriptOptions options;
  bool ends_every_line = false;
  bool reaches_out = false;  // It names a file or runs a command.
  std::pmr::vector<Command> commands;
  std::pmr::vector<regex::Pattern> regexes;
  std::pmr::vector<Substitution> substitutions;
  std::pmr::vector<Translation> translations;
  std::pmr::vector<Selector> selectors;
  std::pmr::vector<std::pmr::string> texts;         // Of a, i, c and e, and the file names of r.
  std::pmr::vector<std::pmr::string> line_sources;  // The files of R, each once.
  std::pmr::vector<std::pmr::string> outputs;       // The files of w and W, each once.
};

// Both throw ScriptError. The result does not refer to `parts`.
Script compile(std::span<const std::string_view> parts, const ScriptOptions& options,
               std::pmr::memory_resource* memory);
// A script that does what cut mode does with this selector.
Script compile_cut(std::span<const std::string_view> parts, const ScriptOptions& options,
                   std::pmr::memory_resource* memory);

}  // namespace hawk::sed
