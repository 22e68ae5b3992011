// Dates as text: what mktime reads and strftime writes.
#pragma once

#include <ctime>
#include <optional>
#include <string_view>

#include "support/buffer.hpp"

namespace hawk::sys {

// "Y M D h m s [dst]". As with scanf, a sign also separates numbers and what follows is ignored.
std::optional<std::tm> parse_date(std::string_view text);

// Writes what strftime() would, if the format has only common conversions, without flags or widths.
// If not, returns false and leaves `out` as it was.
bool append_plain_date(Buffer& out, std::string_view format, const std::tm& date);

// For any format. As in gawk, a result out of all proportion to it is empty.
void append_any_date(Buffer& out, std::string_view format, const std::tm& date,
                     std::pmr::memory_resource* memory);

}  // namespace hawk::sys
