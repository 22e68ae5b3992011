// gawk's -c, -d, -I and -t take no operand, and Hawk's do. On a command line that was written for
// gawk, Hawk's would swallow the program, run the name of the input in its place, and perhaps
// write over a file. This tells such a line from one of Hawk's, so that it can be refused.
#pragma once

#include <optional>
#include <string_view>

namespace hawk::cli {

constexpr bool clashes_with_gawk(char letter) {
  return letter == 'c' || letter == 'd' || letter == 'I' || letter == 't';
}

// `value` is the word after the flag, and `program` the operand that would be run, if any.
// Throws UsageError.
void refuse_if_meant_for_gawk(char letter, std::string_view value,
                              std::optional<std::string_view> program);

}  // namespace hawk::cli
