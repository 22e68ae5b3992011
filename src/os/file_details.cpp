#include "os/file_details.hpp"

#include <fcntl.h>
#if HAWK_HAVE_DEVICE_NUMBERS
#include <sys/sysmacros.h>
#endif

namespace hawk::os {

std::optional<DeviceNumbers> numbers_of([[maybe_unused]] dev_t device) {
#if HAWK_HAVE_DEVICE_NUMBERS
  return DeviceNumbers{major(device), minor(device)};
#else
  return std::nullopt;
#endif
}

mode_t type_of_entry(DIR* directory, const dirent& entry) {
#if HAWK_HAVE_ENTRY_TYPE
  if (entry.d_type != DT_UNKNOWN) return DTTOIF(entry.d_type);
#endif
  struct stat status{};
  const bool found = ::fstatat(::dirfd(directory), entry.d_name, &status, AT_SYMLINK_NOFOLLOW) == 0;
  return found ? status.st_mode : 0;
}

}  // namespace hawk::os
