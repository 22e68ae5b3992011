// The characters that one position of a pattern accepts: a literal, a dot or a bracket.
//
// A character is narrow if it is a byte that means the same wherever it stands: ASCII in UTF-8
// mode, and any byte otherwise. Narrow members are listed. Wide ones, which include stray bytes,
// are only described, and the description is tried on the characters that a text really has.
#pragma once

#include <cstdint>
#include <memory_resource>
#include <optional>
#include <vector>

#include "regex/byte_set.hpp"
#include "text/unicode.hpp"

namespace hawk::regex {

class CharSet {
 public:
  enum class Wide : std::uint8_t { None, Some, All };

  CharSet(bool utf8, std::pmr::memory_resource* memory) : ranges_(memory), utf8_(utf8) {}

  // Add members first, then fold, then negate.
  void add(char32_t first, char32_t last);
  void add(text::CharClass which);
  void add_narrow(const ByteSet& members) { narrow_ |= members; }
  // ASCII letters are never paired with wide ones, so a set of ASCII stays narrow.
  void fold_case();
  void negate();

  [[nodiscard]] bool contains(char32_t code) const {
    return code < wide_start() ? narrow_.contains(static_cast<std::uint8_t>(code))
                               : contains_wide(code);
  }
  [[nodiscard]] const ByteSet& narrow() const { return narrow_; }
  // Some may also be the answer for a set that happens to have none or all.
  [[nodiscard]] Wide wide() const;
  // Every byte that can occur in a member, and perhaps more.
  [[nodiscard]] ByteSet bytes() const;
  // The only member, if there is one and it is a wide code point.
  [[nodiscard]] std::optional<char32_t> sole_wide_member() const;

 private:
  struct Range {
    char32_t first;
    char32_t last;
  };

  [[nodiscard]] char32_t wide_start() const { return utf8_ ? 0x80 : 0x100; }
  [[nodiscard]] bool contains_wide(char32_t code) const;
  [[nodiscard]] bool describes(char32_t code) const;

  ByteSet narrow_;
  std::pmr::vector<Range> ranges_;
  std::uint16_t classes_ = 0;  // A bit for each text::CharClass.
  bool utf8_;
  bool folded_ = false;
  bool negated_ = false;
};

// What \w accepts and \y looks for.
inline bool is_word_character(char32_t code, bool utf8) {
  return code == '_' || ((utf8 || code < 0x80) && text::is_in_class(code, text::CharClass::Alnum));
}

}  // namespace hawk::regex
