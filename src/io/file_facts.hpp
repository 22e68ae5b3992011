// What can be told of a regular file from outside: above all which file it is, whatever its name.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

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
  std::string start;  // Enough for a byte order mark, with Look::Inside and if it may be read.
};

enum class Look : std::uint8_t { Outside, Inside };

// Each gives nothing unless there is a regular file. Looking inside may throw Error.
[[nodiscard]] std::optional<FileFacts> examine_descriptor(int descriptor);
[[nodiscard]] std::optional<FileFacts> examine_path(std::string_view name, Look look);

// Whether the descriptor is open on that file, and has yet to reach its end.
[[nodiscard]] bool is_still_reading(int descriptor, FileId file);

// Where a chain of symbolic links ends, spelled from `name` on. Throws Error if nothing is there.
[[nodiscard]] std::string follow_path(std::string_view name);

}  // namespace hawk::io
