// Copies the extended attributes of the file at `path` to an open file. Each function returns 0 or
// an errno value, and does nothing on a system that has none.
#pragma once

#include <string>

#include "os/descriptor.hpp"

namespace hawk::os {

[[nodiscard]] int copy_user_attributes(const std::string& path, const Descriptor& to);
[[nodiscard]] int copy_access_list(const std::string& path, const Descriptor& to);

}  // namespace hawk::os
