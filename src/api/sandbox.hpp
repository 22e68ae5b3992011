// A Host that refuses what the options deny, and passes the rest on.
//
// A refusal is a Fault and not an io::Error, so that it ends the script instead of becoming a -1
// from getline. The files that the host itself names as input or output are always allowed.
#pragma once

#include "hawk/options.hpp"
#include "io/host.hpp"

namespace hawk::api {

constexpr bool denies(Deny denied, Deny way) { return (denied & way) != Deny::Nothing; }

class Sandbox final : public io::Host {
 public:
  // Both must outlive it.
  Sandbox(io::Host& inner, const RuntimeOptions& options) : inner_(inner), options_(options) {}

  std::unique_ptr<io::Stream> open_standard(io::StandardStream which) override;
  std::unique_ptr<io::Stream> open_file(std::string_view name, io::FileMode mode) override;
  std::unique_ptr<io::Stream> start_command(std::string_view command, io::CommandMode mode,
                                            const io::CommandOptions& options,
                                            std::pmr::memory_resource* memory) override;
  int run_command(std::string_view command, const io::CommandOptions& options) override;
  io::Environment environment() override;
  std::vector<std::string> command_line() override;
  // Scripts never see the answers, which only serve to protect files.
  std::optional<io::FileFacts> examine(std::string_view name, io::Look look) override {
    return inner_.examine(name, look);
  }
  std::string follow_links(std::string_view name) override { return inner_.follow_links(name); }
  std::unique_ptr<io::Replacement> replace_file(std::string_view name,
                                                io::Symlinks symlinks) override;
  std::unique_ptr<io::Stream> open_socket(std::string_view name,
                                          const io::Timeouts& timeouts) override;

 private:
  void check(Deny way, std::string_view action, std::string_view subject) const;
  io::CommandOptions checked(std::string_view command, io::CommandOptions options);

  io::Host& inner_;
  const RuntimeOptions& options_;
};

}  // namespace hawk::api
