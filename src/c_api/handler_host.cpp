#include "c_api/handler_host.hpp"

#include <algorithm>
#include <cerrno>
#include <span>
#include <string>
#include <utility>

namespace hawk::api {
namespace {

class EmptyStream final : public io::Stream {
 public:
  std::size_t read(std::span<char> /*into*/) override { return 0; }
};

// The input that the console's handler is at now. It ends when the handler moves on.
class ConsoleInput final : public io::Stream {
 public:
  explicit ConsoleInput(std::shared_ptr<Channel> channel)
      : channel_(std::move(channel)), number_(channel_->input_number()) {}

  std::size_t read(std::span<char> into) override {
    return number_ == channel_->input_number() ? channel_->read(into) : 0;
  }
  bool would_block() override { return channel_->would_block(); }
  bool is_terminal() override { return channel_->is_terminal(); }
  int close() override { return channel_->close(); }

 private:
  std::shared_ptr<Channel> channel_;
  std::size_t number_;
};

}  // namespace

void HandlerHost::attach(hawk_rtx_t& rtx) {
  context_ = &rtx;
  system_.emplace(&rtx.runtime.interrupt());
}

void HandlerHost::close_channels() noexcept {
  for (Channel* channel : channels_) channel->close_finally();
}

std::unique_ptr<io::Stream> HandlerHost::open_standard(io::StandardStream which) {
  if (which == io::StandardStream::Error) return open_file("/dev/stderr", io::FileMode::Write);
  if (handlers.console == Channel::standard_handler) return system_->open_standard(which);
  if (which == io::StandardStream::Input) return open_console_input("-");
  return open(handlers.console, {Channel::Kind::Console, HAWK_RIO_CONSOLE_WRITE, "-"});
}

std::unique_ptr<io::Stream> HandlerHost::open_file(std::string_view name, io::FileMode mode) {
  const bool console = is_console_file(name, mode);
  const hawk_rio_impl_t handler = console ? handlers.console : handlers.file;
  if (handler == Channel::standard_handler) return system_->open_file(name, mode);
  if (console && mode == io::FileMode::Read) return open_console_input(name);
  const hawk_rio_mode_t how = mode == io::FileMode::Read    ? HAWK_RIO_FILE_READ
                              : mode == io::FileMode::Write ? HAWK_RIO_FILE_WRITE
                                                            : HAWK_RIO_FILE_APPEND;
  return open(handler,
              {console ? Channel::Kind::Console : Channel::Kind::File, how, std::string(name)});
}

std::unique_ptr<io::Stream> HandlerHost::start_command(std::string_view command,
                                                       io::CommandMode mode,
                                                       const io::CommandOptions& options,
                                                       std::pmr::memory_resource* memory) {
  if (handlers.pipe == Channel::standard_handler) {
    return system_->start_command(command, mode, options, memory);
  }
  const hawk_rio_mode_t how = mode == io::CommandMode::Read    ? HAWK_RIO_PIPE_READ
                              : mode == io::CommandMode::Write ? HAWK_RIO_PIPE_WRITE
                                                               : HAWK_RIO_PIPE_RW;
  return open(handlers.pipe, {Channel::Kind::Pipe, how, std::string(command), options});
}

int HandlerHost::run_command(std::string_view command, const io::CommandOptions& options) {
  if (handlers.pipe == nullptr) throw io::Error("the host allows no commands", EPERM);
  return system_->run_command(command, options);
}

std::optional<io::FileFacts> HandlerHost::examine(std::string_view name, io::Look look) {
  const bool standard = io::standard_stream_named(name, io::FileMode::Write).has_value();
  if ((standard ? handlers.console : handlers.file) != Channel::standard_handler)
    return std::nullopt;
  return system_->examine(name, look);
}

std::unique_ptr<io::Replacement> HandlerHost::replace_file(std::string_view name,
                                                           io::Symlinks symlinks) {
  return handlers.file == Channel::standard_handler ? system_->replace_file(name, symlinks)
                                                    : Host::replace_file(name, symlinks);
}

std::unique_ptr<io::Stream> HandlerHost::open_socket(std::string_view name,
                                                     const io::Timeouts& timeouts) {
  if (handlers.pipe == Channel::standard_handler) return system_->open_socket(name, timeouts);
  return open(handlers.pipe,
              {Channel::Kind::Pipe, HAWK_RIO_PIPE_RW, std::string(name), {}, timeouts});
}

// The files that the host named when it opened the context belong to the console's handler.
bool HandlerHost::is_console_file(std::string_view name, io::FileMode mode) const {
  const vm::RuntimeOptions& options = context_->runtime.options();
  const auto names = mode == io::FileMode::Read ? std::span(options.arguments).subspan(1)
                                                : std::span(options.output_files);
  return std::ranges::find(names, name) != names.end();
}

// A handler with input of its own delivers it once, however many operands there are. It is opened
// by the first read, after the engine has set FILENAME, so that it can set its own.
std::unique_ptr<io::Stream> HandlerHost::open_console_input(std::string_view name) {
  if (host_serves_input_) return std::make_unique<EmptyStream>();
  auto channel = std::make_shared<Channel>(
      *context_, *system_, handlers.console,
      Channel::Request{Channel::Kind::Console, HAWK_RIO_CONSOLE_READ, std::string(name)},
      channels_);
  channel->report_to(host_serves_input_);
  console_input_ = channel;
  return std::make_unique<ConsoleInput>(std::move(channel));
}

std::unique_ptr<io::Stream> HandlerHost::next_input_part() {
  std::shared_ptr<Channel> channel = console_input_.lock();
  if (channel == nullptr || !channel->move_on()) return nullptr;
  return std::make_unique<ConsoleInput>(std::move(channel));
}

std::unique_ptr<io::Stream> HandlerHost::open(hawk_rio_impl_t handler, Channel::Request request) {
  auto channel =
      std::make_unique<Channel>(*context_, *system_, handler, std::move(request), channels_);
  channel->open();
  return channel;
}

}  // namespace hawk::api
