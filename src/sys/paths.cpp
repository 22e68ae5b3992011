// Files and directories, by name.
#include <dirent.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <memory>

#include "os/calls.hpp"
#include "os/file_details.hpp"
#include "sys/tables.hpp"

namespace hawk::sys {
namespace {

constexpr int sort_names = 4;

template <int (*action)(const char*)>
void on_path(Call& call) {
  const auto path = call.name(0);
  call.flush_output();
  check(action(path.c_str()), path);
}

template <int (*action)(const char*, mode_t)>
void on_path_and_mode(Call& call) {
  const auto path = call.name(0);
  check(action(path.c_str(), call.integer_or<mode_t>(1, 0777)), path);
}

void make_link(Call& call) {
  const auto target = call.name(0);
  const auto link = call.name(1);
  check(::symlink(target.c_str(), link.c_str()), link);
}

void describe_file(Call& call) {
  const auto path = call.name(0);
  call.flush_output();
  struct stat status{};
  check(::stat(path.c_str(), &status), path);
  const auto seconds = [](timespec time) {
    return Value::real(static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e9);
  };
  call.store_map(1, {{"dev", Value::count(status.st_dev)},
                     {"ino", Value::count(status.st_ino)},
                     {"size", Value::integer(status.st_size)},
                     {"mode", Value::count(status.st_mode)},
                     {"nlink", Value::count(status.st_nlink)},
                     {"uid", Value::count(status.st_uid)},
                     {"gid", Value::count(status.st_gid)},
                     {"rdev", Value::count(status.st_rdev)},
                     {"blksize", Value::integer(status.st_blksize)},
                     {"blocks", Value::integer(status.st_blocks)},
                     {"atime", seconds(os::times_of(status).accessed)},
                     {"mtime", seconds(os::times_of(status).modified)},
                     {"ctime", seconds(os::times_of(status).changed)}});
}

Directory list_directory(Call& call, const std::pmr::string& path, bool sorted) {
  const auto close = [](DIR* stream) { ::closedir(stream); };
  const std::unique_ptr<DIR, decltype(close)> stream(::opendir(path.c_str()));
  if (stream == nullptr) fail_on_path(errno, path);
  Directory directory{.names = std::pmr::vector<Value>(&call.context.heap), .sorted = sorted};
  while (true) {
    call.context.interrupt.poll();
    errno = 0;
    const dirent* entry = ::readdir(stream.get());
    if (entry == nullptr) break;
    directory.names.push_back(call.string(entry->d_name));
  }
  if (errno != 0) fail_on_path(errno, path);
  if (sorted) std::ranges::sort(directory.names, {}, &Value::text);
  return directory;
}

int open_directory(Call& call) {
  const bool sorted = (call.integer_or(1, 0) & sort_names) != 0;
  return call.session.handles.add(list_directory(call, call.name(0), sorted));
}

bool read_directory(Call& call) {
  auto& directory = call.handle<Directory>(0);
  if (directory.next == directory.names.size()) return false;
  call.store(1, std::move(directory.names[directory.next++]));
  return true;
}

void reset_directory(Call& call) {
  auto& directory = call.handle<Directory>(0);
  directory = list_directory(call, call.name(1), directory.sorted);
}

void close_directory(Call& call) {
  std::ignore = call.handle<Directory>(0);
  call.session.handles.remove(call.id(0));
}

Value base_name(Call& call) {
  const Value path = call.text(0);
  return call.string(path.text().substr(path.text().rfind('/') + 1), ops::derived_kind(path));
}

Value directory_name(Call& call) {
  const Value path = call.text(0);
  const std::size_t slash = path.text().rfind('/');
  const std::size_t length = slash == std::string_view::npos ? 0 : std::max<std::size_t>(slash, 1);
  return call.string(path.text().substr(0, length), ops::derived_kind(path));
}

constexpr Native paths_natives[] = {
    row<on_path_and_mode<::chmod>>("chmod", 2, 2, Capability::file_writes),
    row<on_path_and_mode<::mkdir>>("mkdir", 1, 2, Capability::file_writes),
    row<on_path<::rmdir>>("rmdir", 1, 1, Capability::file_writes),
    row<on_path<::unlink>>("unlink", 1, 1, Capability::file_writes),
    row<make_link>("symlink", 2, 2, Capability::file_writes),
    row<on_path<os::change_root>>(
        "chroot", 1, 1, Capability::commands | Capability::file_reads | Capability::file_writes),
    row<describe_file>("stat", 2, 2, Capability::file_reads, argument_bit(1)),
    row<open_directory>("opendir", 1, 2, Capability::file_reads),
    row<read_directory>("readdir", 2, 2, 0, argument_bit(1)),
    row<reset_directory>("resetdir", 2, 2, Capability::file_reads),
    row<close_directory>("closedir", 1, 1),
    row<base_name>("basename", 1, 1),
    row<directory_name>("dirname", 1, 1),
};

constexpr NativeConstant paths_constants[] = {{"DIR_SORT", sort_names}};

}  // namespace

constinit const Module path_table{"sys", paths_natives, paths_constants};

}  // namespace hawk::sys
