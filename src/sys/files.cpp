// Files and pipes, by handle.
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "os/calls.hpp"
#include "sys/tables.hpp"
#include "sys/transfer.hpp"
#include "sys/waiting.hpp"

namespace hawk::sys {
namespace {

constexpr int keep_descriptor = 1;
constexpr int lock_get = 1 << 29;
constexpr int lock_wait = 1 << 30;

vm::Capabilities needs_of_open(int flags) {
  const int access = flags & O_ACCMODE;
  const bool writes = access != O_RDONLY || (flags & (O_CREAT | O_TRUNC)) != 0;
  return (access != O_WRONLY ? Capability::file_reads : 0) | (writes ? Capability::file_writes : 0);
}

// The end to read and the end to write.
std::pair<File, File> new_pipe(int flags) {
  std::array<int, 2> ends{};
  check(os::open_pipe(ends, flags));
  File write_end(ends[1]);  // so that it is closed if the other cannot be adopted
  File read_end = File::adopt(ends[0]);
  return {std::move(read_end), File::adopt(write_end.release())};
}

// Whether a named pipe has had a writer.
bool has_writer(const Call& call, File& reader) {
  if (is_ready(reader, POLLIN)) return true;
  std::string taken;
  const bool found = check(os::has_writer(reader.descriptor(), taken)) != 0;
  if (!taken.empty()) reader.set_ahead(call.string(taken, Kind::Bytes));
  return found;
}

// Waits for the other end as open() would, but where a halt is noticed.
File open_named_pipe(Call& call, const std::pmr::string& path, int flags, mode_t mode) {
  Wait wait(call);
  int descriptor = -1;
  while ((descriptor = ::open(path.c_str(), flags | O_NONBLOCK, mode)) < 0 && errno == ENXIO) {
    wait.pause();
  }
  File file = File::adopt(check(descriptor, path));
  while ((flags & O_ACCMODE) == O_RDONLY && !has_writer(call, file)) wait.pause();
  check(::fcntl(file.descriptor(), F_SETFL, flags));
  return file;
}

int open_file(Call& call) {
  const int flags = call.integer(1);
  call.require(needs_of_open(flags));
  const auto path = call.name(0);
  const auto mode = call.integer_or<mode_t>(2, 0777);
  call.flush_output();
  struct stat status{};
  if ((flags & (O_NONBLOCK | os::open_path_only)) == 0 && ::stat(path.c_str(), &status) == 0 &&
      S_ISFIFO(status.st_mode)) {
    return call.session.handles.add(open_named_pipe(call, path, flags, mode));
  }
  const int descriptor = ::open(path.c_str(), flags, mode);
  return call.session.handles.add(File::adopt(check(descriptor, path)));
}

int open_descriptor(Call& call) {
  const int descriptor = call.id(0);
  if (descriptor < 0) call.reject(0, "is negative");
  struct stat status{};
  check(::fstat(descriptor, &status));
  if (S_ISSOCK(status.st_mode)) call.require(Capability::network);
  // Two owners would close it twice.
  int owner = -1;
  call.session.handles.for_each_file([&](int handle, const File& file) {
    if (file.descriptor() == descriptor && descriptor > STDERR_FILENO) owner = handle;
  });
  return owner >= 0 ? owner : call.session.handles.add(File(descriptor));
}

void close_file(Call& call) {
  File& file = call.handle(0);
  const bool keep = (call.integer_or(1, 0) & keep_descriptor) != 0;
  call.flush_output();
  const int descriptor = file.release();
  call.session.handles.remove(call.id(0));
  // The descriptor is gone even after EINTR.
  if (!keep && ::close(descriptor) != 0 && errno != EINTR) fail(errno);
}

std::size_t read_file(Call& call) {
  File& file = call.handle(0);
  const std::size_t most = read_size(call, 2);
  const Value delimiter = call.has(3) ? call.text(3) : call.string("");
  const Value bytes = delimiter.size() == 0
                          ? receive(call, file, most)
                          : receive_through(call, file, most, delimiter.text()[0]);
  if (bytes.size() != 0) call.store(1, bytes);
  return bytes.size();
}

std::size_t write_file(Call& call) {
  File& file = call.handle(0);
  const Value data = call.text(1);
  const std::size_t start = std::max<std::int64_t>(call.integer_or<std::int64_t>(2, 1), 1) - 1;
  const std::size_t length = call.integer_or<std::size_t>(3, data.size());
  return send(call, file, data.text().substr(std::min(start, data.size()), length));
}

int duplicate(Call& call) {
  const int source = call.handle(0).descriptor();
  if (!call.has(1)) return call.session.handles.add(File::adopt(::dup(source)));
  const int target = call.handle(1).descriptor();
  if (source == target) fail(EPERM, "both handles have the same descriptor");
  call.flush_output();
  check(os::duplicate_onto(source, target, call.integer_or(2, 0)));
  call.session.handles.for_each_file([&](int /*handle*/, File& file) {
    if (file.descriptor() == target) file.examine();
  });
  return call.id(1);
}

void make_pipe(Call& call) {
  auto [read_end, write_end] = new_pipe(call.integer_or(2, 0));
  call.store(0, Value::integer(call.session.handles.add(std::move(read_end))));
  call.store(1, Value::integer(call.session.handles.add(std::move(write_end))));
}

// The descriptor is past what was read ahead, but the program is not.
off_t offset_for(const File& file, off_t offset, int whence) {
  const auto ahead = static_cast<off_t>(whence == SEEK_CUR ? file.ahead().size() : 0);
  if (__builtin_sub_overflow(offset, ahead, &offset)) fail(EINVAL);
  return offset;
}

off_t seek(Call& call) {
  File& file = call.handle(0);
  const int whence = call.integer(2);
  const off_t offset = offset_for(file, call.integer<off_t>(1), whence);
  call.flush_output();
  const off_t reached = check(::lseek(file.descriptor(), offset, whence));
  file.set_ahead({});
  return reached;
}

int control(Call& call) {
  const File& file = call.handle(0);
  const int command = call.integer(1);
  if (command != F_GETFD && command != F_SETFD && command != F_GETFL && command != F_SETFL) {
    call.reject(1, "is not F_GETFD, F_SETFD, F_GETFL or F_SETFL");
  }
  const int flags = call.integer_or(2, 0);
  // On a terminal this makes input send SIGIO, which ends the process.
  if (command == F_SETFL && (flags & os::open_with_signals) != 0)
    call.require(Capability::commands);
  return check(::fcntl(file.descriptor(), command, flags));
}

int lock(Call& call) {
  const File& file = call.handle(0);
  const int request = call.integer(1);
  const int type = request & ~(lock_get | lock_wait);
  if (type != F_RDLCK && type != F_WRLCK && type != F_UNLCK) call.reject(1, "is not a lock type");
  struct flock range{};
  range.l_type = static_cast<short>(type);
  range.l_whence = call.integer<short>(4);
  range.l_start = offset_for(file, call.integer<off_t>(2), range.l_whence);
  range.l_len = call.integer<off_t>(3);
  if ((request & lock_get) != 0) {
    check(::fcntl(file.descriptor(), F_GETLK, &range));
    call.store(5, Value::integer(range.l_pid));
    return range.l_type;
  }
  // F_SETLKW would not notice a halt.
  for (Wait wait(call); ::fcntl(file.descriptor(), F_SETLK, &range) != 0; wait.pause()) {
    if ((request & lock_wait) == 0 || (errno != EAGAIN && errno != EACCES)) fail(errno);
  }
  return 0;
}

void change_mode(Call& call) {
  check(::fchmod(call.handle(0).descriptor(), call.integer<mode_t>(1)));
}

// -1 leaves the owner or the group as it is.
id_t owner_argument(const Call& call, std::size_t index) {
  return call.integer<std::int64_t>(index) == -1 ? static_cast<id_t>(-1)
                                                 : call.integer<id_t>(index);
}

void change_owner(Call& call) {
  check(::fchown(call.handle(0).descriptor(), owner_argument(call, 1), owner_argument(call, 2)));
}

constexpr Native files_natives[] = {
    row<open_file>("open", 2, 3),  // its needs depend on the flags
    row<open_descriptor>("openfd", 1, 1, Capability::file_reads | Capability::file_writes),
    row<close_file>("close", 1, 2),
    row<read_file>("read", 2, 4, 0, argument_bit(1)),
    row<write_file>("write", 2, 4),
    row<duplicate>("dup", 1, 3),
    row<make_pipe>("pipe", 2, 3, Capability::commands, argument_bit(0) | argument_bit(1)),
    row<seek>("fseek", 3, 3),
    row<control>("fcntl", 2, 3),
    row<lock>("flock", 5, 6, 0, argument_bit(5)),
    row<change_mode>("fchmod", 2, 2, Capability::file_writes),
    row<change_owner>("fchown", 3, 3, Capability::file_writes),
};

#define SAME HAWK_SYSTEM_CONSTANT
constexpr NativeConstant files_constants[] = {
    SAME(O_APPEND),
#ifdef O_ASYNC
    SAME(O_ASYNC),
#endif
    SAME(O_CLOEXEC),
    SAME(O_CREAT),
    SAME(O_DIRECTORY),
    SAME(O_DSYNC),
    SAME(O_EXCL),
#ifdef O_NOATIME
    SAME(O_NOATIME),
#endif
    SAME(O_NOCTTY),
    SAME(O_NOFOLLOW),
    SAME(O_NONBLOCK),
    SAME(O_RDONLY),
    SAME(O_RDWR),
    SAME(O_SYNC),
    SAME(O_TRUNC),
    SAME(O_WRONLY),
    SAME(SEEK_SET),
    SAME(SEEK_CUR),
    SAME(SEEK_END),
    SAME(F_GETFD),
    SAME(F_SETFD),
    SAME(F_GETFL),
    SAME(F_SETFL),
    SAME(FD_CLOEXEC),
    {"FLOCK_READ", F_RDLCK},
    {"FLOCK_WRITE", F_WRLCK},
    {"FLOCK_UNLOCK", F_UNLCK},
    {"FLOCK_GET", lock_get},
    {"FLOCK_WAIT", lock_wait},
    {"C_KEEPFD", keep_descriptor},
};

}  // namespace

constinit const Module file_table{"sys", files_natives, files_constants};

}  // namespace hawk::sys
