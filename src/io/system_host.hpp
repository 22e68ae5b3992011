// The Host of a POSIX process: its descriptors, its file system and /bin/sh.
//
// It leaves signal dispositions alone. Writing to a command or a FIFO whose reader has gone is an
// Error with the code EPIPE, but an inherited descriptor raises SIGPIPE as it would in any other
// filter, so that `hawk ... | head` ends quietly.
#pragma once

#include "io/host.hpp"
#include "support/interrupt.hpp"

namespace hawk::io {

class SystemHost : public Host {
 public:
  // Every wait throws Interrupted within 10 ms of a request to `interrupt`, if there is one, and a
  // command that was being waited for is killed.
  explicit SystemHost(const Interrupt* interrupt = nullptr) : interrupt_(interrupt) {}

  std::unique_ptr<Stream> open_standard(StandardStream which) override;

  // The names of the standard streams and /dev/fd/N give the inherited descriptor, which is
  // neither truncated nor ever closed. A directory is an error.
  std::unique_ptr<Stream> open_file(std::string_view name, FileMode mode) override;

  std::unique_ptr<Stream> start_command(std::string_view command, CommandMode mode,
                                        const CommandOptions& options,
                                        std::pmr::memory_resource* memory) override;
  int run_command(std::string_view command, const CommandOptions& options) override;
  Environment environment() override;
  std::optional<FileFacts> examine(std::string_view name, Look look) override;
  std::string follow_links(std::string_view name) override { return follow_path(name); }
  std::unique_ptr<Replacement> replace_file(std::string_view name, Symlinks symlinks) override;
  std::unique_ptr<Stream> open_socket(std::string_view name, const Timeouts& timeouts) override;

 private:
  const Interrupt* interrupt_;
};

}  // namespace hawk::io
