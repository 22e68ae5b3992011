// What can be told of a regular file from outside: above all which file it is, whatever its name.
#pragma once

#include <compare>
#include <cstdint>
#include <string>

namespace hawk::io {

struct FileId {
  friend auto operator<=>(const FileId&, const FileId&) = default;

  std::uint64_t device = 0;
  std::uint64_t inode = 0;
};

struct FileFacts {
  FileId id;
  std::uint64_t size = 0;
  std::int64_t modified_seconds = 0;
  std::int64_t modified_nanoseconds = 0;
  std::string start;  // Enough to tell its format by, with Look::Inside and if it may be read.
};

enum class Look : std::uint8_t { Outside, Inside };

}  // namespace hawk::io
