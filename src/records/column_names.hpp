// The names in a header, and which column a name in a program means.
//
// An exact match comes first. Failing that, case and blanks do not count, as long as only one
// column then fits.
#pragma once

#include <cstddef>
#include <memory_resource>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "hash/hash.hpp"
#include "records/field_splitter.hpp"

namespace hawk::records {

class ColumnNames {
 public:
  explicit ColumnNames(std::pmr::memory_resource* memory = std::pmr::new_delete_resource())
      : row_(memory), names_(memory), exact_(memory), folded_(memory) {}
  ColumnNames(const ColumnNames&) = delete;
  ColumnNames& operator=(const ColumnNames&) = delete;
  ~ColumnNames() = default;

  // Any split will do, not only CSV. `position` starts each message, and is like "in.csv:1".
  void assign(const FieldEdges& header, std::string position, std::string_view row);

  [[nodiscard]] std::size_t size() const { return names_.size(); }

  // As the header spells it. `number` is from 1 to size().
  [[nodiscard]] std::string_view name(std::size_t number) const { return names_[number - 1]; }

  // The header as it stands in the file.
  [[nodiscard]] std::string_view row() const { return row_; }

  // Whether any column fits.
  [[nodiscard]] bool has(std::string_view name) const;
  // From 1. Throws Error, listing the columns, if none fits or several do.
  [[nodiscard]] std::size_t number_of(std::string_view name) const;

 private:
  static constexpr std::size_t several = 0;

  [[noreturn]] void refuse(std::string_view name, bool ambiguous) const;

  std::string position_;
  std::pmr::string row_;
  std::pmr::vector<std::pmr::string> names_;
  std::pmr::unordered_map<std::string_view, std::size_t, KeyHash> exact_;
  std::pmr::unordered_map<std::pmr::string, std::size_t, KeyHash> folded_;
};

}  // namespace hawk::records
