// A library for LD_PRELOAD that makes one of the command's system calls go wrong.
//
// FAULT="write 3 error 28" chooses the call, which of its uses, an Effect and its number. The
// descriptor FAULT_LOG gets a line for each use of any call, "struck" for the fault, and at exit
// "leaked" for each descriptor or child that is left. Commands and standard error are spared.
#include <dlfcn.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace {

enum class Effect {
  None,
  Error,  // The call fails with the number as errno.
  Stuck,  // So do all that follow.
  Short,  // It moves too few bytes for a whole character or line.
  Late,   // A write to a file is dropped, which only the file's next close() reports.
  Limit,  // Whatever the call, there are only so many descriptors to be had.
};

struct {
  char call[16] = "";
  int nth = 0;
  Effect effect = Effect::None;
  int number = 0;
  int log = -1;
  int uses = 0;
  ino_t damaged = 0;
  bool opened[1024] = {};
  int open_count = 0;
} plan;

void note(const char* word) {
  char line[32];
  syscall(SYS_write, plan.log, line, std::snprintf(line, sizeof line, "%s\n", word));
}

[[gnu::constructor]] void read_plan() {
  const char* const fault = std::getenv("FAULT");
  const char* const log = std::getenv("FAULT_LOG");
  if (fault == nullptr || log == nullptr) std::abort();
  char effect[16] = "";
  std::sscanf(fault, "%15s %d %15s %d", plan.call, &plan.nth, effect, &plan.number);
  const char* const names[] = {"", "error", "stuck", "short", "late", "limit"};
  for (int index = 0; index <= static_cast<int>(Effect::Limit); ++index) {
    if (std::strcmp(effect, names[index]) == 0) plan.effect = static_cast<Effect>(index);
  }
  plan.log = std::atoi(log);
  unsetenv("LD_PRELOAD");
}

[[gnu::destructor]] void report_leaks() {
  if (plan.open_count != 0 || syscall(SYS_wait4, -1, nullptr, WNOHANG, nullptr) != -1)
    note("leaked");
}

// Counts a use of `call`, and says what is to become of it.
Effect effect_on(const char* call) {
  note(call);
  if (std::strcmp(call, plan.call) != 0) return Effect::None;
  const bool lasts = plan.effect == Effect::Stuck;
  ++plan.uses;
  if (plan.uses != plan.nth && !(lasts && plan.uses > plan.nth)) return Effect::None;
  return lasts ? Effect::Error : plan.effect;
}

int strike(int error) {
  note("struck");
  errno = error;
  return -1;
}

std::size_t shortened(std::size_t size, Effect effect) {
  if (effect != Effect::Short || size < 2) return size;
  note("struck");
  return size > 3 ? 3 : 1;
}

// 0 unless it is a regular file.
ino_t file_of(int descriptor) {
  struct stat status{};
  return fstatat(descriptor, "", &status, AT_EMPTY_PATH) == 0 && S_ISREG(status.st_mode)
             ? status.st_ino
             : 0;
}

bool lacks_descriptors(int count) {
  return plan.effect == Effect::Limit && plan.open_count + count > plan.nth;
}

int opened(int descriptor) {
  if (descriptor >= 0) {
    plan.opened[descriptor] = true;
    ++plan.open_count;
  }
  return descriptor;
}

}  // namespace

#define REAL(name) reinterpret_cast<decltype(&::name)>(dlsym(RTLD_NEXT, #name))

// The label gives it the C library's name without clashing with that declaration.
#define REPLACE(result, name, parameters)                                        \
  [[gnu::visibility("default")]] result faulty_##name parameters __asm__(#name); \
  result faulty_##name parameters

// A call that can only fail.
#define FALLIBLE(result, name, parameters, arguments)                                      \
  REPLACE(result, name, parameters) {                                                      \
    return effect_on(#name) == Effect::Error ? strike(plan.number) : REAL(name) arguments; \
  }

FALLIBLE(int, poll, (pollfd * waits, nfds_t count, int limit), (waits, count, limit))
FALLIBLE(pid_t, waitpid, (pid_t id, int* status, int options), (id, status, options))
FALLIBLE(int, access, (const char* path, int mode), (path, mode))
FALLIBLE(int, fsync, (int file), (file))
FALLIBLE(int, fchmod, (int file, mode_t mode), (file, mode))
FALLIBLE(int, fchown, (int file, uid_t user, gid_t group), (file, user, group))
FALLIBLE(int, rename, (const char* from, const char* to), (from, to))
FALLIBLE(int, linkat, (int from_folder, const char* from, int to_folder, const char* to, int flags),
         (from_folder, from, to_folder, to, flags))

REPLACE(ssize_t, read, (int from, void* into, std::size_t size)) {
  const Effect effect = effect_on("read");
  if (effect == Effect::Error) return strike(plan.number);
  return REAL(read)(from, into, shortened(size, effect));
}

REPLACE(ssize_t, recv, (int from, void* into, std::size_t size, int flags)) {
  const Effect effect = effect_on("read");
  if (effect == Effect::Error) return strike(plan.number);
  return REAL(recv)(from, into, shortened(size, effect), flags);
}

REPLACE(ssize_t, write, (int to, const void* bytes, std::size_t size)) {
  const Effect effect = to == STDERR_FILENO ? Effect::None : effect_on("write");
  if (effect == Effect::Error) return strike(plan.number);
  if (effect == Effect::Late && (plan.damaged = file_of(to)) != 0) {
    note("struck");
    return static_cast<ssize_t>(size);
  }
  return REAL(write)(to, bytes, shortened(size, effect));
}

REPLACE(ssize_t, pwritev2, (int to, const iovec* pieces, int count, off_t offset, int flags)) {
  if (count != 1) std::abort();
  const Effect effect = to == STDERR_FILENO ? Effect::None : effect_on("write");
  if (effect == Effect::Error) return strike(plan.number);
  const iovec piece{pieces->iov_base, shortened(pieces->iov_len, effect)};
  return REAL(pwritev2)(to, &piece, 1, offset, flags);
}

REPLACE(ssize_t, send, (int to, const void* bytes, std::size_t size, int flags)) {
  const Effect effect = effect_on("write");
  if (effect == Effect::Error) return strike(plan.number);
  return REAL(send)(to, bytes, shortened(size, effect), flags);
}

REPLACE(int, open, (const char* path, int flags, ...)) {
  std::va_list rest;
  va_start(rest, flags);
  const bool creates = (flags & O_CREAT) != 0 || (flags & O_TMPFILE) == O_TMPFILE;
  const mode_t mode = creates ? va_arg(rest, mode_t) : 0;
  va_end(rest);
  if (effect_on("open") == Effect::Error) return strike(plan.number);
  return lacks_descriptors(1) ? strike(EMFILE) : opened(REAL(open)(path, flags, mode));
}

REPLACE(int, close, (int descriptor)) {
  const ino_t file = file_of(descriptor);
  if (descriptor >= 0 && plan.opened[descriptor]) {
    plan.opened[descriptor] = false;
    --plan.open_count;
  }
  const int result = REAL(close)(descriptor);  // It is gone whatever the result.
  if (effect_on("close") == Effect::Error) return strike(plan.number);
  if (file == 0 || file != plan.damaged) return result;
  plan.damaged = 0;
  return strike(plan.number);
}

REPLACE(int, pipe2, (int* ends, int flags)) {
  if (lacks_descriptors(2)) return strike(EMFILE);
  if (REAL(pipe2)(ends, flags) != 0) return -1;
  opened(ends[0]);
  opened(ends[1]);
  return 0;
}

REPLACE(int, socket, (int domain, int type, int protocol)) {
  return lacks_descriptors(1) ? strike(EMFILE) : opened(REAL(socket)(domain, type, protocol));
}

// The connection goes on being made after a signal.
REPLACE(int, connect, (int socket, const sockaddr* address, socklen_t size)) {
  const int result = REAL(connect)(socket, address, size);
  const int error = errno;
  if (effect_on("connect") == Effect::Error) return strike(plan.number);
  errno = error;
  return result;
}

REPLACE(int, accept4, (int listener, sockaddr* peer, socklen_t* size, int flags)) {
  if (effect_on("accept") == Effect::Error) return strike(plan.number);
  return lacks_descriptors(1) ? strike(EMFILE) : opened(REAL(accept4)(listener, peer, size, flags));
}

REPLACE(int, posix_spawn,
        (pid_t * id, const char* path, const posix_spawn_file_actions_t* actions,
         const posix_spawnattr_t* attributes, char* const* arguments, char* const* variables)) {
  if (effect_on("spawn") != Effect::Error) {
    return REAL(posix_spawn)(id, path, actions, attributes, arguments, variables);
  }
  note("struck");
  return plan.number;
}
