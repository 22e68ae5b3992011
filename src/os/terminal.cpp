#include "os/terminal.hpp"

#include <fcntl.h>
#include <termios.h>

#include <array>
#include <cerrno>
#include <cstdlib>

namespace hawk::os {

int Terminal::open() {
  ours = open_retrying("/dev/ptmx", O_RDWR);
  if (!ours.is_open() || ::grantpt(ours.number()) != 0 || ::unlockpt(ours.number()) != 0) {
    return errno;
  }
  std::array<char, 64> name{};
  if (const int code = ::ptsname_r(ours.number(), name.data(), name.size()); code != 0) return code;
  path = name.data();
  theirs = open_retrying(path, O_RDWR);
  termios settings{};
  if (!theirs.is_open() || ::tcgetattr(theirs.number(), &settings) != 0) return errno;
  settings.c_oflag &= ~OPOST;
  settings.c_lflag &= ~(ECHO | ECHOE | ECHOK);
  settings.c_cc[VEOF] = end_of_input;
  return ::tcsetattr(theirs.number(), TCSANOW, &settings) == 0 ? 0 : errno;
}

}  // namespace hawk::os
