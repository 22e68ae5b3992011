// Byte order marks, and what else the first four bytes of a text tell of its encoding.
#pragma once

#include <optional>
#include <string_view>

#include "io/codepage.hpp"

namespace hawk::io {

inline constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

// The UTF-16 or UTF-32 whose mark the text starts with, such as "utf-16le", or else nothing.
[[nodiscard]] std::string_view marked_encoding(std::string_view start);

// The same, but UTF-16 without a mark counts too. Throws InputError if iconv lacks the encoding.
[[nodiscard]] std::optional<Codepage> wide_encoding(std::string_view start);

// Whether it drops a mark when it decodes, and adds one when it encodes, as "utf-16" does.
[[nodiscard]] bool has_own_mark(const Codepage& codepage);

// For adding to a text that begins with `start`: in its byte order, and without another mark.
[[nodiscard]] Codepage continuing(const Codepage& codepage, std::string_view start);

}  // namespace hawk::io
