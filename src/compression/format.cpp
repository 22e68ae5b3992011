#include "compression/format.hpp"

#include <algorithm>

namespace hawk::compression {
namespace {

using namespace std::string_view_literals;

// Each byte lies between the two that stand in its place.
struct Signature {
  Format format;
  std::string_view lowest;
  std::string_view highest = lowest;
};

// bzip2 starts with letters, so the mark of its first block or of its end must follow them.
constexpr Signature signatures[] = {
    {Format::Gzip, "\x1F\x8B"},
    {Format::Zstd, "\x28\xB5\x2F\xFD"},
    {Format::Zstd, "\x50\x2A\x4D\x18", "\x5F\x2A\x4D\x18"},  // a frame to skip, as pzstd writes
    {Format::Xz, "\xFD\x37\x7A\x58\x5A\x00"sv},
    {Format::Bzip2, "BZh11AY&SY", "BZh91AY&SY"},
    {Format::Bzip2, "BZh1\x17\x72\x45\x38\x50\x90", "BZh9\x17\x72\x45\x38\x50\x90"},
    {Format::Lz4, "\x04\x22\x4D\x18"},
    {Format::Compress, "\x1F\x9D"},
};

}  // namespace

std::optional<Format> recognise(std::string_view start) {
  std::optional<Format> found = Format::Plain;
  for (const auto& [format, lowest, highest] : signatures) {
    const std::size_t size = std::min(start.size(), lowest.size());
    std::size_t at = 0;
    while (at < size && start[at] >= lowest[at] && start[at] <= highest[at]) ++at;
    if (at == lowest.size()) return format;
    if (at == start.size()) found.reset();
  }
  return found;
}

std::string name_of(Format format) {
  constexpr const char* names[] = {"cat", "gzip", "zstd", "xz", "bzip2", "lz4", "compress"};
  return names[static_cast<int>(format)];
}

std::optional<std::string> compression_warning(std::string_view name, std::string_view start,
                                               std::string_view flag) {
  const Format format = format_of(start);
  if (format == Format::Plain || format > Format::Bzip2) return std::nullopt;
  return std::string(name).append(": the file is compressed with " + name_of(format) + "; use ") +=
         flag;
}

}  // namespace hawk::compression
