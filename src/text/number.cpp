#include "text/number.hpp"

#ifdef HAWK_FAST_FLOAT
#include <fast_float/fast_float.h>
#endif

#include <charconv>
#include <limits>

#include "text/unicode.hpp"

namespace hawk::text {
namespace {

using detail::digit_value;
#ifdef HAWK_FAST_FLOAT
namespace floats = fast_float;
#else
namespace floats = std;
#endif

constexpr double infinity = std::numeric_limits<double>::infinity();

bool is_space(char byte) {
  return is_in_ascii_class(static_cast<unsigned char>(byte), CharClass::Space);
}

char lower(char byte) {
  return static_cast<char>(to_lower_ascii(static_cast<unsigned char>(byte)));
}

std::string_view skip_spaces(std::string_view text) {
  while (!text.empty() && is_space(text[0])) text.remove_prefix(1);
  return text;
}

// Removes a sign, and says whether it was a minus.
bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

std::size_t end_of_digits(std::string_view text, std::size_t at) {
  while (at < text.size() && digit_value(text[at]) <= 9) ++at;
  return at;
}

// The unsigned decimal number at the start of a text, found but not yet converted.
struct Numeral {
  std::string_view text;  // empty if there is none
  std::size_t whole_size = 0;
  std::size_t mantissa_size = 0;

  [[nodiscard]] bool is_only_digits() const { return whole_size == text.size(); }
};

Numeral find_numeral(std::string_view text) {
  const std::size_t whole = end_of_digits(text, 0);
  const bool has_point = whole < text.size() && text[whole] == '.';
  const std::size_t mantissa = has_point ? end_of_digits(text, whole + 1) : whole;
  if (mantissa == (has_point ? 1 : 0)) return {};
  std::size_t end = mantissa;
  if (mantissa + 1 < text.size() && lower(text[mantissa]) == 'e') {
    const std::size_t first =
        mantissa + 1 + (text[mantissa + 1] == '+' || text[mantissa + 1] == '-');
    if (const std::size_t last = end_of_digits(text, first); last > first) end = last;
  }
  return {text.substr(0, end), whole, mantissa};
}

// For a numeral that no double can hold: whether it is too large rather than too small.
bool overflows(const Numeral& numeral) {
  std::string_view digits = numeral.text.substr(numeral.mantissa_size);
  if (!digits.empty()) digits.remove_prefix(1);
  const bool negative = take_sign(digits);
  double exponent = 0;
  for (const char byte : digits) exponent = exponent * 10 + digit_value(byte);
  const double magnitude = static_cast<double>(numeral.whole_size) -
                           static_cast<double>(numeral.text.find_first_not_of("0."));
  return magnitude + (negative ? -exponent : exponent) > 0;
}

bool fits_in_integer(std::uint64_t magnitude, bool negative) {
  return magnitude <= std::uint64_t{INT64_MAX} + negative;
}

Number convert(const Numeral& numeral, bool negative) {
  const char* first = numeral.text.data();
  const char* last = first + numeral.text.size();
  if (std::uint64_t magnitude = 0; numeral.is_only_digits() &&
                                   std::from_chars(first, last, magnitude).ec == std::errc() &&
                                   fits_in_integer(magnitude, negative)) {
    return detail::signed_integer(magnitude, negative);
  }
  double value = 0;
  if (floats::from_chars(first, last, value).ec != std::errc()) {
    value = overflows(numeral) ? infinity : 0;
  }
  return Number::of(negative ? -value : value);
}

// `text` starts after any blanks.
std::optional<Number> parse_non_finite(std::string_view text) {
  if (text.size() < 4 || (text[0] != '+' && text[0] != '-') ||
      !skip_spaces(text.substr(4)).empty()) {
    return std::nullopt;
  }
  const char letters[] = {lower(text[1]), lower(text[2]), lower(text[3])};
  const std::string_view word(letters, sizeof letters);
  if (word != "inf" && word != "nan") return std::nullopt;
  const double value = word == "inf" ? infinity : std::numeric_limits<double>::quiet_NaN();
  return Number::of(text[0] == '-' ? -value : value);
}

// parse_word_padded for nine to sixteen bytes, such as time stamps and coordinates.
bool parse_two_words(std::string_view text, Number& number) {
  using Pair = unsigned __int128;
  if (text.size() <= word_size || text.size() > 2 * word_size) return false;
  const bool negative = text[0] == '-';
  const std::uint64_t sign = static_cast<std::uint64_t>(negative) * ('-' ^ '0');
  const std::uint64_t head = (load_word(text.data()) ^ repeat_byte('0') ^ sign)
                             << (128 - 8 * text.size());
  const std::uint64_t tail = load_word(text.data() + text.size() - word_size) ^ repeat_byte('0');
  const std::uint64_t head_marks = detail::mark_non_digits(head);
  const std::uint64_t tail_marks = detail::mark_non_digits(tail);
  const auto combine = [](Pair pair) {
    return detail::combine_digits(static_cast<std::uint64_t>(pair)) * 100'000'000 +
           detail::combine_digits(static_cast<std::uint64_t>(pair >> 64));
  };

  Pair digits = Pair{tail} << 64 | head;
  const Pair marks = Pair{tail_marks} << 64 | head_marks;
  if (marks == 0) {
    number = detail::signed_integer(combine(digits), negative);
    return true;
  }
  const Pair point = marks >> 7;
  digits ^= point * ('.' ^ '0');
  if (((marks & (marks - 1)) | (digits & point * 0xFF)) != 0) return false;
  const Pair whole = digits & (point - 1);
  const std::size_t decimals =
      head_marks != 0 ? 15 - first_marked_byte(head_marks) : 7 - first_marked_byte(tail_marks);
  number = detail::signed_decimal(combine((digits ^ whole) | whole << 8), decimals, negative);
  return true;
}

// Reads digits in a radix up to 36 until something else comes.
Number parse_digits(std::string_view text, unsigned radix, bool negative) {
  std::uint64_t exact = 0;
  long double rounded = 0;
  bool overflowed = false;
  for (const char byte : text) {
    const char letter = lower(byte);
    const bool is_letter = letter >= 'a' && letter <= 'z';
    const unsigned digit = is_letter ? static_cast<unsigned>(letter - 'a' + 10) : digit_value(byte);
    if (digit >= radix || (!is_letter && digit > 9)) break;
    overflowed |= __builtin_mul_overflow(exact, radix, &exact);
    overflowed |= __builtin_add_overflow(exact, digit, &exact);
    rounded = rounded * radix + digit;
  }
  if (!overflowed && fits_in_integer(exact, negative)) return {true, negative ? 0 - exact : exact};
  return Number::of(static_cast<double>(negative ? -rounded : rounded));
}

// The radix that a two-byte prefix names, or 0.
unsigned radix_of_prefix(std::string_view text) {
  if (text.size() < 2 || text[0] != '0') return 0;
  switch (lower(text[1])) {
    case 'x': return 16;
    case 'o': return 8;
    case 'b': return 2;
    default: return 0;
  }
}

}  // namespace

Number parse_any_prefix(std::string_view text) {
  if (Number number; parse_two_words(text, number)) return number;
  const std::string_view start = skip_spaces(text);
  std::string_view rest = start;
  const bool negative = take_sign(rest);
  const Numeral numeral = find_numeral(rest);
  if (numeral.text.empty()) return parse_non_finite(start).value_or(Number());
  return convert(numeral, negative);
}

std::optional<Number> detail::parse_any_whole(std::string_view text) {
  if (Number number; parse_two_words(text, number)) return number;
  const std::string_view start = skip_spaces(text);
  std::string_view rest = start;
  const bool negative = take_sign(rest);
  const Numeral numeral = find_numeral(rest);
  if (numeral.text.empty()) return parse_non_finite(start);
  if (!skip_spaces(rest.substr(numeral.text.size())).empty()) return std::nullopt;
  return convert(numeral, negative);
}

Number parse_in_radix(std::string_view text, std::int64_t radix) {
  if (radix < 0 || radix == 1 || radix > 36) return {};
  std::string_view digits = skip_spaces(text);
  const bool negative = take_sign(digits);
  const unsigned named = radix_of_prefix(digits);
  if (named != 0 && (radix == 0 || radix == named)) {
    return parse_digits(digits.substr(2), named, negative);
  }
  if (radix == 0) radix = digits.starts_with('0') && find_numeral(digits).is_only_digits() ? 8 : 10;
  if (radix == 10) return parse_prefix(text);
  return parse_digits(digits, static_cast<unsigned>(radix), negative);
}

Number parse_c_prefix(std::string_view text) {
  if (radix_of_prefix(text) == 16) return parse_digits(text.substr(2), 16, false);
  if (!text.starts_with('0')) return parse_prefix(text);
  const std::size_t end = text.find_first_not_of("01234567");
  const bool is_decimal = end != std::string_view::npos &&
                          std::string_view("89.eE").find(text[end]) != std::string_view::npos;
  return is_decimal ? parse_prefix(text) : parse_digits(text, 8, false);
}

std::optional<Number> parse_non_decimal(std::string_view text, bool whole) {
  constexpr std::string_view blanks = " \t\n\v\f\r";
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  text = text.substr(0, text.find_last_not_of(blanks) + 1);
  const bool has_sign = text.starts_with('-') || text.starts_with('+');
  const std::string_view digits = text.substr(has_sign ? 1 : 0);
  // A sign makes 010 decimal, but not 0x10.
  if (digits.size() > 2 && radix_of_prefix(digits) == 16) {
    if (whole && digits.find_first_not_of("0123456789abcdefABCDEF", 2) != std::string_view::npos) {
      return std::nullopt;
    }
    return parse_digits(digits.substr(2), 16, text[0] == '-');
  }
  if (whole && !parse_whole(text)) return std::nullopt;
  return parse_c_prefix(text);
}

}  // namespace hawk::text
