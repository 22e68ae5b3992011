// Gives wide characters their DFA columns as texts bring them up.
//
// Two characters share a column when every set of the pattern gives both the same answer. So a
// Unicode class costs nothing until a wide character is seen, and then one test per character.
#pragma once

#include <cstdint>
#include <map>
#include <memory_resource>
#include <string>
#include <vector>

#include "regex/compiled.hpp"

namespace hawk::regex {

class WideColumns {
 public:
  WideColumns(const Compiled& pattern, std::pmr::memory_resource* memory)
      : pattern_(pattern), page_starts_(memory), pages_(memory), by_answers_(memory) {}

  Column column_of(char32_t code) {
    if (pattern_.wide_alike) return pattern_.narrow_columns_end;
    if (code / page_size < page_starts_.size()) {
      const Column known = pages_[page_starts_[code / page_size] + code % page_size];
      if (known != wide_column) return known;
    }
    return classify(code);
  }

 private:
  static constexpr std::size_t page_size = 256;

  Column classify(char32_t code);

  const Compiled& pattern_;
  std::pmr::vector<std::uint32_t> page_starts_;  // Pages not yet seen share a blank one at 0.
  std::pmr::vector<Column> pages_;
  std::pmr::map<std::pmr::string, Column> by_answers_;
};

}  // namespace hawk::regex
