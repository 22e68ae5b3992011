#include "regex/wide_columns.hpp"

#include <algorithm>
#include <utility>

namespace hawk::regex {

Column WideColumns::classify(char32_t code) {
  std::pmr::string answers(1, static_cast<char>(pattern_.side_of(code)), pages_.get_allocator());
  const auto& sets = pattern_.tree.sets;
  for (std::uint32_t i = 0; i < sets.size(); ++i) {
    if (sets[i].wide() == CharSet::Wide::Some && sets[i].contains(code)) {
      answers.append(reinterpret_cast<const char*>(&i), sizeof i);
    }
  }
  const auto unused = static_cast<Column>(pattern_.narrow_columns_end + by_answers_.size());
  const Column column = by_answers_.try_emplace(std::move(answers), unused).first->second;

  const std::size_t page = code / page_size;
  if (pages_.empty()) pages_.resize(page_size, wide_column);
  page_starts_.resize(std::max(page_starts_.size(), page + 1));
  if (page_starts_[page] == 0) {
    pages_.resize(pages_.size() + page_size, wide_column);
    page_starts_[page] = static_cast<std::uint32_t>(pages_.size() - page_size);
  }
  pages_[page_starts_[page] + code % page_size] = column;
  return column;
}

}  // namespace hawk::regex
