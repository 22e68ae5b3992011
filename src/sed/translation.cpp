#include "sed/translation.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>
#include <utility>

namespace hawk::sed {
namespace {

// With more, looking up each byte is faster.
constexpr std::size_t max_runs = 10;

}  // namespace

// As in GNU sed, a character that is listed twice takes its first image in UTF-8, and otherwise its
// last.
Translation::Translation(std::string_view from, std::string_view to, text::Encoding encoding,
                         std::pmr::memory_resource* memory)
    : runs_(memory), characters_(memory) {
  const bool utf8 = encoding == text::Encoding::Utf8;
  if (utf8 && !(text::is_ascii(from) && text::is_ascii(to))) {
    while (!from.empty()) {
      const text::Decoded source = text::decode(from);
      const text::Decoded image = text::decode(to);
      characters_.push_back({source.code, image.code, characters_.size()});
      from.remove_prefix(source.size);
      to.remove_prefix(image.size);
    }
    std::ranges::sort(characters_, {},
                      [](const Pair& pair) { return std::pair(pair.from, pair.place); });
    return;
  }
  std::iota(bytes_.begin(), bytes_.end(), 0);
  for (std::size_t count = 0; count < from.size(); ++count) {
    const std::size_t at = utf8 ? from.size() - 1 - count : count;
    bytes_[static_cast<std::uint8_t>(from[at])] = static_cast<std::uint8_t>(to[at]);
  }
  find_runs();
}

void Translation::find_runs() {
  const auto shift_of = [&](std::size_t byte) {
    return static_cast<std::uint8_t>(bytes_[byte] - byte);
  };
  const auto spread = [](std::size_t byte) { return Block{} + static_cast<std::uint8_t>(byte); };
  for (std::size_t first = 0, end = 0; first < bytes_.size(); first = end) {
    while (end < bytes_.size() && shift_of(end) == shift_of(first)) ++end;
    if (shift_of(first) == 0) continue;
    runs_.push_back({spread(first), spread(end - first - 1), spread(shift_of(first))});
  }
}

void Translation::apply(std::string_view text, Buffer& out) const {
  if (!characters_.empty()) return apply_to_characters(text, out);
  char* const to = out.room(text.size());
  if (runs_.size() > max_runs) {
    std::ranges::transform(text, to, [&](std::uint8_t byte) { return bytes_[byte]; });
  } else {
    for (std::size_t at = 0; at < text.size(); at += sizeof(Block)) {
      Block block;
      std::memcpy(&block, text.data() + at, sizeof block);
      Block mapped = block;
      for (const Run& run : runs_) {
        mapped += reinterpret_cast<Block>(block - run.first <= run.extent) & run.shift;
      }
      std::memcpy(to + at, &mapped, sizeof mapped);
    }
  }
  out.commit(to + text.size());
}

void Translation::apply_to_characters(std::string_view text, Buffer& out) const {
  while (!text.empty()) {
    auto [code, size] = text::decode(text);
    text.remove_prefix(size);
    if (code >= characters_.front().from) {
      const auto pair = std::ranges::lower_bound(characters_, code, {}, &Pair::from);
      if (pair != characters_.end() && pair->from == code) code = pair->to;
    }
    out.commit(text::encode(out.room(text::max_encoded_size), code));
  }
}

}  // namespace hawk::sed
