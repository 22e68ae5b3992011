// The numeric conversions of printf. Each writes its sign and digits straight into the buffer;
// if the field turns out too narrow, they are then moved to make way for padding.
#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstring>

#include "text/digits.hpp"
#include "text/format.hpp"
#include "text/unicode.hpp"

namespace hawk::text {
namespace {

constexpr int default_precision = 6;

// No double has a digit other than zero further than this from its first, or from the point.
constexpr int max_useful_precision = 1100;

// One number being written: a prefix (sign, "0x"), then digits. `room` must cover both and
// whatever insert() adds.
class Field {
 public:
  Field(Buffer& out, const Spec& spec, std::size_t room)
      : out_(out),
        spec_(spec),
        start_(out.room(room + static_cast<std::size_t>(spec.width))),
        digits_(start_),
        end_(start_) {}

  [[nodiscard]] char* digits() const { return digits_; }
  [[nodiscard]] char* end() const { return end_; }
  [[nodiscard]] std::ptrdiff_t digit_count() const { return end_ - digits_; }

  void add_prefix(char byte) { *digits_++ = byte; }

  void add_sign(bool negative) {
    const char sign = negative ? '-' : spec_.positive_sign;
    *digits_ = sign;
    digits_ += sign != 0;
  }

  void set_end(char* end) { end_ = end; }

  // Does nothing unless `count` is positive.
  void insert(char* at, char byte, std::ptrdiff_t count) {
    if (count <= 0) return;
    out_.move_in_steps(at + count, at, end_ - at);
    out_.set_in_steps(at, byte, count);
    end_ += count;
  }

  void capitalise() {
    for (char* at = start_; at != end_; ++at) {
      *at = static_cast<char>(to_upper_ascii(static_cast<unsigned char>(*at)));
    }
  }

  void finish(bool may_pad_with_zeros) {
    const std::ptrdiff_t missing = spec_.width - (end_ - start_);
    if (missing > 0) pad(missing, may_pad_with_zeros && spec_.zero_pad);
    out_.commit(end_);
  }

 private:
  // The usual short field takes two fixed-size stores, which the buffer's padding has room for.
  void pad(std::ptrdiff_t missing, bool with_zeros) {
    constexpr std::ptrdiff_t block = 16;
    char* at = spec_.left_align ? end_ : with_zeros ? digits_ : start_;
    const char byte = with_zeros && !spec_.left_align ? '0' : ' ';
    if (missing > block || end_ - at > block) {
      insert(at, byte, missing);
      return;
    }
    char moved[block];
    std::memcpy(moved, at, block);
    std::memset(at, byte, block);
    std::memcpy(at + missing, moved, block);
    end_ += missing;
  }

  Buffer& out_;
  const Spec& spec_;
  char* start_;
  char* digits_;
  char* end_;
};

bool is_capital(char verb) { return verb < 'a'; }
bool is_signed_verb(char verb) { return verb == 'd' || verb == 'i'; }

std::size_t precision_room(const Spec& spec) {
  return static_cast<std::size_t>(std::max(spec.precision, 0));
}

// The precision of an integer is its least number of digits, and overrides the 0 flag.
void finish_integer(Field& field, const Spec& spec) {
  field.insert(field.digits(), '0', spec.precision - field.digit_count());
  field.finish(spec.precision < 0);
}

void append_signed(Buffer& out, const Spec& spec, std::int64_t value) {
  Field field(out, spec, 1 + integer_room + precision_room(spec));
  field.add_sign(value < 0);
  const bool no_digits = spec.precision == 0 && value == 0;
  field.set_end(no_digits ? field.digits() : write_unsigned(field.digits(), magnitude_of(value)));
  finish_integer(field, spec);
}

void append_unsigned(Buffer& out, const Spec& spec, std::uint64_t value) {
  constexpr std::size_t max_digits = 64;
  const int radix = spec.verb == 'u'            ? 10
                    : spec.verb == 'o'          ? 8
                    : (spec.verb | 0x20) == 'x' ? 16
                                                : 2;
  Field field(out, spec, 2 + max_digits + precision_room(spec));
  if (spec.alternate && value != 0 && (radix == 16 || radix == 2)) {
    field.add_prefix('0');
    field.add_prefix(spec.verb);
  }
  char* end = field.digits();
  if (spec.alternate && radix == 8) *end++ = '0';
  if (value != 0 || (spec.precision != 0 && end == field.digits())) {
    end = std::to_chars(end, end + max_digits, value, radix).ptr;
  }
  field.set_end(end);
  if (spec.verb == 'X') field.capitalise();
  finish_integer(field, spec);
}

void append_non_finite(Buffer& out, const Spec& spec, double value) {
  Field field(out, spec, whole_room);
  field.set_end(write_whole(field.digits(), value));
  if (is_capital(spec.verb)) field.capitalise();
  field.finish(false);
}

char* write_scientific(char* to, double magnitude, int precision) {
  return std::to_chars(to, to + general_room(precision), magnitude, std::chars_format::scientific,
                       precision)
      .ptr;
}

// Without a precision, as many digits as the value has.
char* write_hexadecimal(char* to, double magnitude, int precision) {
  constexpr auto hex = std::chars_format::hex;
  if (precision < 0) return std::to_chars(to, to + general_room(0), magnitude, hex).ptr;
  return std::to_chars(to, to + general_room(precision), magnitude, hex, precision).ptr;
}

// "%#g" is "%e" or "%f" with every digit kept; the exponent after rounding decides which.
char* write_general_with_zeros(char* to, double magnitude, int precision) {
  precision = std::max(precision, 1);
  char* end = write_scientific(to, magnitude, precision - 1);
  const char* sign = std::find(to, end, 'e') + 1;
  int exponent = 0;
  std::from_chars(sign + (*sign == '+'), end, exponent);
  if (exponent < -4 || exponent >= precision) return end;
  return write_fixed(to, magnitude, precision - 1 - exponent);
}

}  // namespace

void append_integer(Buffer& out, const Spec& spec, std::int64_t value) {
  if (is_signed_verb(spec.verb)) {
    append_signed(out, spec, value);
  } else {
    append_unsigned(out, spec, static_cast<std::uint64_t>(value));
  }
}

void append_integer(Buffer& out, const Spec& spec, double value) {
  if (is_in_integer_range(value)) {
    append_integer(out, spec, static_cast<std::int64_t>(value));
  } else if (!std::isfinite(value)) {
    append_non_finite(out, spec, value);
  } else if (is_signed_verb(spec.verb)) {
    Field field(out, spec, 1 + whole_room + precision_room(spec));
    field.add_sign(value < 0);
    field.set_end(write_whole(field.digits(), std::fabs(value)));
    finish_integer(field, spec);
  } else if (value > 0 && value < 0x1p64) {
    append_unsigned(out, spec, static_cast<std::uint64_t>(value));
  } else {
    Spec general = spec;
    general.verb = 'g';
    append_float(out, general, value);
  }
}

void append_float(Buffer& out, const Spec& spec, double value) {
  if (!std::isfinite(value)) [[unlikely]] {
    append_non_finite(out, spec, value);
    return;
  }
  const char verb = static_cast<char>(spec.verb | 0x20);
  const int wanted = spec.precision < 0 && verb != 'a' ? default_precision : spec.precision;
  const int precision = std::min(wanted, max_useful_precision);
  const int extra_zeros = verb == 'g' && !spec.alternate ? 0 : wanted - precision;
  const double magnitude = std::fabs(value);

  // Sixteen more bytes cover the prefix, a forced point and the leading zeros of "%#g".
  Field field(out, spec, 16 + fixed_room(precision) + static_cast<std::size_t>(extra_zeros));
  field.add_sign(std::signbit(value));
  if (verb == 'f') {
    field.set_end(write_fixed(field.digits(), magnitude, precision));
  } else if (verb == 'e') {
    field.set_end(write_scientific(field.digits(), magnitude, precision));
  } else if (verb == 'a') {
    field.add_prefix('0');
    field.add_prefix('x');
    field.set_end(write_hexadecimal(field.digits(), magnitude, precision));
  } else if (spec.alternate) {
    field.set_end(write_general_with_zeros(field.digits(), magnitude, precision));
  } else {
    field.set_end(write_general(field.digits(), magnitude, precision));
  }

  char* exponent = nullptr;
  if (spec.alternate || extra_zeros > 0) {
    exponent = std::find(field.digits(), field.end(), verb == 'a' ? 'p' : 'e');
    if (std::find(field.digits(), exponent, '.') == exponent) field.insert(exponent++, '.', 1);
  }
  if (is_capital(spec.verb)) field.capitalise();
  field.insert(exponent, '0', extra_zeros);
  field.finish(true);
}

}  // namespace hawk::text
