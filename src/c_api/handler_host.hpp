// The Host of a context that the C API has opened. Each kind of stream goes through the host's
// handler, or straight to the system while that is the standard one.
#pragma once

#include <list>
#include <memory>
#include <optional>
#include <string_view>

#include "c_api/channel.hpp"
#include "os/system_host.hpp"

namespace hawk::api {

class HandlerHost : public ContextHost {
 public:
  // No stream is opened before this.
  void attach(hawk_rtx_t& rtx);
  // Handlers may use the context, so this must come before the runtime is destroyed.
  void close_channels() noexcept;
  void start_run() { host_serves_input_ = false; }

  std::unique_ptr<io::Stream> open_standard(io::StandardStream which) override;
  std::unique_ptr<io::Stream> open_file(std::string_view name, io::FileMode mode) override;
  std::unique_ptr<io::Stream> start_command(std::string_view command, io::CommandMode mode,
                                            const io::CommandOptions& options,
                                            std::pmr::memory_resource* memory) override;
  int run_command(std::string_view command, const io::CommandOptions& options) override;
  io::Environment environment() override { return system_->environment(); }
  std::vector<std::string> command_line() override { return system_->command_line(); }
  std::unique_ptr<io::Stream> next_input_part() override;
  std::optional<io::FileFacts> examine(std::string_view name, io::Look look) override;
  std::unique_ptr<io::Replacement> replace_file(std::string_view name,
                                                io::Symlinks symlinks) override;
  std::unique_ptr<io::Stream> open_socket(std::string_view name,
                                          const io::Timeouts& timeouts) override;

  hawk_rio_cbs_t handlers{Channel::standard_handler, Channel::standard_handler,
                          Channel::standard_handler};

 private:
  [[nodiscard]] bool is_console_file(std::string_view name, io::FileMode mode) const;
  std::unique_ptr<io::Stream> open_console_input(std::string_view name);
  std::unique_ptr<io::Stream> open(hawk_rio_impl_t handler, Channel::Request request);

  std::optional<os::SystemHost> system_{std::in_place};
  std::list<Channel*> channels_;
  std::weak_ptr<Channel> console_input_;
  bool host_serves_input_ = false;
};

}  // namespace hawk::api
