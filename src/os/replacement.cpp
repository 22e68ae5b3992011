// The new text goes to a file in the original's folder, which rename() then puts in its place.
//
// Where the file system has O_TMPFILE, that file has no name until commit(), so however the
// process ends before then, it leaves nothing behind. The text reaches the disk before the rename,
// or a crash could leave the name on an empty file.
#include "os/replacement.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstdio>
#include <string>
#include <utility>

#include "os/attributes.hpp"
#include "os/descriptor.hpp"
#include "os/examine.hpp"
#include "os/signals.hpp"
#include "text/quoted.hpp"

namespace hawk::os {
namespace {

// With its slash.
std::string folder_of(const std::string& path) {
  const std::size_t slash = path.rfind('/');
  return slash == std::string::npos ? "./" : path.substr(0, slash + 1);
}

// Returns 0 or an errno value. Some file systems have nothing to wait for, and refuse.
int sync_to_disk(const Descriptor& file) {
  while (::fsync(file.number()) != 0) {
    if (errno != EINTR) return errno == EINVAL || errno == ENOTSUP ? 0 : errno;
  }
  return 0;
}

// The same for the names in the folder of `path`. One that may not be read cannot be asked.
int sync_folder_of(const std::string& path) {
  const Descriptor folder = open_retrying(folder_of(path), O_RDONLY | O_DIRECTORY);
  return folder.is_open() ? sync_to_disk(folder) : errno == EACCES ? 0 : errno;
}

// Whether two paths are one name in one folder. Two links to a file are not.
bool are_one_name(const std::string& left, const std::string& right) {
  struct stat first{};
  struct stat second{};
  return left.substr(left.rfind('/') + 1) == right.substr(right.rfind('/') + 1) &&
         ::stat(folder_of(left).c_str(), &first) == 0 &&
         ::stat(folder_of(right).c_str(), &second) == 0 && first.st_dev == second.st_dev &&
         first.st_ino == second.st_ino;
}

// A file under a fresh name, which is removed unless it has been renamed.
class TemporaryName {
 public:
  TemporaryName() = default;
  TemporaryName(const TemporaryName&) = delete;
  TemporaryName& operator=(const TemporaryName&) = delete;
  ~TemporaryName() { remove(); }

  // `create` makes a file at a path, or returns false with errno set, as this does.
  template <class Create>
  bool claim(const std::string& folder, const Create& create) {
    constexpr int attempts = 100;
    for (int attempt = 0; attempt < attempts; ++attempt) {
      std::string path =
          folder + ".hawk" + std::to_string(::getpid()) + "-" +
          std::to_string(std::chrono::steady_clock::now().time_since_epoch().count() + attempt);
      if (create(path.c_str())) {
        path_ = std::move(path);
        return true;
      }
      if (errno != EEXIST) break;
    }
    return false;
  }

  [[nodiscard]] bool exists() const { return !path_.empty(); }

  // The old name is kept for removal: rename() leaves it if both are links to one file.
  [[nodiscard]] bool rename_to(const std::string& path) const {
    return std::rename(path_.c_str(), path.c_str()) == 0;
  }

  void remove() {
    if (exists()) ::unlink(path_.c_str());
    path_.clear();
  }

 private:
  std::string path_;
};

class FileReplacement final : public io::Replacement {
 public:
  FileReplacement(std::string_view name, io::Symlinks symlinks)
      : path_(name), transfer_{.subject = text::quoted(name), .interrupt = nullptr} {
    if (path_.find('\0') != std::string::npos) fail(EINVAL);
    if (::stat(path_.c_str(), &original_) != 0) fail(errno);
    if (!S_ISREG(original_.st_mode)) {
      throw io::Error("cannot replace " + transfer_.subject + ": it is not a regular file", EINVAL);
    }
    if (symlinks == io::Symlinks::Follow) path_ = follow_path(path_);
    if (!create_nameless() && !create_named()) fail(errno);
  }

  [[nodiscard]] std::string_view target() const override { return path_; }
  [[nodiscard]] int descriptor() const override { return file_.number(); }

  void write(std::string_view bytes) override {
    const bool was_whole = std::exchange(whole_, false);
    transfer_.write_all(file_, bytes);
    whole_ = was_whole;
  }

  void commit(std::string_view backup_name) override {
    if (!std::exchange(whole_, false) || !file_.is_open()) fail(EIO);
    const std::string backup(backup_name);
    if (!backup.empty() && are_one_name(backup, path_)) {
      throw io::Error("cannot back up " + transfer_.subject + " under its own name", EINVAL);
    }
    if (const int code = copy_user_attributes(path_, file_); code != 0) fail(code);
    copy_permissions();
    if (const int code = sync_to_disk(file_); code != 0) fail(code);
    rename_undisturbed(backup);
    int code = sync_folder_of(path_);
    if (code == 0 && !backup.empty() && folder_of(backup) != folder_of(path_)) {
      code = sync_folder_of(backup);
    }
    if (code != 0) {
      throw io::Error(
          io::describe_failure("save the folder of the edited", transfer_.subject, code), code);
    }
  }

 private:
  [[noreturn]] void fail(int code) const {
    throw io::Error(io::describe_failure("replace", transfer_.subject, code), code);
  }

  [[nodiscard]] std::string descriptor_path() const {
    return "/proc/self/fd/" + std::to_string(file_.number());
  }

  // Only through /proc can such a file be given a name.
  bool create_nameless() {
#if HAWK_HAVE_TMPFILE
    file_ = Descriptor::adopt(
        ::open(folder_of(path_).c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, S_IRUSR | S_IWUSR));
    return file_.is_open() && ::access(descriptor_path().c_str(), F_OK) == 0;
#else
    return false;
#endif
  }

  bool create_named() {
    file_.close();
    return name_.claim(folder_of(path_), [&](const char* path) {
      file_ = Descriptor::adopt(
          ::open(path, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, S_IRUSR | S_IWUSR));
      return file_.is_open();
    });
  }

  // Few users may give a file away. One that changes hands loses its set-id bits.
  void copy_permissions() const {
    mode_t mode = original_.st_mode & ~S_IFMT;
    if (::fchown(file_.number(), original_.st_uid, original_.st_gid) != 0) {
      mode &= ~S_ISUID;
      if (::fchown(file_.number(), static_cast<uid_t>(-1), original_.st_gid) != 0) mode &= ~S_ISGID;
    }
    if (const int code = copy_access_list(path_, file_); code != 0) fail(code);
    // A file system without modes, such as FAT, refuses.
    if (::fchmod(file_.number(), mode) != 0 && errno != EPERM && errno != ENOTSUP) fail(errno);
  }

  void rename_undisturbed(const std::string& backup) {
    const SignalsBlocked blocked;  // For the moment in which there are temporary names.
    try {
      put_in_place(backup);
    } catch (const io::Error&) {
      name_.remove();
      throw;
    }
    name_.remove();
  }

  void put_in_place(const std::string& backup) {
    const std::string source = descriptor_path();
    const auto link = [&](const char* path) {
      return ::linkat(AT_FDCWD, source.c_str(), AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
    };
    if (!name_.exists() && !name_.claim(folder_of(path_), link)) fail(errno);
    // A network file system may report a full disk only now.
    if (const int code = file_.close(); code != 0) fail(code);
    const bool moved = !backup.empty() && back_up(backup);
    if (name_.rename_to(path_)) return;
    const int code = errno;
    if (moved) static_cast<void>(std::rename(backup.c_str(), path_.c_str()));
    fail(code);
  }

  // A second link keeps the original under its own name too. Where there are no links it has to
  // be moved, and the result is true.
  [[nodiscard]] bool back_up(const std::string& backup) const {
    if (backup.find('\0') != std::string::npos) fail(EINVAL);
    TemporaryName copy;
    const bool linked = copy.claim(folder_of(backup), [&](const char* path) {
      return ::linkat(AT_FDCWD, path_.c_str(), AT_FDCWD, path, 0) == 0;
    });
    if (linked ? copy.rename_to(backup) : std::rename(path_.c_str(), backup.c_str()) == 0) {
      return !linked;
    }
    const int code = errno;
    throw io::Error(
        io::describe_failure("back up", transfer_.subject + " as " + text::quoted(backup), code),
        code);
  }

  std::string path_;
  Transfer transfer_;
  struct stat original_{};
  TemporaryName name_;
  Descriptor file_;
  bool whole_ = true;  // No write has failed.
};

}  // namespace

std::unique_ptr<io::Replacement> start_replacement(std::string_view name, io::Symlinks symlinks) {
  return std::make_unique<FileReplacement>(name, symlinks);
}

}  // namespace hawk::os
