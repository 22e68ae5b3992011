// Owned text for the front end. std::string is not used because clang cannot evaluate
// libstdc++ 12's at compile time.
#pragma once

#include <concepts>
#include <cstdint>
#include <string_view>
#include <vector>

namespace hawk::compiler {

using Text = std::vector<char>;

constexpr std::string_view view(const Text& text) { return {text.data(), text.size()}; }

constexpr void append(Text& text, std::string_view more) {
  for (const char byte : more) text.push_back(byte);
}

constexpr void append(Text& text, const Text& more) { append(text, view(more)); }

template <std::unsigned_integral Number>
constexpr void append(Text& text, Number number) {
  if (number >= 10) append(text, static_cast<Number>(number / 10));
  text.push_back(static_cast<char>('0' + number % 10));
}

// Joins texts and unsigned numbers.
template <typename... Parts>
constexpr Text join(const Parts&... parts) {
  Text text;
  (append(text, parts), ...);
  return text;
}

}  // namespace hawk::compiler
