// How many threads can really run at once.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace hawk::os {

// The processors that this process may run on, or fewer if it has a quota. At least 1.
[[nodiscard]] std::size_t usable_processors();

// The tightest CPU quota of this process's control group and its ancestors, in whole processors,
// rounded up. /proc and the mounts that it names are looked for under `root`.
[[nodiscard]] std::optional<std::size_t> processor_quota(const std::string& root = {});

}  // namespace hawk::os
