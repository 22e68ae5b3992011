// The messages are worded as users of GNU sed know them.
#include "option_scanner.hpp"

#include <algorithm>
#include <cstring>
#include <string>

#include "option_values.hpp"

namespace hawk::cli {

std::optional<OptionScanner::Found> OptionScanner::next() {
  while (*letters_ == '\0') {
    if (words_.empty()) return std::nullopt;
    const char* const word = take_word();
    if (options_ended_ || word[0] != '-' || word[1] == '\0') {
      operands_.push_back(word);
      options_ended_ |= operand_ends_options_;
    } else if (word[1] != '-') {
      letters_ = word + 1;
    } else if (word[2] == '\0') {
      options_ended_ = true;
    } else {
      return take_name(word);
    }
  }
  return take_letter();
}

const char* OptionScanner::take_word() {
  const char* const word = words_.front();
  words_ = words_.subspan(1);
  return word;
}

OptionScanner::Found OptionScanner::take_letter() {
  const char letter = *letters_++;
  const auto option = std::ranges::find(known_, letter, &Known::letter);
  if (option == known_.end()) throw UsageError(std::string("invalid option -- '") + letter + "'");
  const auto index = static_cast<std::size_t>(option - known_.begin());
  if (option->takes == Takes::Nothing) return {index, nullptr};
  if (*letters_ != '\0') return {index, std::exchange(letters_, "")};
  if (option->takes == Takes::OptionalValue) return {index, nullptr};
  if (!words_.empty()) return {index, take_word()};
  throw UsageError(std::string("option requires an argument -- '") + letter + "'");
}

OptionScanner::Found OptionScanner::take_name(const char* word) {
  const std::size_t index = index_named(word);
  const Known& option = known_[index];
  const auto misuse = [&](const char* how) {
    return UsageError("option '--" + std::string(option.name) + "' " + how);
  };
  if (const char* const equals = std::strchr(word, '=')) {
    if (option.takes == Takes::Nothing) throw misuse("doesn't allow an argument");
    return {index, equals + 1};
  }
  if (option.takes != Takes::Value) return {index, nullptr};
  if (words_.empty()) throw misuse("requires an argument");
  return {index, take_word()};
}

std::size_t OptionScanner::index_named(std::string_view word) const {
  const std::string_view start = word.substr(0, word.find('=')).substr(2);
  std::vector<std::size_t> fitting;
  for (std::size_t index = 0; index < known_.size(); ++index) {
    const Known& option = known_[index];
    if (option.name.empty() || !option.name.starts_with(start)) continue;
    if (option.name == start) return index;
    if (fitting.empty() || option.letter == 0 || option.letter != known_[fitting[0]].letter) {
      fitting.push_back(index);
    }
  }
  const auto yields = [&](std::size_t index) { return known_[index].yields; };
  if (!std::ranges::all_of(fitting, yields)) std::erase_if(fitting, yields);
  if (fitting.size() == 1) return fitting[0];
  if (fitting.empty()) throw UsageError("unrecognized option '" + std::string(word) + "'");
  std::string message = "option '" + std::string(word) + "' is ambiguous; possibilities:";
  for (const std::size_t index : fitting) message.append(" '--").append(known_[index].name) += '\'';
  throw UsageError(message);
}

}  // namespace hawk::cli
