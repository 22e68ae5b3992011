// printf, in two halves. A Format is a format string taken apart once; the append functions each
// write one conversion. Between them stands the caller, who owns the arguments:
//
//   for (const Piece& piece : format.pieces()) {
//     out.append_padded(piece.literal);
//     if (piece.kind == Conversion::None) break;
//     Spec spec = piece.spec;
//     if (piece.width_argument != no_argument) spec.set_width(...);
//     if (piece.precision_argument != no_argument) spec.set_precision(...);
//     append_integer(out, spec, arguments[piece.argument]);  // or another, by piece.kind
//   }
//
// Conversions do what C says. Where C is silent they do what gawk does.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "support/buffer.hpp"
#include "text/utf8.hpp"

namespace hawk::text {

struct FormatError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// How one conversion is to look.
struct Spec {
  std::int32_t width = 0;
  std::int32_t precision = -1;  // negative: none given
  char verb = 0;
  char positive_sign = 0;  // '+', ' ' or none
  bool left_align = false;
  bool zero_pad = false;
  bool alternate = false;
  bool grouped = false;  // the ' flag, which only a NumericLocale heeds

  // For the values of `*`: a negative width aligns left, a negative precision is none. Both throw
  // FormatError beyond 2^31 - 1.
  void set_width(std::int64_t value);
  void set_precision(std::int64_t value);
};

enum class Conversion : std::uint8_t {
  None,       // the text after the last conversion
  Integer,    // d i o x X u b B: append_integer
  Float,      // e E f F g G a A: append_float
  String,     // s: append_string
  Character,  // c: append_character or append_first_character
  Escaped,    // k K w W: append_escaped
  Any,        // v: the caller chooses by the type of the argument
};

inline constexpr std::int32_t no_argument = -1;

// Literal text, then a conversion. Arguments count from 0, the first after the format.
struct Piece {
  std::string_view literal;  // fit for Buffer::append_padded
  Spec spec;
  Conversion kind = Conversion::None;
  bool is_bare = false;  // just %s or %d
  std::int32_t argument = no_argument;
  std::int32_t width_argument = no_argument;
  std::int32_t precision_argument = no_argument;
};

// Whether b B k K w W v are conversions.
enum class Verbs : std::uint8_t { Posix, Hawk };

class Format {
 public:
  // "%%" becomes literal text, and so does a conversion that is unknown or unfinished. Length
  // modifiers have no effect. Throws FormatError for an absurd width, precision or
  // position, and for a format that numbers only some of its arguments.
  explicit Format(std::string_view source,
                  std::pmr::memory_resource* memory = std::pmr::new_delete_resource(),
                  Verbs verbs = Verbs::Hawk);
  Format(Format&&) noexcept = default;
  Format& operator=(Format&&) = delete;

  // Only the last can be of kind None, and then its literal is not empty.
  [[nodiscard]] std::span<const Piece> pieces() const { return pieces_; }

  // Every argument that a piece names is below this.
  [[nodiscard]] std::size_t argument_count() const { return argument_count_; }

 private:
  std::pmr::vector<char> literals_;
  std::pmr::vector<Piece> pieces_;
  std::size_t argument_count_ = 0;
};

// Verbs other than d and i show a negative number in 64-bit two's complement.
void append_integer(Buffer& out, const Spec& spec, std::int64_t value);

// Drops the fraction. Beyond 64 bits, d and i print every digit and the other verbs act as g.
void append_integer(Buffer& out, const Spec& spec, double value);

// Here and above, infinity and NaN always have a sign.
void append_float(Buffer& out, const Spec& spec, double value);

// Width and precision count characters. No `text` below may point into `out`.
void append_string(Buffer& out, const Spec& spec, std::string_view text, Encoding encoding);

// A code that the encoding has no character for gives its lowest byte.
void append_character(Buffer& out, const Spec& spec, std::int64_t code, Encoding encoding);

// An empty text gives a NUL.
void append_first_character(Buffer& out, const Spec& spec, std::string_view text,
                            Encoding encoding);

// Width and precision count the characters of `text`, not those of the escapes.
void append_escaped(Buffer& out, const Spec& spec, std::string_view text, Encoding encoding);

}  // namespace hawk::text
