#include "sed/scanner.hpp"

#include <algorithm>
#include <charconv>

#include "regex/sed_tokens.hpp"

namespace hawk::sed {

Position Scanner::previous() const {
  return {part_, std::max<std::size_t>(position().offset, 1) - 1};
}

bool Scanner::accept(char byte) {
  if (!rest.starts_with(byte)) return false;
  rest.remove_prefix(1);
  return true;
}

std::string_view Scanner::take(std::size_t size) {
  const std::string_view taken = rest.substr(0, size);
  rest.remove_prefix(taken.size());
  return taken;
}

std::string_view Scanner::take_character() {
  return take(at_end() ? 0 : character_size(rest, encoding_));
}

std::optional<std::uint64_t> Scanner::take_number() {
  constexpr std::uint64_t largest = std::uint64_t{1} << 62;
  const std::string_view digits = take(rest.find_first_not_of("0123456789"));
  if (digits.empty()) return std::nullopt;
  std::uint64_t number = largest;
  std::from_chars(digits.data(), digits.data() + digits.size(), number);
  return std::min(number, largest);
}

std::optional<char> Scanner::take_escape(std::string_view& text) const {
  try {
    return regex::take_sed_escape(text);
  } catch (const regex::SyntaxError& error) {
    fail(error.what());
  }
}

}  // namespace hawk::sed
