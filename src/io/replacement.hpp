// Replaces the contents of a file all at once, as Host::replace_file does for the SystemHost.
#pragma once

#include <memory>
#include <string_view>

#include "io/host.hpp"

namespace hawk::io {

std::unique_ptr<Replacement> start_replacement(std::string_view name, Symlinks symlinks);

}  // namespace hawk::io
