// Checks a record and picks the wanted members out of it, quickly if it is like those before it.
//
// One program writes all the records of a file, so they tend to differ only in their values. A
// shape is a record with holes for those. Another record that has the same bytes between the holes,
// and valid values in them, is valid too, and each wanted name means the same hole in it. For that
// to hold, no hole that a name leads into may take a container.
#pragma once

#include <cstddef>
#include <memory_resource>
#include <span>
#include <string_view>
#include <vector>

#include "json/outline.hpp"

namespace hawk::json {

class Picker {
 public:
  // The names must outlive this.
  Picker(std::span<const std::string_view> names, Lines lines, std::pmr::memory_resource* memory,
         simd::Level level);

  // Reads the value that `text` starts with, and fills a slot for each name. One more is scratch.
  Scan pick(std::string_view text, Token* slots) {
    if (has_shape_) [[likely]] {
      Scan scan = outline_.follow(text, lines_, steps_.data(), slots);
      if (scan.problem == Problem::None) [[likely]] {
        for (const auto& [slot, type] : without_hole_) slots[slot].type = type;
        scan.ascii = scan.ascii && shape_is_ascii_;
        misses_ = 0;
        return scan;
      }
    }
    return pick_slowly(text, slots);
  }

 private:
  Scan pick_slowly(std::string_view text, Token* slots);
  void learn(std::string_view text);
  void add_steps(std::string_view bytes, Step::Then then, std::size_t slot);

  std::span<const std::string_view> names_;
  Lines lines_;
  Outline outline_;
  std::pmr::vector<Step> steps_;
  std::pmr::vector<std::pair<std::size_t, Type>> without_hole_;  // slots, and what they get
  std::pmr::vector<std::uint32_t> entered_;
  std::pmr::vector<std::pair<std::uint32_t, std::size_t>> wanted_;  // nodes, and their slots
  bool has_shape_ = false;
  bool shape_is_ascii_ = true;
  unsigned misses_ = 0;  // in a row
};

}  // namespace hawk::json
