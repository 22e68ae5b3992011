// Which long option the start of a name stands for.
//
// An abbreviation that has worked must keep its meaning when options are added. So of the names
// that it starts, only those of the oldest release count.
#pragma once

#include <span>
#include <string_view>

namespace hawk::cli {

// The one of `names` that `start` stands for, or else `start`. With `as_gawk`, gawk's names count
// as the oldest.
std::string_view completed(std::string_view start, std::span<const std::string_view> names,
                           bool as_gawk);

// Whether it is the name of one of gawk's options.
bool gawk_has(std::string_view name);

}  // namespace hawk::cli
