// The stream editor: compile a sed script once, then run it in any number of SedRuntimes.
//
//   const hawk::SedScript script("s/(\\w+) (\\w+)/\\2 \\1/", {.extended = true});
//   std::string swapped = script.run("hello world\n");
//
// Failures are thrown as Error, with a place in the script where there is one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "hawk/hawk.hpp"

namespace hawk {

namespace detail {
struct SedProgram;
class SedState;
}  // namespace detail

enum class SedDialect : std::uint8_t {
  Gnu,
  PosixlyCorrect,  // POSIX wins where GNU sed contradicts it
  Posix,           // and there are no extensions
  Cut,             // the script is a selector of `hawk --cut`
};

// The flags of the command. Set the members by name: later releases add theirs at the end.
struct SedOptions {
  SedDialect dialect = SedDialect::Gnu;
  bool utf8 = true;          // text is UTF-8 characters rather than bytes
  bool quiet = false;        // -n
  bool extended = false;     // -E
  bool perl_groups = false;  // -R
  bool strict = false;       // -a
  bool null_data = false;    // -z
  bool separate = false;     // -s
  bool unbuffered = false;   // -u
  bool in_place = false;     // -i
  std::string backup = {};   // its suffix
  bool follow_symlinks = false;
  std::size_t line_length = 70;  // -l
  // An input file that cannot be opened gives a message and the status 2 instead of an Error.
  bool skip_unreadable = false;
  Deny deny = Deny::Nothing;  // refuses a script that has e, r or w commands, before any run
  // Names of code pages, such as "cp949". Empty means that nothing is converted.
  std::string script_encoding = {};  // for a script that is read from a file
  std::string input_encoding = {};
  std::string output_encoding = {};
};

// It never changes, so any threads may share it. Copies are cheap.
class HAWK_API SedScript {
 public:
  explicit SedScript(std::string_view text, const SedOptions& options = {})
      : SedScript(text, options, sizeof options) {}
  // The parts follow one another as those of -e and -f do.
  explicit SedScript(std::span<const Source> parts, const SedOptions& options = {})
      : SedScript(parts, options, sizeof options) {}

  // Runs it over `input` in a SedRuntime of its own, and returns the output.
  [[nodiscard]] std::string run(std::string_view input) const;

 private:
  friend class SedRuntime;
  SedScript(std::string_view text, const SedOptions& options, std::size_t options_size);
  SedScript(std::span<const Source> parts, const SedOptions& options, std::size_t options_size);

  std::shared_ptr<const detail::SedProgram> program_;
};

// A script with its streams, sandbox and limits. One thread at a time may use it.
//
// In the RuntimeOptions, `arguments` are the input files, and `output_files` may name one file for
// the output. An exception from the host's own code passes through as it is.
class HAWK_API SedRuntime {
 public:
  explicit SedRuntime(const SedScript& script, const RuntimeOptions& options = {})
      : SedRuntime(script, options, sizeof options) {}
  // One that was moved from can only be assigned to or destroyed.
  SedRuntime(SedRuntime&& other) noexcept;
  SedRuntime& operator=(SedRuntime&& other) noexcept;
  ~SedRuntime();

  // Each run starts afresh, also after a failure.
  int run();                                // returns the exit status
  std::string run(std::string_view input);  // in place of standard input; returns the output

  [[nodiscard]] int exit_status() const noexcept;  // of the latest run

  // Ends the current run, or else the next one, with ErrorCode::Halted. This member alone is safe
  // from any thread and from a signal handler.
  void halt() noexcept;

 private:
  SedRuntime(const SedScript& script, const RuntimeOptions& options, std::size_t options_size);

  std::unique_ptr<detail::SedState> state_;
};

}  // namespace hawk
