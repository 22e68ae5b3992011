// Character encodings other than our own, UTF-8, through iconv.
//
// A character that an encoding lacks is written as `?`. Bytes that cannot be decoded are an
// InputError with the code EILSEQ, whose message gives their position.
#pragma once

#include <iconv.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "support/buffer.hpp"

namespace hawk::io {

class Codepage {
 public:
  // utf8, utf16 (native byte order, no mark), mb8 (Latin-1), or any name that iconv knows, such as
  // cp949. Case does not matter.
  static std::optional<Codepage> find(std::string_view name);
  // What to add to a message that find() has failed. Mostly nothing.
  [[nodiscard]] static std::string why_missing();

  // As it was given to find().
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::string& iconv_name() const { return iconv_name_; }

  // Then nothing is converted, and any bytes pass.
  [[nodiscard]] bool is_utf8() const { return iconv_name_ == "UTF-8"; }

  // Each appends a whole text to `out`, which must not hold it. Errors name the text `subject`.
  void decode(std::string_view bytes, Buffer& out, std::string_view subject = "the text") const;
  void encode(std::string_view utf8, Buffer& out) const;

 private:
  Codepage(std::string_view name, std::string_view iconv_name)
      : name_(name), iconv_name_(iconv_name) {}

  std::string name_;
  std::string iconv_name_;
};

// Converts a text that comes in pieces.
class Converter {
 public:
  enum class Direction : std::uint8_t { Decode, Encode };

  // Throws Error.
  Converter(const Codepage& codepage, Direction direction);
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter();

  // Appends to `out`, and leaves in `text` an incomplete last character, unless this piece is the
  // `last`. Returns false if it stopped at bytes that cannot be decoded.
  bool convert(std::string_view& text, Buffer& out, bool last);

  // After convert() has returned false: replaces those bytes with U+FFFD and throws InputError.
  [[noreturn]] void reject(std::string_view& text, Buffer& out, std::string_view subject);

  [[nodiscard]] bool has_substituted() const { return has_substituted_; }

 private:
  int run(std::string_view* text, Buffer& out);

  Codepage codepage_;
  iconv_t state_;
  Direction direction_;
  bool has_substituted_ = false;  // A `?` for a character.
  std::uint64_t position_ = 0;    // How many bytes have been converted.
};

}  // namespace hawk::io
