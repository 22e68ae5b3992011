// The Host of a POSIX process: its descriptors, its file system and /bin/sh.
//
// It leaves signal dispositions alone. Writing to a command or a FIFO whose reader has gone is an
// Error with the code EPIPE, but an inherited descriptor raises SIGPIPE as it would in any other
// filter, so that `hawk ... | head` ends quietly.
#pragma once

#include "io/host.hpp"
#include "os/examine.hpp"
#include "support/interrupt.hpp"

namespace hawk::os {

class SystemHost : public io::Host {
 public:
  // Every wait throws Interrupted within 10 ms of a request to `interrupt`, if there is one, and a
  // command that was being waited for is killed.
  explicit SystemHost(const Interrupt* interrupt = nullptr) : interrupt_(interrupt) {}

  std::unique_ptr<io::Stream> open_standard(io::StandardStream which) override;

  // The names of the standard streams and /dev/fd/N give the inherited descriptor, which is
  // neither truncated nor ever closed. A directory is an error.
  std::unique_ptr<io::Stream> open_file(std::string_view name, io::FileMode mode) override;

  std::unique_ptr<io::Stream> start_command(std::string_view command, io::CommandMode mode,
                                            const io::CommandOptions& options,
                                            std::pmr::memory_resource* memory) override;
  int run_command(std::string_view command, const io::CommandOptions& options) override;
  io::Environment environment() override;
  std::vector<std::string> command_line() override;
  std::optional<io::FileFacts> examine(std::string_view name, io::Look look) override;
  std::string follow_links(std::string_view name) override { return follow_path(name); }
  std::unique_ptr<io::Replacement> replace_file(std::string_view name,
                                                io::Symlinks symlinks) override;
  std::unique_ptr<io::Stream> open_socket(std::string_view name,
                                          const io::Timeouts& timeouts) override;

 private:
  const Interrupt* interrupt_;
};

}  // namespace hawk::os
