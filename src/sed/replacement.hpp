// The right side of an s command: literal texts, groups and changes of case.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "regex/regex.hpp"
#include "sed/scanner.hpp"
#include "support/buffer.hpp"

namespace hawk::sed {

class Replacement {
 public:
  static constexpr std::size_t max_group = 9;

  // `source` was taken from `scanner`, which reports its errors.
  Replacement(std::string_view source, const Scanner& scanner, bool converts_case,
              std::pmr::memory_resource* memory);

  [[nodiscard]] std::size_t highest_group() const { return highest_group_; }

  // `groups` goes up to highest_group(), and `text` has padding after it.
  void expand(std::string_view text, std::span<const regex::Span> groups, Buffer& out) const {
    if (changes_case_) return expand_changing_case(text, groups, out);
    for (const Piece& piece : pieces_) {
      out.append_padded(literal_of(piece));
      if (piece.group != no_group) out.append_padded(text_of(text, groups[piece.group]));
    }
  }

 private:
  enum class Case : std::uint8_t { Kept, Upper, Lower };
  static constexpr std::uint8_t no_group = UINT8_MAX;

  // A literal text and then a group.
  struct Piece {
    std::size_t begin = 0;
    std::size_t size = 0;
    std::uint8_t group = no_group;
    Case first = Case::Kept;  // For its first character, overriding `all`.
    Case all = Case::Kept;
  };

  [[nodiscard]] std::string_view literal_of(const Piece& piece) const {
    return {literals_.data() + piece.begin, piece.size};
  }
  static std::string_view text_of(std::string_view text, regex::Span group) {
    return {text.data() + (group.begin == group.end ? 0 : group.begin), group.end - group.begin};
  }
  void expand_changing_case(std::string_view text, std::span<const regex::Span> groups,
                            Buffer& out) const;
  void append(std::string_view text, Case wanted, Buffer& out) const;

  std::pmr::vector<Piece> pieces_;
  std::pmr::string literals_;
  std::size_t highest_group_ = 0;
  bool changes_case_ = false;
  text::Encoding encoding_;
};

}  // namespace hawk::sed
