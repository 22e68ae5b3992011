// The mapping of a y command.
//
// Most map a few runs of bytes, as a-z to A-Z, and those are applied 16 bytes at a time.
#pragma once

#include <array>
#include <cstdint>
#include <memory_resource>
#include <string_view>
#include <vector>

#include "support/buffer.hpp"
#include "text/utf8.hpp"

namespace hawk::sed {

class Translation {
 public:
  // The two must have as many characters.
  Translation(std::string_view from, std::string_view to, text::Encoding encoding,
              std::pmr::memory_resource* memory);

  // `text` has padding after it.
  void apply(std::string_view text, Buffer& out) const;

 private:
  using Block [[gnu::vector_size(16)]] = std::uint8_t;

  // The bytes from `first` to `first + extent` have `shift` added.
  struct Run {
    Block first;
    Block extent;
    Block shift;
  };
  struct Pair {
    char32_t from;
    char32_t to;
    std::size_t place;  // in the command, which orders those with the same `from`
  };

  void find_runs();
  void apply_to_characters(std::string_view text, Buffer& out) const;

  std::array<std::uint8_t, 256> bytes_{};
  std::pmr::vector<Run> runs_;
  std::pmr::vector<Pair> characters_;  // Sorted. Empty if mapping bytes is enough.
};

}  // namespace hawk::sed
