// The system calls behind every stream of the SystemHost.
#include "os/descriptor.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/uio.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>

#include "io/error.hpp"

namespace hawk::os {
namespace {

// write() as if `to` were non-blocking, which we must not make a descriptor that others share.
// Where the kernel cannot do that, a descriptor that is ready takes at least PIPE_BUF bytes.
ssize_t write_without_waiting(const Descriptor& to, std::string_view bytes) {
#if HAWK_HAVE_PWRITEV2
  const iovec piece{const_cast<char*>(bytes.data()), bytes.size()};
  const ssize_t count = ::pwritev2(to.number(), &piece, 1, -1, RWF_NOWAIT);
  if (count >= 0 || (errno != EOPNOTSUPP && errno != ENOSYS && errno != EINVAL)) return count;
#endif
  pollfd wait{to.number(), POLLOUT, 0};
  if (::poll(&wait, 1, 0) <= 0) return 0;
  return ::write(to.number(), bytes.data(), std::min<std::size_t>(bytes.size(), PIPE_BUF));
}

}  // namespace

Descriptor Descriptor::adopt(int number) {
  if (number < 0 || number > STDERR_FILENO) return {number, true};
  const int moved = ::fcntl(number, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  const int code = errno;
  ::close(number);
  errno = code;
  return {moved, true};
}

int Descriptor::close() noexcept {
  const int number = std::exchange(number_, -1);
  if (number < 0 || !owned_) return 0;
  // The descriptor is gone even after EINTR, so there is nothing to retry.
  return ::close(number) == 0 || errno == EINTR ? 0 : errno;
}

int Descriptor::delayed_error() const {
  return Descriptor(::fcntl(number_, F_DUPFD_CLOEXEC, STDERR_FILENO + 1), true).close();
}

std::size_t Transfer::read_some(const Descriptor& from, std::span<char> into) const {
  while (true) {
    if ((calls_may_wait && interrupt != nullptr) || read_timeout >= 0) wait_to_read(from);
    const ssize_t count = ::read(from.number(), into.data(), into.size());
    if (count >= 0) return static_cast<std::size_t>(count);
    const int code = errno;
    if (code == EAGAIN) {
      wait_to_read(from);
    } else if (code == EINTR) {
      poll_interrupt();
    } else {
      throw io::InputError(io::describe_failure("read from", subject, code), code);
    }
  }
}

std::size_t Transfer::write_some(const Descriptor& to, std::string_view bytes) const {
  while (true) {
    const ssize_t count = calls_may_wait && interrupt != nullptr
                              ? write_without_waiting(to, bytes)
                              : ::write(to.number(), bytes.data(), bytes.size());
    if (count >= 0) return static_cast<std::size_t>(count);
    const int code = errno;
    if (code == EAGAIN) return 0;
    if (code != EINTR) throw io::Error(io::describe_failure("write to", subject, code), code);
    poll_interrupt();
  }
}

void Transfer::write_all(const Descriptor& to, std::string_view bytes) const {
  while (true) {
    bytes.remove_prefix(write_some(to, bytes));
    if (bytes.empty()) return;
    static_cast<void>(wait_for_either({}, to));
  }
}

bool Transfer::wait_for_either(const Descriptor& from, const Descriptor& to) const {
  std::array<pollfd, 2> waits{{{from.number(), POLLIN, 0}, {to.number(), POLLOUT, 0}}};
  if (const int code = wait_until_ready(waits, interrupt); code != 0) {
    throw io::Error(io::describe_failure("wait for", subject, code), code);
  }
  return waits[0].revents != 0;
}

void Transfer::wait_to_read(const Descriptor& from) const {
  pollfd wait{from.number(), POLLIN, 0};
  const int code = wait_until_ready({&wait, 1}, interrupt, Deadline(read_timeout));
  if (code == ETIMEDOUT)
    throw io::InputError(io::describe_failure("read from", subject, code), code);
  if (code != 0) throw io::Error(io::describe_failure("wait for", subject, code), code);
}

Descriptor open_retrying(const std::string& path, int flags) {
  while (true) {
    Descriptor file = Descriptor::adopt(::open(path.c_str(), flags | O_CLOEXEC | O_NOCTTY));
    if (file.is_open() || errno != EINTR) return file;
  }
}

bool ready_to_read(const Descriptor& descriptor) {
  pollfd wait{descriptor.number(), POLLIN, 0};
  return ::poll(&wait, 1, 0) > 0;
}

void widen_pipe([[maybe_unused]] int descriptor) {
#if HAWK_HAVE_PIPE_SIZE
  constexpr int wide = 1 << 20;
  const int size = ::fcntl(descriptor, F_GETPIPE_SZ);
  if (size >= 0 && size < wide) ::fcntl(descriptor, F_SETPIPE_SZ, wide);
#endif
}

bool is_near_descriptor_limit(int number, std::size_t count) {
  rlimit limit{};
  return number >= 0 && ::getrlimit(RLIMIT_NOFILE, &limit) == 0 &&
         static_cast<rlim_t>(number) + 1 + count >= limit.rlim_cur;
}

SignalGuard::SignalGuard(std::initializer_list<int> signals) {
  sigemptyset(&dropped_);
  for (const int signal : signals) {
    if (signal != 0) sigaddset(&dropped_, signal);
  }
  pthread_sigmask(SIG_BLOCK, &dropped_, &previous_mask_);
  // One that the application is holding back is not ours to drop.
  for (const int signal : signals) {
    sigset_t pending;
    if (signal != 0 && sigismember(&previous_mask_, signal) == 1 && sigpending(&pending) == 0 &&
        sigismember(&pending, signal) == 1) {
      sigdelset(&dropped_, signal);
    }
  }
}

SignalGuard::~SignalGuard() {
  const int guarded_error = errno;
#if HAWK_HAVE_SIGTIMEDWAIT
  const timespec no_wait{};
  while (sigtimedwait(&dropped_, nullptr, &no_wait) > 0 || errno == EINTR) {
  }
#else
  // sigwait() would sleep unless one of them is pending.
  constexpr int last_standard_signal = 31;
  const auto is_pending = [&] {
    sigset_t pending;
    sigpending(&pending);
    for (int signal = 1; signal <= last_standard_signal; ++signal) {
      if (sigismember(&dropped_, signal) == 1 && sigismember(&pending, signal) == 1) return true;
    }
    return false;
  };
  for (int taken = 0; is_pending();) sigwait(&dropped_, &taken);
#endif
  pthread_sigmask(SIG_SETMASK, &previous_mask_, nullptr);
  errno = guarded_error;
}

}  // namespace hawk::os
