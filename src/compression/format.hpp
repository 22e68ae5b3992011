// The compressed formats, and how their first bytes tell them apart.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace hawk::compression {

// The last two are known only so that they are not taken for text.
enum class Format : std::uint8_t { Plain, Gzip, Zstd, Xz, Bzip2, Lz4, Compress };

inline constexpr std::size_t longest_signature = 10;

// Nothing while it takes more bytes to tell.
[[nodiscard]] std::optional<Format> recognise(std::string_view start);

// For a start that is all there is to see.
[[nodiscard]] inline Format format_of(std::string_view start) {
  return recognise(start).value_or(Format::Plain);
}

// That of its usual command, such as "gzip".
[[nodiscard]] std::string name_of(Format format);

// For a file that is read as it is: what to warn of, if `flag` would decompress it.
[[nodiscard]] std::optional<std::string> compression_warning(std::string_view name,
                                                             std::string_view start,
                                                             std::string_view flag);

}  // namespace hawk::compression
