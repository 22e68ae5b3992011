#include "os/calls.hpp"

#include <unistd.h>

#include <cerrno>

#include "os/descriptor.hpp"

extern "C" char** environ;

namespace hawk::os {
namespace {

#if !HAWK_HAVE_CREATION_FLAGS
int refuse_flags() {
  errno = EINVAL;
  return -1;
}

// Passes on a failure. An accepted socket may have inherited O_NONBLOCK, so that is also cleared.
int with_flags(int descriptor, bool close_on_exec, bool non_blocking) {
  if (descriptor < 0) return descriptor;
  if (close_on_exec) ::fcntl(descriptor, F_SETFD, FD_CLOEXEC);
  const int others = ::fcntl(descriptor, F_GETFL) & ~O_NONBLOCK;
  ::fcntl(descriptor, F_SETFL, non_blocking ? others | O_NONBLOCK : others);
  return descriptor;
}

constexpr int every_socket_flag = socket_close_on_exec | socket_non_blocking;

int with_socket_flags(int socket, int flags) {
  return with_flags(socket, (flags & socket_close_on_exec) != 0,
                    (flags & socket_non_blocking) != 0);
}
#endif

// `call` takes the flags of a message.
template <class Call>
ssize_t without_waiting([[maybe_unused]] int socket, const Call& call) {
#if HAWK_HAVE_DONTWAIT
  return call(MSG_DONTWAIT);
#else
  const int flags = ::fcntl(socket, F_GETFL);
  if (flags < 0 || ::fcntl(socket, F_SETFL, flags | O_NONBLOCK) < 0) return -1;
  const ssize_t count = call(0);
  const int code = errno;
  ::fcntl(socket, F_SETFL, flags);
  errno = code;
  return count;
#endif
}

}  // namespace

#if HAWK_HAVE_CREATION_FLAGS

int open_pipe(std::array<int, 2>& ends, int flags) { return ::pipe2(ends.data(), flags); }
int duplicate_onto(int source, int target, int flags) { return ::dup3(source, target, flags); }
int make_socket(int domain, int type, int protocol) { return ::socket(domain, type, protocol); }
int accept_client(int listener, sockaddr* peer, socklen_t* size, int flags) {
  return ::accept4(listener, peer, size, flags);
}

#else

int open_pipe(std::array<int, 2>& ends, int flags) {
  if ((flags & ~(O_CLOEXEC | O_NONBLOCK)) != 0) return refuse_flags();
  if (::pipe(ends.data()) != 0) return -1;
  for (const int end : ends) with_flags(end, (flags & O_CLOEXEC) != 0, (flags & O_NONBLOCK) != 0);
  return 0;
}

int duplicate_onto(int source, int target, int flags) {
  if ((flags & ~O_CLOEXEC) != 0 || source == target) return refuse_flags();
  if (::dup2(source, target) < 0) return -1;
  if (flags != 0) ::fcntl(target, F_SETFD, FD_CLOEXEC);
  return target;
}

int make_socket(int domain, int type, int protocol) {
  return with_socket_flags(::socket(domain, type & ~every_socket_flag, protocol), type);
}

int accept_client(int listener, sockaddr* peer, socklen_t* size, int flags) {
  if ((flags & ~every_socket_flag) != 0) return refuse_flags();
  return with_socket_flags(::accept(listener, peer, size), flags);
}

#endif

ssize_t receive_at_once(int socket, std::span<char> into, sockaddr* from, socklen_t* size) {
  return without_waiting(socket, [&](int flags) {
    return ::recvfrom(socket, into.data(), into.size(), flags, from, size);
  });
}

ssize_t send_at_once(int socket, std::string_view bytes, const sockaddr* to, socklen_t size) {
  return without_waiting(socket, [&](int flags) {
    return ::sendto(socket, bytes.data(), bytes.size(), flags | MSG_NOSIGNAL, to, size);
  });
}

int poll_briefly(std::span<pollfd> waits, const timespec& limit) {
#if HAWK_HAVE_PPOLL
  return ::ppoll(waits.data(), waits.size(), &limit, nullptr);
#else
  const auto milliseconds = static_cast<int>(limit.tv_sec * 1000 + limit.tv_nsec / 1'000'000);
  const int ready = ::poll(waits.data(), waits.size(), milliseconds);
  return ready == 0 && milliseconds == 0 ? ::nanosleep(&limit, nullptr) : ready;
#endif
}

int has_writer(int reader, [[maybe_unused]] std::string& taken) {
#if HAWK_HAVE_TEE
  // tee() consumes nothing, and gives 0 only without a writer.
  std::array<int, 2> ends{};
  if (open_pipe(ends, O_CLOEXEC) != 0) return -1;
  const Descriptor unread = Descriptor::adopt(ends[0]);
  const Descriptor scratch = Descriptor::adopt(ends[1]);
  if (!unread.is_open() || !scratch.is_open()) return -1;
  return ::tee(reader, scratch.number(), 1, SPLICE_F_NONBLOCK) != 0 ? 1 : 0;
#else
  char byte = 0;
  const ssize_t count = ::read(reader, &byte, 1);
  if (count > 0) taken += byte;
  return count != 0 ? 1 : 0;
#endif
}

int change_root([[maybe_unused]] const char* path) {
#if HAWK_HAVE_CHROOT
  return ::chroot(path);
#else
  errno = ENOSYS;
  return -1;
#endif
}

pid_t thread_id() {
#if HAWK_HAVE_GETTID
  return ::gettid();
#else
  return ::getpid();
#endif
}

char** process_environment() { return environ; }

// Every Unix has laid a status out like this.
int wait_status(int exit_status, int signal) { return exit_status << 8 | signal; }
bool has_dumped_core(int status) { return (status & 0x80) != 0; }

}  // namespace hawk::os
