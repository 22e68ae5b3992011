// Text from a program, its input or its command line, as an error message shows it.
#pragma once

#include <string>
#include <string_view>

namespace hawk::text {

// In single quotes, with control characters escaped, so that the message stays one harmless line.
// A long text loses its middle: both ends of a path or a command say something.
[[nodiscard]] std::string quoted(std::string_view text);

}  // namespace hawk::text
