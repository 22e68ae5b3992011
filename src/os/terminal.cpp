#include "os/terminal.hpp"

#include <fcntl.h>
#include <termios.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <mutex>

namespace hawk::os {

namespace {

// Returns 0 or an errno value.
int name_other_end(const Descriptor& ours, std::string& path) {
#if HAWK_HAVE_PTSNAME_R
  std::array<char, 64> name{};
  if (const int code = ::ptsname_r(ours.number(), name.data(), name.size()); code != 0) return code;
  path = name.data();
#else
  static std::mutex mutex;  // The C library has one buffer for the name.
  const std::lock_guard lock(mutex);
  const char* name = ::ptsname(ours.number());
  if (name == nullptr) return errno;
  path = name;
#endif
  return 0;
}

}  // namespace

int Terminal::open() {
  do {
    ours = Descriptor::adopt(::posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC));
  } while (!ours.is_open() && errno == EINTR);
  if (!ours.is_open() || ::grantpt(ours.number()) != 0 || ::unlockpt(ours.number()) != 0) {
    return errno;
  }
  if (const int code = name_other_end(ours, path); code != 0) return code;
  theirs = open_retrying(path, O_RDWR);
  termios settings{};
  if (!theirs.is_open() || ::tcgetattr(theirs.number(), &settings) != 0) return errno;
  settings.c_oflag &= ~OPOST;
  settings.c_lflag &= ~(ECHO | ECHOE | ECHOK);
  settings.c_cc[VEOF] = end_of_input;
  return ::tcsetattr(theirs.number(), TCSANOW, &settings) == 0 ? 0 : errno;
}

}  // namespace hawk::os
