// System calls that POSIX lacks, under other names. Each fails as the call does: -1, with errno
// set.
//
// A fallback that makes a descriptor sets its flags in a second step, so a command that another
// thread starts in between inherits it.
#pragma once

#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/types.h>

#include <array>
#include <ctime>
#include <span>
#include <string>
#include <string_view>

namespace hawk::os {

// For the type in make_socket(), and for accept_client().
#ifdef SOCK_CLOEXEC
inline constexpr int socket_close_on_exec = SOCK_CLOEXEC;
inline constexpr int socket_non_blocking = SOCK_NONBLOCK;
#else
inline constexpr int socket_close_on_exec = 1 << 28;
inline constexpr int socket_non_blocking = 1 << 29;
#endif

// Flags of open() that a script may give as numbers. 0 where there is none.
#ifdef O_PATH
inline constexpr int open_path_only = O_PATH;
#else
inline constexpr int open_path_only = 0;
#endif
#ifdef O_ASYNC
inline constexpr int open_with_signals = O_ASYNC;
#else
inline constexpr int open_with_signals = 0;
#endif

// pipe2(), dup3(), socket() with flags, and accept4().
int open_pipe(std::array<int, 2>& ends, int flags);
int duplicate_onto(int source, int target, int flags);
int make_socket(int domain, int type, int protocol);
int accept_client(int listener, sockaddr* peer, socklen_t* size, int flags);

// recvfrom() and sendto() that never wait, even on a blocking socket, and raise no SIGPIPE.
ssize_t receive_at_once(int socket, std::span<char> into, sockaddr* from, socklen_t* size);
ssize_t send_at_once(int socket, std::string_view bytes, const sockaddr* to, socklen_t size);

// ppoll(), for a limit that is finer than a millisecond.
int poll_briefly(std::span<pollfd> waits, const timespec& limit);

// 1 if the pipe that `reader` reads without blocking has a writer, else 0. The fallback has to try
// reading, and leaves what it got in `taken`.
int has_writer(int reader, std::string& taken);

// chroot(). The fallback fails with ENOSYS.
int change_root(const char* path);

// gettid(). The fallback gives the process's id.
[[nodiscard]] pid_t thread_id();

// environ, which no POSIX header declares.
[[nodiscard]] char** process_environment();

// The statuses of wait(), which POSIX can only take apart.
[[nodiscard]] int wait_status(int exit_status, int signal);
[[nodiscard]] bool has_dumped_core(int status);

}  // namespace hawk::os
