#include "extensions/file_status.hpp"

#include <unistd.h>

#include <array>
#include <climits>
#include <string>

#include "extensions/tables.hpp"
#include "os/file_details.hpp"

namespace hawk::extensions {
namespace {

// As ls -l shows it.
std::string printable_mode(mode_t mode) {
  std::string shown = "-rwxrwxrwx";
  if (!S_ISREG(mode)) shown[0] = type_of(mode).letter;
  for (std::size_t place = 1; place < shown.size(); ++place) {
    if ((mode & (01000 >> place)) == 0) shown[place] = '-';
  }
  const auto overlay = [&](mode_t bit, char& place, std::string_view letters) {
    if ((mode & bit) != 0) place = letters[place == 'x' ? 0 : 1];
  };
  overlay(S_ISUID, shown[3], "sS");
  overlay(S_ISGID, shown[6], "sS");
  overlay(S_ISVTX, shown[9], "tT");
  return shown;
}

}  // namespace

FileType type_of(mode_t mode) {
  constexpr FileType types[] = {{S_IFREG, 'f', "file"},    {S_IFDIR, 'd', "directory"},
                                {S_IFLNK, 'l', "symlink"}, {S_IFIFO, 'p', "fifo"},
                                {S_IFSOCK, 's', "socket"}, {S_IFCHR, 'c', "chardev"},
                                {S_IFBLK, 'b', "blockdev"}};
  for (const FileType& type : types) {
    if (type.bits == (mode & S_IFMT)) return type;
  }
  return {0, 'u', "unknown"};
}

void describe_status(value::Heap& heap, Map& into, const char* path, std::string_view name,
                     const struct stat& status) {
  const auto set = [&](std::string_view key, auto number) {
    member(into, key) = Value::integer(static_cast<std::int64_t>(number));
  };
  const auto set_text = [&](std::string_view key, std::string_view text) {
    member(into, key) = Value::copy_of(heap, text);
  };
  set_text("name", name);
  set("dev", status.st_dev);
  set("ino", status.st_ino);
  set("mode", status.st_mode);
  set("nlink", status.st_nlink);
  set("uid", status.st_uid);
  set("gid", status.st_gid);
  set("size", status.st_size);
  set("blocks", status.st_blocks);
  set("atime", status.st_atime);
  set("mtime", status.st_mtime);
  set("ctime", status.st_ctime);
  if (S_ISBLK(status.st_mode) || S_ISCHR(status.st_mode)) {
    set("rdev", status.st_rdev);
    if (const auto numbers = os::numbers_of(status.st_rdev)) {
      set("major", numbers->driver);
      set("minor", numbers->unit);
    }
  }
  set("blksize", status.st_blksize);
  set("devbsize", os::block_size);
  set_text("pmode", printable_mode(status.st_mode));
  if (S_ISLNK(status.st_mode)) {
    std::array<char, PATH_MAX> target{};
    const ssize_t size = ::readlink(path, target.data(), target.size());
    if (size >= 0) set_text("linkval", {target.data(), static_cast<std::size_t>(size)});
  }
  set_text("type", type_of(status.st_mode).name);
}

}  // namespace hawk::extensions
