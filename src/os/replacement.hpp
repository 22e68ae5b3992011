// Replaces the contents of a file all at once, as Host::replace_file does for the SystemHost.
#pragma once

#include <memory>
#include <string_view>

#include "io/host.hpp"

namespace hawk::os {

std::unique_ptr<io::Replacement> start_replacement(std::string_view name, io::Symlinks symlinks);

}  // namespace hawk::os
