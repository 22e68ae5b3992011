// Starts /bin/sh with posix_spawn, which unlike fork costs the same however large we have grown.
//
// All our descriptors are close-on-exec, so one command never holds another's pipe open.
#include "os/process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>
#if HAWK_HAVE_PIDFD
#include <sys/syscall.h>
#endif

#include <algorithm>
#include <array>
#include <cerrno>
#include <string>
#include <vector>

#include "os/calls.hpp"
#include "os/descriptor.hpp"
#include "os/terminal.hpp"
#include "support/buffer.hpp"
#include "text/quoted.hpp"

namespace hawk::os {
namespace {

std::string subject_of(std::string_view command) { return "command " + text::quoted(command); }

void check_start(int code, std::string_view command) {
  if (code != 0) throw io::Error(io::describe_failure("start", subject_of(command), code), code);
}

struct Pipe {
  Descriptor read_end;
  Descriptor write_end;
};

Pipe make_pipe(std::string_view command) {
  std::array<int, 2> ends{};
  if (open_pipe(ends, O_CLOEXEC) != 0) check_start(errno, command);
  Pipe pipe{Descriptor::adopt(ends[0]), Descriptor::adopt(ends[1])};
  if (!pipe.read_end.is_open() || !pipe.write_end.is_open()) check_start(EMFILE, command);
  return pipe;
}

struct SpawnSettings {
  static constexpr short usual_flags = POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF;

  SpawnSettings() {
    posix_spawn_file_actions_init(&actions);
    posix_spawnattr_init(&attributes);
    // The application may ignore or block SIGPIPE, but a shell pipeline relies on it.
    sigset_t signals;
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    sigaddset(&signals, SIGPIPE);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    posix_spawnattr_setflags(&attributes, usual_flags);
  }
  SpawnSettings(const SpawnSettings&) = delete;
  SpawnSettings& operator=(const SpawnSettings&) = delete;
  ~SpawnSettings() {
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
  }

  // Each returns 0 or an errno value.
  int redirect(const Descriptor& from, int to) {
    return from.is_open() ? posix_spawn_file_actions_adddup2(&actions, from.number(), to) : 0;
  }
  // The first terminal that a new session opens becomes its /dev/tty. Without a session of its
  // own, the command has the terminal only as its standard input and output.
  int attach(const Terminal& terminal) {
#if HAWK_HAVE_SPAWN_SETSID
    posix_spawnattr_setflags(&attributes, usual_flags | POSIX_SPAWN_SETSID);
#endif
    const int code =
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, terminal.path.c_str(), O_RDWR, 0);
    return code != 0 ? code : redirect(Descriptor::borrow(STDIN_FILENO), STDOUT_FILENO);
  }
  int close_beyond_standard() {
#if HAWK_HAVE_SPAWN_CLOSEFROM
    return posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
#else
    constexpr long most = 1 << 20;  // The limit may be a billion, or there may be none.
    const long limit = ::sysconf(_SC_OPEN_MAX);
    for (int number = STDERR_FILENO + 1; number < (limit < 0 ? most : std::min(limit, most));
         ++number) {
      if ((::fcntl(number, F_GETFD) & FD_CLOEXEC) != 0) continue;  // So is one that is not open.
      if (const int code = posix_spawn_file_actions_addclose(&actions, number); code != 0)
        return code;
    }
    return 0;
#endif
  }

  posix_spawn_file_actions_t actions{};
  posix_spawnattr_t attributes{};
};

// It becomes readable when the process ends.
Descriptor watch_exit([[maybe_unused]] pid_t process) {
#if HAWK_HAVE_PIDFD
  return Descriptor::adopt(static_cast<int>(::syscall(SYS_pidfd_open, process, 0)));
#else
  return {};
#endif
}

class Child {
 public:
  explicit Child(const Interrupt* interrupt) : interrupt_(interrupt) {}
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    try {
      wait();
    } catch (const Interrupted&) {
      reap();
    }
  }

  // The child inherits our standard input or output where `input` or `output` is not open.
  void start(std::string_view command, const io::CommandOptions& options, const Descriptor& input,
             const Descriptor& output) {
    SpawnSettings settings;
    check_start(settings.redirect(input, STDIN_FILENO), command);
    const Descriptor given = Descriptor::borrow(options.output);
    check_start(settings.redirect(output.is_open() ? output : given, STDOUT_FILENO), command);
    spawn(command, options, settings);
  }

  void start(std::string_view command, const io::CommandOptions& options,
             const Terminal& terminal) {
    SpawnSettings settings;
    check_start(settings.attach(terminal), command);
    spawn(command, options, settings);
  }

  // The status, or -1 if there is none, as when the application ignores SIGCHLD.
  int wait() {
    if (id_ != 0 && interrupt_ != nullptr) await_exit();
    return reap();
  }

 private:
  void spawn(std::string_view command, const io::CommandOptions& options, SpawnSettings& settings) {
    if (command.find('\0') != std::string_view::npos) check_start(EINVAL, command);
    if (options.standard_descriptors_only) check_start(settings.close_beyond_standard(), command);

    std::vector<char*> variables;
    if (options.environment) {
      for (const std::string& variable : *options.environment) {
        variables.push_back(const_cast<char*>(variable.c_str()));
      }
      variables.push_back(nullptr);
    }
    std::string shell = "sh";
    std::string flag = "-c";
    std::string script(command);
    const std::array<char*, 4> arguments{shell.data(), flag.data(), script.data(), nullptr};
    pid_t id = 0;
    check_start(
        posix_spawn(&id, "/bin/sh", &settings.actions, &settings.attributes, arguments.data(),
                    options.environment ? variables.data() : process_environment()),
        command);
    id_ = id;
  }

  void await_exit() const {
    // Where there is no such descriptor, poll() ignores it and we look every millisecond.
    const Descriptor exit = watch_exit(id_);
    pollfd wait{exit.number(), POLLIN, 0};
    try {
      while (is_running()) {
        wait_until_ready({&wait, 1}, interrupt_, exit.is_open() ? Deadline() : Deadline(0.001));
      }
    } catch (const Interrupted&) {
      ::kill(id_, SIGKILL);
      throw;
    }
  }

  [[nodiscard]] bool is_running() const {
    siginfo_t exit{};
    return ::waitid(P_PID, id_, &exit, WEXITED | WNOHANG | WNOWAIT) == 0 && exit.si_pid == 0;
  }

  int reap() noexcept {
    const pid_t id = std::exchange(id_, 0);
    if (id == 0) return -1;
    int status = 0;
    while (::waitpid(id, &status, 0) < 0) {
      if (errno != EINTR) return -1;
    }
    return WIFSIGNALED(status) ? 256 + WTERMSIG(status) : WEXITSTATUS(status);
  }

  const Interrupt* interrupt_;
  pid_t id_ = 0;
};

bool has_hung_up(const Descriptor& terminal) {
  pollfd wait{terminal.number(), 0, 0};
  return ::poll(&wait, 1, 0) > 0;
}

// A two-way command stops reading once its output pipe is full. So while a write waits, we set
// that output aside, and read() hands it out later.
class CommandStream final : public io::Stream {
 public:
  CommandStream(std::string_view command, io::CommandMode mode, const io::CommandOptions& options,
                std::pmr::memory_resource* memory, const Interrupt* interrupt)
      : transfer_{subject_of(command), interrupt, false}, child_(interrupt), set_aside_(memory) {
    if (mode == io::CommandMode::TwoWay && options.terminal) {
      start_on_terminal(command, options);
    } else {
      Pipe input = mode == io::CommandMode::Read ? Pipe() : make_pipe(command);
      Pipe output = mode == io::CommandMode::Write ? Pipe() : make_pipe(command);
      child_.start(command, options, input.read_end, output.write_end);
      to_child_ = std::move(input.write_end);
      from_child_ = std::move(output.read_end);
    }
    if (mode == io::CommandMode::TwoWay || interrupt != nullptr) {
      for (const Descriptor* end : {&to_child_, &from_child_}) {
        if (end->is_open()) ::fcntl(end->number(), F_SETFL, O_NONBLOCK);
      }
    }
  }

  std::size_t read(std::span<char> into) override {
    if (set_aside_.empty()) return from_child_.is_open() ? receive(into) : 0;
    const std::size_t count = set_aside_.view().copy(into.data(), into.size(), handed_out_);
    handed_out_ += count;
    if (handed_out_ * 2 >= set_aside_.size()) drop_handed_out();
    return count;
  }

  void write(std::string_view bytes) override {
    const SigpipeGuard guard;
    if (!bytes.empty()) within_line_ = bytes.back() != '\n';
    while (true) {
      bytes.remove_prefix(transfer_.write_some(to_child_, bytes));
      if (bytes.empty()) return;
      // Unlike a pipe, a terminal that nobody reads only fills up.
      if (terminal_.is_open() && has_hung_up(terminal_)) {
        throw io::Error(io::describe_failure("write to", transfer_.subject, EPIPE), EPIPE);
      }
      if (transfer_.wait_for_either(from_child_, to_child_)) set_output_aside();
    }
  }

  int close() override {
    close_writing();
    if (terminal_.is_open()) await_hang_up();
    close_reading();
    return child_.wait();
  }
  void close_writing() override {
    if (terminal_.is_open() && to_child_.is_open()) type_end_of_input();
    to_child_.close();
  }
  void close_reading() override { from_child_.close(); }

  void set_timeouts(const io::Timeouts& timeouts) override {
    transfer_.read_timeout = timeouts.read;
  }

  bool would_block() override {
    return set_aside_.empty() && from_child_.is_open() && !ready_to_read(from_child_);
  }

 private:
  static constexpr std::size_t pipe_capacity = std::size_t{64} << 10;
  // Stops a command that writes for ever, and never reads, from taking all memory.
  static constexpr std::size_t max_set_aside = std::size_t{1} << 30;

  void start_on_terminal(std::string_view command, const io::CommandOptions& options) {
    Terminal terminal;
    check_start(terminal.open(), command);
    for (Descriptor* end : {&to_child_, &from_child_}) {
      *end = Descriptor::adopt(::fcntl(terminal.ours.number(), F_DUPFD_CLOEXEC, 0));
      if (!end->is_open()) check_start(errno, command);
    }
    child_.start(command, options, terminal);
    terminal_ = std::move(terminal.ours);
  }

  // A terminal that the command has left reports an error where a pipe would end.
  std::size_t receive(std::span<char> into) try {
    return transfer_.read_some(from_child_, into);
  } catch (const io::InputError& error) {
    if (!terminal_.is_open() || error.code() != EIO) throw;
    return 0;
  }

  void type_end_of_input() try {
    write(std::string(within_line_ ? 2 : 1, Terminal::end_of_input));
  } catch (const io::Error& error) {
    if (error.code() != EIO && error.code() != EPIPE) throw;
  }

  // Hanging up drops the command's unread input and sends it SIGHUP. So it comes when SIGPIPE would
  // for a pipe: only if the command goes on to write what nobody will read.
  void await_hang_up() {
    ::tcflush(terminal_.number(), TCIFLUSH);
    char byte = 0;
    if (transfer_.wait_for_either(terminal_, {}) && ::read(terminal_.number(), &byte, 1) > 0) {
      terminal_.close();
    }
  }

  void set_output_aside() {
    if (set_aside_.size() + pipe_capacity >= max_set_aside) {
      throw io::Error(transfer_.subject + " has too much output waiting to be read", ENOBUFS);
    }
    char* const end = set_aside_.room(pipe_capacity);
    const std::size_t count = receive({end, pipe_capacity});
    set_aside_.commit(end + count);
    if (count == 0) from_child_.close();
  }

  void drop_handed_out() {
    const std::size_t left = set_aside_.size() - handed_out_;
    std::copy_n(set_aside_.data() + handed_out_, left, set_aside_.data());
    set_aside_.truncate(left);
    handed_out_ = 0;
  }

  Transfer transfer_;
  Child child_;          // Before the pipes, so that they close before it is waited for.
  Descriptor terminal_;  // If there is one, the next two are copies of it.
  Descriptor to_child_;
  Descriptor from_child_;
  Buffer set_aside_;
  std::size_t handed_out_ = 0;
  bool within_line_ = false;  // What was last written leaves a line unfinished.
};

// 0 if the application has a use for the signal.
int if_fatal(int signal) {
  struct sigaction action{};
  return ::sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_DFL ? signal : 0;
}

}  // namespace

std::unique_ptr<io::Stream> start_process(std::string_view command, io::CommandMode mode,
                                          const io::CommandOptions& options,
                                          std::pmr::memory_resource* memory,
                                          const Interrupt* interrupt) {
  return std::make_unique<CommandStream>(command, mode, options, memory, interrupt);
}

int run_process(std::string_view command, const io::CommandOptions& options,
                const Interrupt* interrupt) {
  const SignalGuard guard({if_fatal(SIGINT), if_fatal(SIGQUIT)});
  Child child(interrupt);
  child.start(command, options, {}, {});
  return child.wait();
}

}  // namespace hawk::os
