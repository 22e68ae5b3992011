// Files and inherited descriptors as streams. Commands are in process.cpp.
//
// Files are read, not mapped: a mapped file that shrinks would kill the application.
#include "os/system_host.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <cstdio>
#include <utility>

#include "os/calls.hpp"
#include "os/descriptor.hpp"
#include "os/examine.hpp"
#include "os/process.hpp"
#include "os/replacement.hpp"
#include "os/socket.hpp"
#include "text/quoted.hpp"

namespace hawk::os {
namespace {

enum class Origin : std::uint8_t { Opened, Inherited };

class FileStream final : public io::Stream, io::RandomAccess {
 public:
  FileStream(Descriptor descriptor, Origin origin, Transfer transfer)
      : descriptor_(std::move(descriptor)), transfer_(std::move(transfer)), origin_(origin) {
    struct stat status{};
    if (::fstat(descriptor_.number(), &status) == 0) type_ = status.st_mode & S_IFMT;
    if (type_ != S_IFIFO && type_ != S_IFSOCK && !is_terminal()) transfer_.calls_may_wait = false;
  }

  std::size_t read(std::span<char> into) override { return transfer_.read_some(descriptor_, into); }

  void write(std::string_view bytes) override {
    std::optional<SigpipeGuard> guard;
    if (origin_ == Origin::Opened && type_ == S_IFIFO) guard.emplace();
    unconfirmed_ = type_ == S_IFREG;
    transfer_.write_all(descriptor_, bytes);
  }

  void confirm_writes() override {
    if (!std::exchange(unconfirmed_, false)) return;
    if (const int code = descriptor_.delayed_error(); code != 0) {
      throw io::Error(io::describe_failure("write to", transfer_.subject, code), code);
    }
  }

  int close() override {
    if (origin_ == Origin::Inherited) confirm_writes();  // The descriptor itself stays open.
    if (const int code = descriptor_.close(); code != 0) {
      throw io::Error(io::describe_failure("close", transfer_.subject, code), code);
    }
    return 0;
  }

  bool would_block() override { return type_ != S_IFREG && !ready_to_read(descriptor_); }
  bool is_terminal() override { return type_ == S_IFCHR && ::isatty(descriptor_.number()) == 1; }
  bool can_reopen() override { return origin_ == Origin::Opened && type_ == S_IFREG; }
  bool is_regular_file() override { return type_ == S_IFREG; }
  [[nodiscard]] int descriptor() const override { return descriptor_.number(); }
  void set_timeouts(const io::Timeouts& timeouts) override {
    transfer_.read_timeout = timeouts.read;
  }

  RandomAccess* random_access() override { return type_ == S_IFREG ? this : nullptr; }
  void expect_bulk() override {
    if (type_ == S_IFIFO) widen_pipe(descriptor_.number());
  }

  [[nodiscard]] bool is_directory() const { return type_ == S_IFDIR; }

 private:
  std::uint64_t size() override {
    return examine_descriptor(descriptor()).value_or(io::FileFacts()).size;
  }
  std::uint64_t position() override {
    return std::max<off_t>(::lseek(descriptor(), 0, SEEK_CUR), 0);
  }

  void seek(std::uint64_t offset) override {
    if (::lseek(descriptor(), static_cast<off_t>(offset), SEEK_SET) >= 0) return;
    const int code = errno;
    throw io::InputError(io::describe_failure("read from", transfer_.subject, code), code);
  }

  [[nodiscard]] bool read_at(std::uint64_t offset, std::span<char> into) const override {
    while (!into.empty()) {
      const ssize_t count =
          ::pread(descriptor(), into.data(), into.size(), static_cast<off_t>(offset));
      if (count < 0 && errno == EINTR) continue;
      if (count <= 0) return false;
      into = into.subspan(static_cast<std::size_t>(count));
      offset += static_cast<std::uint64_t>(count);
    }
    return true;
  }

  Descriptor descriptor_;
  Transfer transfer_;
  Origin origin_;
  mode_t type_ = 0;
  bool unconfirmed_ = false;
};

[[noreturn]] void fail_to_open(std::string_view name, io::FileMode mode, int code) {
  if (mode == io::FileMode::Read)
    throw io::InputError(io::describe_failure("open", text::quoted(name), code), code);
  throw io::Error(io::describe_failure("open", text::quoted(name) + " for writing", code), code);
}

// The N of /dev/fd/N.
std::optional<int> descriptor_named(std::string_view name) {
  constexpr std::string_view prefix = "/dev/fd/";
  if (!name.starts_with(prefix)) return std::nullopt;
  const char* const end = name.data() + name.size();
  int number = 0;
  const auto [stop, error] = std::from_chars(name.data() + prefix.size(), end, number);
  if (error != std::errc() || stop != end || number < 0) return std::nullopt;
  return number;
}

bool is_fifo(const std::string& path) {
  struct stat status{};
  return ::stat(path.c_str(), &status) == 0 && S_ISFIFO(status.st_mode);
}

// Opening a FIFO waits for its other end, unless it is non-blocking. Then a reader does that
// waiting before its first read, and a writer has to keep trying.
Descriptor open_path(std::string_view name, io::FileMode mode, const Transfer& transfer) {
  if (name.find('\0') != std::string_view::npos) fail_to_open(name, mode, EINVAL);
  const int writing = O_WRONLY | O_CREAT | (mode == io::FileMode::Append ? O_APPEND : O_TRUNC);
  const int flags = O_CLOEXEC | O_NOCTTY | (transfer.interrupt != nullptr ? O_NONBLOCK : 0) |
                    (mode == io::FileMode::Read ? O_RDONLY : writing);
  const std::string path(name);
  while (true) {
    Descriptor descriptor = Descriptor::adopt(::open(path.c_str(), flags, 0666));
    if (descriptor.is_open()) return descriptor;
    const int code = errno;
    const bool early = code == EAGAIN || (code == ENXIO && is_fifo(path));
    if (code != EINTR && !early) fail_to_open(name, mode, code);
    wait_until_ready({}, transfer.interrupt, Deadline(0.002));
  }
}

}  // namespace

std::unique_ptr<io::Stream> SystemHost::open_standard(io::StandardStream which) {
  const auto inherit = [this](int number, const char* subject) {
    return std::make_unique<FileStream>(Descriptor::borrow(number), Origin::Inherited,
                                        Transfer{subject, interrupt_});
  };
  if (which == io::StandardStream::Input) return inherit(STDIN_FILENO, "standard input");
  if (which == io::StandardStream::Output) return inherit(STDOUT_FILENO, "standard output");
  return inherit(STDERR_FILENO, "standard error");
}

std::unique_ptr<io::Stream> SystemHost::open_file(std::string_view name, io::FileMode mode) {
  if (const auto standard = io::standard_stream_named(name, mode)) return open_standard(*standard);
  Transfer transfer{text::quoted(name), interrupt_};
  const std::optional<int> inherited = descriptor_named(name);
  Descriptor descriptor =
      inherited ? Descriptor::borrow(*inherited) : open_path(name, mode, transfer);
  transfer.calls_may_wait = inherited || mode == io::FileMode::Read;  // See open_path().
  auto stream = std::make_unique<FileStream>(
      std::move(descriptor), inherited ? Origin::Inherited : Origin::Opened, std::move(transfer));
  if (stream->is_directory()) fail_to_open(name, mode, EISDIR);
  if (inherited && ::fcntl(*inherited, F_GETFD) < 0) fail_to_open(name, mode, EBADF);
  return stream;
}

std::unique_ptr<io::Stream> SystemHost::start_command(std::string_view command,
                                                      io::CommandMode mode,
                                                      const io::CommandOptions& options,
                                                      std::pmr::memory_resource* memory) {
  return start_process(command, mode, options, memory, interrupt_);
}

int SystemHost::run_command(std::string_view command, const io::CommandOptions& options) {
  return run_process(command, options, interrupt_);
}

std::vector<std::string> SystemHost::command_line() {
  std::vector<std::string> words;
#if HAWK_HAVE_PROC
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen("/proc/self/cmdline", "re"),
                                                             std::fclose);
  if (file == nullptr) return words;
  std::string word;
  for (int byte = 0; (byte = std::getc(file.get())) != EOF;) {
    if (byte != '\0') {
      word += static_cast<char>(byte);
    } else {
      words.push_back(std::exchange(word, {}));
    }
  }
#endif
  return words;
}

std::optional<io::FileFacts> SystemHost::examine(std::string_view name, io::Look look) {
  return name == "-" ? examine_descriptor(STDIN_FILENO) : examine_path(name, look);
}

std::unique_ptr<io::Replacement> SystemHost::replace_file(std::string_view name,
                                                          io::Symlinks symlinks) {
  return start_replacement(name, symlinks);
}

std::unique_ptr<io::Stream> SystemHost::open_socket(std::string_view name,
                                                    const io::Timeouts& timeouts) {
  return open_system_socket(name, timeouts, interrupt_);
}

io::Environment SystemHost::environment() {
  io::Environment variables;
  for (char** entry = process_environment(); entry != nullptr && *entry != nullptr; ++entry) {
    variables.emplace_back(*entry);
  }
  return variables;
}

}  // namespace hawk::os
