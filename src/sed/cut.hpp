// Picks characters and fields from a line: the C command, and all of cut mode.
#pragma once

#include <cstddef>
#include <memory_resource>
#include <string>
#include <string_view>
#include <vector>

#include "sed/scanner.hpp"
#include "support/buffer.hpp"

namespace hawk::sed {

class Selector {
 public:
  Selector(text::Encoding encoding, std::pmr::memory_resource* memory)
      : ranges_(memory),
        input_delimiter_(" ", memory),
        output_delimiter_(" ", memory),
        encoding_(encoding) {}

  // Reads what follows the letter C, flags included.
  void parse_command(Scanner& scanner);
  // Reads one part of a selector of cut mode.
  void parse_standalone(Scanner& scanner);

  [[nodiscard]] bool empty() const { return ranges_.empty(); }

  // Returns false if the line is to be deleted. `fields` is room to work in.
  bool apply(std::string_view line, std::pmr::vector<std::string_view>& fields, Buffer& out) const;

 private:
  // Counted from 0, and both included.
  struct Range {
    bool of_fields;
    bool reversed;
    std::size_t low;
    std::size_t high;
  };

  void parse_item(Scanner& scanner);
  void parse_range(Scanner& scanner);
  void split(std::string_view line, std::pmr::vector<std::string_view>& fields) const;
  [[nodiscard]] std::string_view characters_of(std::string_view line, const Range& range) const;
  void append_reversed(std::string_view characters, Buffer& out) const;

  std::pmr::vector<Range> ranges_;
  std::pmr::string input_delimiter_;
  std::pmr::string output_delimiter_;
  text::Encoding encoding_;
  std::size_t fields_needed_ = 0;
  bool selects_characters_ = false;
  bool naming_fields_ = false;  // The kind of a bare range.
  bool standalone_ = false;
  bool folds_delimiters_ = false;
  bool splits_at_space_ = false;
  bool drops_undelimited_ = false;
};

}  // namespace hawk::sed
