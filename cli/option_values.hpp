// The values that options take. Each reader throws UsageError for a text that is not one.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "hawk/options.hpp"

namespace hawk::cli {

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

std::size_t count_of(std::string_view things, std::string_view text);
std::size_t byte_count(std::string_view text);
double seconds(std::string_view text);
Dialect dialect_named(std::string_view name);
// `setting` is where the name came from.
Jit jit_named(std::string_view name, std::string_view setting);
// 0 for auto.
std::size_t threads_named(std::string_view name, std::string_view setting);
Deny denials_listed(std::string_view list);

// From a list with colons between them.
void add_folders(std::vector<std::string>& folders, std::string_view list);

}  // namespace hawk::cli
