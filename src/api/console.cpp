#include "api/console.hpp"

#include <algorithm>

#include "vm/runtime.hpp"

namespace hawk::api {
namespace {

// The process's stream is opened only if it comes to be used.
class StandardStream : public io::Stream {
 public:
  StandardStream(Console& console, io::StandardStream which) : console_(console), which_(which) {}

 protected:
  io::Stream& system() {
    if (system_ == nullptr) system_ = console_.SystemHost::open_standard(which_);
    return *system_;
  }
  [[nodiscard]] int opened_descriptor() const { return system_ ? system_->descriptor() : -1; }

  Console& console_;
  io::StandardStream which_;

 private:
  std::unique_ptr<io::Stream> system_;
};

class Input final : public StandardStream {
 public:
  using StandardStream::StandardStream;

  std::size_t read(std::span<char> into) override {
    for (std::string_view& unread : console_.pushed.unread) {
      if (unread.empty()) continue;
      const std::size_t count = unread.copy(into.data(), into.size());
      unread.remove_prefix(count);
      return count;
    }
    if (console_.pushed.ended) return 0;
    if (console_.pushed.active) throw io::InputPending();
    const std::size_t count = is_system() ? system().read(into) : (*console_.input)(into);
    console_.input_used_up = count == 0;
    if (count > into.size()) throw ops::Fault("the host's reader gave more than it was asked for");
    return count;
  }

  // A reader may wait for an answer to what was printed. Pushing delivers the output anyway.
  bool would_block() override {
    return is_system() ? system().would_block() : !console_.pushed.active;
  }
  bool is_terminal() override { return is_system() && system().is_terminal(); }
  io::RandomAccess* random_access() override {
    const bool has_backlog =
        !console_.pushed.unread[0].empty() || !console_.pushed.unread[1].empty();
    return is_system() && !has_backlog && !console_.pushed.ended ? system().random_access()
                                                                 : nullptr;
  }
  void expect_bulk() override {
    if (is_system()) system().expect_bulk();
  }
  bool is_regular_file() override { return is_system() && system().is_regular_file(); }
  [[nodiscard]] int descriptor() const override { return opened_descriptor(); }
  void set_timeouts(const io::Timeouts& timeouts) override {
    if (is_system()) system().set_timeouts(timeouts);
  }

 private:
  [[nodiscard]] bool is_system() const { return !console_.pushed.active && !*console_.input; }
};

class Output final : public StandardStream {
 public:
  using StandardStream::StandardStream;

  void write(std::string_view bytes) override {
    if (console_.meter && is_terminal()) console_.meter->make_way(bytes);
    const std::size_t limit = console_.output_limit;
    if (limit == 0) return deliver(bytes);
    const std::string_view allowed = bytes.substr(0, limit - console_.written);
    console_.written += allowed.size();
    if (!allowed.empty()) deliver(allowed);
    if (allowed.size() == bytes.size()) return;
    throw ops::Fault(ErrorCode::OutputLimit,
                     "the output limit of " + std::to_string(limit) + " bytes is reached");
  }

  void confirm_writes() override {
    if (!writer()) system().confirm_writes();
  }

  bool is_terminal() override { return !writer() && system().is_terminal(); }

 private:
  void deliver(std::string_view bytes) { writer() ? writer()(bytes) : system().write(bytes); }

  [[nodiscard]] const Writer& writer() const {
    return which_ == io::StandardStream::Output ? *console_.output : *console_.errors;
  }
};

}  // namespace

std::unique_ptr<io::Stream> Console::open_standard(io::StandardStream which) {
  if (which != io::StandardStream::Input) return std::make_unique<Output>(*this, which);
  input_opened = true;
  input_used_up = false;
  auto stream = std::make_unique<Input>(*this, which);
  return meter ? meter->watch("-", std::move(stream)) : std::move(stream);
}

std::unique_ptr<io::Stream> Console::open_file(std::string_view name, io::FileMode mode) {
  std::unique_ptr<io::Stream> file = SystemHost::open_file(name, mode);
  return meter && mode == io::FileMode::Read ? meter->watch(name, std::move(file))
                                             : std::move(file);
}

std::optional<io::FileFacts> Console::examine(std::string_view name, io::Look look) {
  const bool replaced = io::standard_stream_named(name, io::FileMode::Read)
                            ? *input || pushed.active
                            : *output && io::standard_stream_named(name, io::FileMode::Write);
  return replaced ? std::nullopt : SystemHost::examine(name, look);
}

}  // namespace hawk::api
