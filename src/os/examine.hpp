// Asks the system about files.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/file_facts.hpp"

namespace hawk::os {

// Each gives nothing unless there is a regular file. Looking inside may throw Error.
[[nodiscard]] std::optional<io::FileFacts> examine_descriptor(int descriptor);
[[nodiscard]] std::optional<io::FileFacts> examine_path(std::string_view name, io::Look look);

// Whether the descriptor is open on that file, and has yet to reach its end.
[[nodiscard]] bool is_still_reading(int descriptor, io::FileId file);

// Where a chain of symbolic links ends, spelled from `name` on. Throws Error if nothing is there.
[[nodiscard]] std::string follow_path(std::string_view name);

}  // namespace hawk::os
