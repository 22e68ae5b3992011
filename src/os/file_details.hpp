// What systems tell about a file in different ways, or not at all.
#pragma once

#include <dirent.h>
#include <sys/stat.h>

#include <ctime>
#include <optional>

namespace hawk::os {

struct FileTimes {
  timespec accessed;
  timespec modified;
  timespec changed;
};

// macOS has other names for them.
template <class Status>
[[nodiscard]] FileTimes times_of(const Status& status) {
  if constexpr (requires { status.st_mtim; }) {
    return {status.st_atim, status.st_mtim, status.st_ctim};
  } else {
    return {status.st_atimespec, status.st_mtimespec, status.st_ctimespec};
  }
}

// The unit of st_blocks.
inline constexpr int block_size = 512;

struct DeviceNumbers {
  unsigned driver;  // major
  unsigned unit;    // minor
};

[[nodiscard]] std::optional<DeviceNumbers> numbers_of(dev_t device);

// A mode of which only the type counts. 0 if that cannot be found out.
[[nodiscard]] mode_t type_of_entry(DIR* directory, const dirent& entry);

}  // namespace hawk::os
