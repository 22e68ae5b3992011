// What every mode of the command takes from its environment, and how it writes a file.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace hawk::cli {

// Empty if the variable is not set.
std::string_view environment(const char* name);
// By HAWK_THREADS. Throws UsageError.
std::size_t default_threads();
bool locale_is_utf8();
bool wants_colour();

// "-" is standard output. Throws Error.
void write_file(const std::string& name, std::string_view text);

// Throws Error if writing `output` would empty one of these files, under whichever name. Among
// them, "-" is standard input. `role` says what they are, such as "the input".
void refuse_to_overwrite(const std::string& output, std::span<const std::string> files,
                         std::string_view role);

std::vector<std::string> expand_wildcards(const std::vector<std::string>& operands);

}  // namespace hawk::cli
