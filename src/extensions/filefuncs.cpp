// @load "filefuncs": the current directory, and facts about files and file systems.
#include <sys/statvfs.h>
#include <unistd.h>

#include <array>
#include <climits>

#include "extensions/file_status.hpp"
#include "extensions/fts.hpp"
#include "extensions/tables.hpp"

namespace hawk::extensions {
namespace {

Value change_directory(Call& call) {
  const auto path = call.name(0);
  std::array<char, PATH_MAX> current{};
  // A directory that has been removed has no name, and no file that could be opened again.
  if (::getcwd(current.data(), current.size()) == nullptr && errno != ENOENT) sys::fail(errno);
  call.runtime.streams().leave_directory(current.data());
  return Value::integer(check(::chdir(path.c_str())));
}

// A third argument, whatever it is, follows a link.
Value describe_file(Call& call) {
  const auto path = call.name(0);
  Map& result = call.store_map(1, {});
  call.flush_output();
  struct stat status{};
  check(call.has(2) ? ::stat(path.c_str(), &status) : ::lstat(path.c_str(), &status));
  describe_status(call.context.heap, result, path.c_str(), path, status);
  return Value::integer(0);
}

Value describe_file_system(Call& call) {
  const auto path = call.name(0);
  call.store_map(1, {});
  struct statvfs status{};
  check(::statvfs(path.c_str(), &status));
  call.store_map(1, {{"bsize", Value::count(status.f_bsize)},
                     {"frsize", Value::count(status.f_frsize)},
                     {"blocks", Value::count(status.f_blocks)},
                     {"bfree", Value::count(status.f_bfree)},
                     {"bavail", Value::count(status.f_bavail)},
                     {"files", Value::count(status.f_files)},
                     {"ffree", Value::count(status.f_ffree)},
                     {"favail", Value::count(status.f_favail)},
                     {"fsid", Value::real(static_cast<double>(status.f_fsid))},
                     {"flag", Value::count(status.f_flag)},
                     {"namemax", Value::count(status.f_namemax)}});
  return Value::integer(0);
}

constexpr Native filefuncs_natives[] = {
    // It changes the whole process, and which files the operands name.
    row<change_directory>("chdir", 1, 1, Capability::commands | Capability::file_reads),
    row<describe_file>("stat", 2, 3, Capability::file_reads, argument_bit(1)),
    row<describe_file_system>("statvfs", 2, 2, Capability::file_reads, argument_bit(1)),
    row<walk_trees>("fts", 3, 3, Capability::file_reads, argument_bit(2)),
};

}  // namespace

constinit const Module filefuncs_table{"@filefuncs", filefuncs_natives, {}, define_walk_flags};

}  // namespace hawk::extensions
