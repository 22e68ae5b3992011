#include "sys/handles.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>

#include "sys/failure.hpp"

namespace hawk::sys {

File::Owned::~Owned() {
  if (number > STDERR_FILENO) ::close(number);
}

File::File(int descriptor) : descriptor_(descriptor) { examine(); }

File File::adopt(int result) {
  if (check(result) > STDERR_FILENO) return File(result);
  const bool closes_on_exec = (::fcntl(result, F_GETFD) & FD_CLOEXEC) != 0;
  const int moved = ::fcntl(result, closes_on_exec ? F_DUPFD_CLOEXEC : F_DUPFD, STDERR_FILENO + 1);
  const int error = errno;
  ::close(result);
  if (moved < 0) fail(error);
  return File(moved);
}

bool File::is_socket() const { return S_ISSOCK(mode_); }
bool File::is_regular() const { return S_ISREG(mode_); }

void File::examine() {
  struct stat status{};
  mode_ = ::fstat(descriptor(), &status) == 0 ? status.st_mode : 0;
  set_ahead({});
}

int Handles::add(Slot resource) {
  while (maybe_free_ < slots_.size() && slots_[maybe_free_].index() != 0) ++maybe_free_;
  if (maybe_free_ == slots_.size()) slots_.emplace_back();
  slots_[maybe_free_] = std::move(resource);
  return static_cast<int>(maybe_free_++);
}

void Handles::remove(int handle) {
  slots_[handle] = std::monostate();
  maybe_free_ = std::min<std::size_t>(maybe_free_, handle);
}

}  // namespace hawk::sys
