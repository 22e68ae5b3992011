// A cursor over one part of a script, which is the text of one -e or one file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "text/utf8.hpp"

namespace hawk::sed {

struct Position {
  std::size_t part = 0;
  std::size_t offset = 0;
};

class ScriptError : public std::runtime_error {
 public:
  enum class Kind : std::uint8_t { Syntax, UnknownLabel, Denied };

  ScriptError(const std::string& reason, Position where, Kind which = Kind::Syntax)
      : std::runtime_error(reason), position(where), kind(which) {}

  Position position;
  Kind kind;
};

inline std::size_t character_size(std::string_view text, text::Encoding encoding) {
  return encoding == text::Encoding::Utf8 ? text::decode(text).size : 1;
}

class Scanner {
 public:
  Scanner(std::string_view text, std::size_t part, text::Encoding encoding)
      : rest(text), size_(text.size()), part_(part), encoding_(encoding) {}

  [[nodiscard]] bool at_end() const { return rest.empty(); }
  [[nodiscard]] bool at_one_of(std::string_view bytes) const {
    return !at_end() && bytes.find(rest.front()) != std::string_view::npos;
  }
  [[nodiscard]] Position position() const { return {part_, size_ - rest.size()}; }
  // Of the byte that was taken last.
  [[nodiscard]] Position previous() const;
  [[nodiscard]] text::Encoding encoding() const { return encoding_; }

  bool accept(char byte);
  std::string_view take(std::size_t size);
  // Empty at the end.
  std::string_view take_character();
  // Up to one of `bytes`, or the end.
  std::string_view take_until(std::string_view bytes) { return take(rest.find_first_of(bytes)); }
  // A number that is too large becomes one that no count reaches.
  std::optional<std::uint64_t> take_number();
  void skip(std::string_view bytes) { take(rest.find_first_not_of(bytes)); }
  void skip_blanks() { skip(" \t"); }

  // Blames the byte that was taken last.
  [[noreturn]] void fail(const std::string& reason) const { throw ScriptError(reason, previous()); }

  // As regex::take_sed_escape, for text that was taken from here.
  std::optional<char> take_escape(std::string_view& text) const;

  std::string_view rest;

 private:
  std::size_t size_;
  std::size_t part_;
  text::Encoding encoding_;
};

}  // namespace hawk::sed
