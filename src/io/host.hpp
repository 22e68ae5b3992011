// A runtime's only way to the outside world.
#pragma once

#include <cstdint>
#include <memory>
#include <memory_resource>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/file_facts.hpp"
#include "io/socket_name.hpp"
#include "io/stream.hpp"

namespace hawk::io {

enum class StandardStream : std::uint8_t { Input, Output, Error };
enum class FileMode : std::uint8_t { Read, Write, Append };

// What we do with a command: read its output, write its input, or both.
enum class CommandMode : std::uint8_t { Read, Write, TwoWay };

// Entries of the form NAME=value.
using Environment = std::vector<std::string>;

struct CommandOptions {
  std::optional<Environment> environment;  // The initial one if absent.
  bool standard_descriptors_only = false;  // The command inherits descriptors 0 to 2 and no more.
  int output = -1;        // A descriptor that it inherits in place of our standard output.
  bool terminal = false;  // A two-way command gets a pseudo-terminal in place of pipes.
};

// The new contents of a file, which stays as it was until commit(). Destroying this without a
// commit discards them.
class Replacement : public Stream {
 public:
  // The file that will be replaced: its name as given, or where a followed link leads.
  [[nodiscard]] virtual std::string_view target() const = 0;

  // Atomically puts what was written in the file's place, with its mode and, where permitted, its
  // owner, and waits until that has reached the disk. The original is kept as `backup_name` unless
  // that is empty. Throws Error, also if any write has failed, and then the file is whole.
  virtual void commit(std::string_view backup_name) = 0;
};

// What replacing a symbolic link replaces: the link itself, or the file that it leads to.
enum class Symlinks : std::uint8_t { Replace, Follow };

// Failures are thrown as Error. The code EMFILE or ENFILE invites the caller to close something
// and try again. A Host outlives the streams that it opens.
class Host {
 public:
  Host() = default;
  Host(const Host&) = delete;
  Host& operator=(const Host&) = delete;
  virtual ~Host() = default;

  // A runtime asks for each at most once, when it first needs it.
  virtual std::unique_ptr<Stream> open_standard(StandardStream which) = 0;

  virtual std::unique_ptr<Stream> open_file(std::string_view name, FileMode mode) = 0;

  // Whatever the stream has to buffer comes from `memory`.
  virtual std::unique_ptr<Stream> start_command(std::string_view command, CommandMode mode,
                                                const CommandOptions& options,
                                                std::pmr::memory_resource* memory) = 0;

  // Waits for the command and returns its status, as Stream::close() does.
  virtual int run_command(std::string_view command, const CommandOptions& options) = 0;

  virtual Environment environment() = 0;

  // Every word of the process's command line, if that is known.
  virtual std::vector<std::string> command_line() { return {}; }

  // Asked when a file of the main input has ended or been skipped. A Host whose input comes in
  // several parts gives the next, which is then read as a file of its own.
  virtual std::unique_ptr<Stream> next_input_part() { return nullptr; }

  // Nothing unless the name is known to stand for a regular file. "-" is standard input.
  virtual std::optional<FileFacts> examine(std::string_view /*name*/, Look /*look*/) {
    return std::nullopt;
  }

  // As follow_path(), where there are links.
  virtual std::string follow_links(std::string_view name) { return std::string(name); }

  // The rest refuse unless they are overridden.

  // Starts editing an existing regular file in place.
  virtual std::unique_ptr<Replacement> replace_file(std::string_view name, Symlinks symlinks);

  // A two-way stream for a SocketName. A client is connected on return. A server is listening, and
  // waits for its peer at the first read or write. For UDP, each write is one datagram.
  virtual std::unique_ptr<Stream> open_socket(std::string_view name, const Timeouts& timeouts);
};

// The standard stream that a file name stands for, if any: "-", /dev/stdin, /dev/stdout,
// /dev/stderr, and /dev/fd/0 to /dev/fd/2.
[[nodiscard]] std::optional<StandardStream> standard_stream_named(std::string_view name,
                                                                  FileMode mode);

}  // namespace hawk::io
