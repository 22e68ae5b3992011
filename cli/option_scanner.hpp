// Reads options as GNU's tools do, which POSIX's getopt() cannot: in any order among the operands,
// and long ones by any unique prefix.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

namespace hawk::cli {

class OptionScanner {
 public:
  // A value that is optional must be in the option's own word.
  enum class Takes { Nothing, Value, OptionalValue };

  struct Known {
    char letter;            // 0 if there is none. Names that share one are synonyms.
    std::string_view name;  // empty if there is none
    Takes takes;
    bool yields = false;  // it is newer than the others, and takes no abbreviation from them
  };

  struct Found {
    std::size_t index;  // among the known
    const char* value;  // null if there is none
  };

  OptionScanner(std::vector<Known> known, std::span<const char* const> words,
                bool operand_ends_options)
      : known_(std::move(known)), words_(words), operand_ends_options_(operand_ends_options) {}

  // Nothing after the last. Throws UsageError.
  std::optional<Found> next();

  // All of them, once next() has given nothing.
  [[nodiscard]] std::span<const char* const> operands() const { return operands_; }

 private:
  const char* take_word();
  Found take_letter();
  Found take_name(const char* word);
  [[nodiscard]] std::size_t index_named(std::string_view word) const;

  std::vector<Known> known_;
  std::span<const char* const> words_;
  bool operand_ends_options_;
  bool options_ended_ = false;
  const char* letters_ = "";  // the rest of a word such as -ne
  std::vector<const char*> operands_;
};

}  // namespace hawk::cli
