#include "os/examine.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>

#include "io/error.hpp"
#include "os/descriptor.hpp"
#include "os/file_details.hpp"
#include "text/quoted.hpp"

namespace hawk::os {
namespace {

std::optional<io::FileFacts> facts_of(const struct stat& status) {
  if (!S_ISREG(status.st_mode)) return std::nullopt;
  const timespec modified = times_of(status).modified;
  return io::FileFacts{.id = {status.st_dev, status.st_ino},
                       .size = static_cast<std::uint64_t>(status.st_size),
                       .modified_seconds = modified.tv_sec,
                       .modified_nanoseconds = modified.tv_nsec,
                       .start = {}};
}

std::string first_bytes(const std::string& path) {
  const Descriptor file = open_retrying(path, O_RDONLY);
  std::array<char, 16> bytes{};
  const ssize_t count = file.is_open() ? ::pread(file.number(), bytes.data(), bytes.size(), 0) : -1;
  if (count >= 0) return {bytes.data(), static_cast<std::size_t>(count)};
  const int code = errno;
  if (code == EACCES) return {};
  throw io::Error(io::describe_failure("read from", text::quoted(path), code), code);
}

}  // namespace

std::optional<io::FileFacts> examine_descriptor(int descriptor) {
  struct stat status{};
  return ::fstat(descriptor, &status) == 0 ? facts_of(status) : std::nullopt;
}

std::optional<io::FileFacts> examine_path(std::string_view name, io::Look look) {
  const std::string path(name);
  struct stat status{};
  if (name.find('\0') != std::string_view::npos || ::stat(path.c_str(), &status) != 0) {
    return std::nullopt;
  }
  std::optional<io::FileFacts> facts = facts_of(status);
  if (facts && facts->size != 0 && look == io::Look::Inside) facts->start = first_bytes(path);
  return facts;
}

bool is_still_reading(int descriptor, io::FileId file) {
  const std::optional<io::FileFacts> facts = examine_descriptor(descriptor);
  return facts && facts->id == file &&
         static_cast<std::uint64_t>(::lseek(descriptor, 0, SEEK_CUR)) < facts->size;
}

std::string follow_path(std::string_view name) {
  constexpr int most_links = 40;
  std::string path(name);
  std::string target(PATH_MAX, '\0');
  int code = ELOOP;
  for (int links = 0; links <= most_links; ++links) {
    const ssize_t size = ::readlink(path.c_str(), target.data(), target.size());
    if (size < 0) {
      code = errno;
      break;
    }
    path.erase(target.starts_with('/') ? 0 : path.rfind('/') + 1);
    path.append(target, 0, static_cast<std::size_t>(size));
  }
  if (code == EINVAL) return path;  // It is not a link.
  throw io::Error(io::describe_failure("follow", text::quoted(name), code), code);
}

}  // namespace hawk::os
