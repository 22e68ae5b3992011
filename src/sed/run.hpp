// Runs a Script. It reaches the outside only through the Host.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <memory_resource>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "compression/options.hpp"
#include "io/codepage.hpp"
#include "io/host.hpp"
#include "sed/script.hpp"
#include "support/interrupt.hpp"

namespace hawk::sed {

// The number of the latest input line, for a host to read and set, during a run and after it.
struct LineCounter {
  std::uint64_t& number() { return running != nullptr ? *running : last; }

  std::uint64_t* running = nullptr;
  std::uint64_t last = 0;
};

struct RunOptions {
  std::span<const std::string> files = {};  // Standard input if there are none, and for "-".
  std::string_view output_file = {};        // Standard output if empty.
  // In place of the Host's standard streams. They are not closed.
  io::Stream* standard_input = nullptr;
  io::Stream* standard_output = nullptr;
  // If given, this opens each of `files`, by its index.
  std::function<std::unique_ptr<io::Stream>(std::size_t)> open_input = {};

  bool separate = false;
  bool in_place = false;
  std::string_view backup = {};  // A suffix, or a name in which each * stands for the file's.
  bool follow_symlinks = false;
  bool unbuffered = false;
  std::size_t line_length = 70;  // Where l folds; 0 for nowhere.
  std::optional<io::Codepage> input_encoding = {};
  std::optional<io::Codepage> output_encoding = {};
  std::optional<compression::Options> decompression = {};

  // An input file that cannot be opened is reported on standard error under this name, and the run
  // goes on. Without a name it is an io::InputError.
  std::string_view command_name = {};

  std::pmr::memory_resource* memory = std::pmr::new_delete_resource();
  std::size_t memory_limit = SIZE_MAX;  // That of `memory`, which caches leave room in.
  const Interrupt* interrupt = nullptr;
  LineCounter* line_counter = nullptr;
};

struct Outcome {
  int status = 0;  // 2 if an input file could not be opened, or else that of q or Q.
  // Bytes that were read from standard input past the line on which the script quit.
  std::size_t unused_input = 0;
};

// A command could not be carried out.
class RunError : public ScriptError {
 public:
  using ScriptError::ScriptError;
};

// Throws RunError, ScriptError for an empty regex with none before it, io::Error, Interrupted, and
// what the memory resource throws. Output so far is then flushed, except that a file being edited
// in place stays as it was.
Outcome run(const Script& script, io::Host& host, const RunOptions& options);

}  // namespace hawk::sed
