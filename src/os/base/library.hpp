// What most C libraries add to POSIX's, and that reaches no file of the user's.
#pragma once

#include <clocale>
#include <cstddef>
#include <ctime>
#include <span>
#include <string>
#include <string_view>

namespace hawk::os {

// memmem(): null if `needle` is not in `text`.
[[nodiscard]] const void* find_bytes(std::string_view text, std::string_view needle);

// How many digits are in each group, as lconv::grouping has it.
[[nodiscard]] std::string digit_grouping(locale_t locale);

// timegm(). The members may be out of their ranges.
[[nodiscard]] std::time_t utc_seconds(std::tm date);

// False if the system has no randomness to give at once.
[[nodiscard]] bool fill_at_random(std::span<std::byte> bytes);

}  // namespace hawk::os
