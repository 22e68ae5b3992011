#include "text/number.hpp"

#include <gtest/gtest.h>

#include <cerrno>
#include <cmath>
#include <cstdlib>
#include <string>
#include <vector>

#include "text/digits.hpp"
#include "text/random.hpp"

namespace hawk::text {

void PrintTo(const Number& number, std::ostream* out) {
  if (number.is_integer) {
    *out << "integer " << number.integer();
  } else {
    *out << "real " << std::hexfloat << number.real();
  }
}

namespace {

Number integer(std::int64_t value) { return Number::of(value); }
Number real(double value) { return Number::of(value); }

std::string printed(std::int64_t value) {
  char text[integer_room];
  return {text, write_integer(text, value)};
}

std::string printed_whole(double value) {
  char text[whole_room];
  return {text, write_whole(text, value)};
}

// All four parsers against the C library, for a text without letters other than e.
void check_against_strtod(const std::string& text, Random& random) {
  char* real_end = nullptr;
  char* integer_end = nullptr;
  const double as_real = std::strtod(text.c_str(), &real_end);
  errno = 0;
  const std::int64_t as_integer = std::strtoll(text.c_str(), &integer_end, 10);
  const bool is_integer =
      errno == 0 && integer_end == real_end && !(as_integer == 0 && std::signbit(as_real));
  const Number prefix = is_integer ? integer(as_integer) : real(as_real);
  const auto used = static_cast<std::size_t>(real_end - text.c_str());
  const bool is_whole = used > 0 && text.find_first_not_of(" \t", used) == std::string::npos;
  const auto whole = is_whole ? std::optional(prefix) : std::nullopt;

  const std::vector<char> exact(text.begin(), text.end());
  ASSERT_EQ(parse_prefix({exact.data(), text.size()}), prefix) << text;
  ASSERT_EQ(parse_whole({exact.data(), text.size()}), whole) << text;
  std::vector<char> padded = exact;
  while (padded.size() < number_padding) padded.push_back(random.byte_of("07.-e \xFF"));
  ASSERT_EQ(parse_prefix_padded({padded.data(), text.size()}), prefix) << text;
  ASSERT_EQ(parse_whole_padded({padded.data(), text.size()}), whole) << text;
}

TEST(ParseNumber, TheSpellingChoosesTheType) {
  EXPECT_EQ(parse_prefix("4"), integer(4));
  EXPECT_EQ(parse_prefix(" +010 apples"), integer(10));
  EXPECT_EQ(parse_prefix("4.0"), real(4));
  EXPECT_EQ(parse_prefix("1e3"), real(1000));
  EXPECT_EQ(parse_prefix("1e+"), integer(1));
  EXPECT_EQ(parse_prefix("-0"), real(-0.0));
  EXPECT_EQ(parse_prefix("0x1A"), integer(0));
}

TEST(ParseNumber, IntegersEndAtSixtyFourBits) {
  EXPECT_EQ(parse_prefix("9223372036854775807"), integer(INT64_MAX));
  EXPECT_EQ(parse_prefix("9223372036854775808"), real(0x1p63));
  EXPECT_EQ(parse_prefix("-9223372036854775808"), integer(INT64_MIN));
  EXPECT_EQ(parse_prefix("-9223372036854775809"), real(-0x1p63));
}

TEST(ParseNumber, OverflowsAndUnderflows) {
  const std::string zeros(400, '0');
  EXPECT_EQ(parse_prefix("-1e999"), real(-HUGE_VAL));
  EXPECT_EQ(parse_prefix("1e-999"), real(0));
  EXPECT_EQ(parse_prefix("5e-324"), real(5e-324));
  EXPECT_EQ(parse_prefix("1" + zeros), real(HUGE_VAL));
  EXPECT_EQ(parse_prefix("1" + zeros + "e-5"), real(HUGE_VAL));
  EXPECT_EQ(parse_prefix("0." + zeros + "1e5"), real(0));
  EXPECT_EQ(parse_prefix("1e1" + zeros), real(HUGE_VAL));
  EXPECT_EQ(parse_prefix("0e1" + zeros), real(0));
}

TEST(ParseNumber, InfinityAndNanNeedASignAndNothingElse) {
  EXPECT_EQ(parse_prefix(" +INF "), real(HUGE_VAL));
  EXPECT_EQ(parse_whole("-inf"), real(-HUGE_VAL));
  EXPECT_EQ(printed_whole(parse_prefix("-nan").real()), "-nan");
  EXPECT_EQ(printed_whole(parse_whole("+NaN").value().real()), "+nan");
  for (const char* text : {"inf", "nan", "+infinity", "+inf x", "+in", "nancy"}) {
    EXPECT_EQ(parse_prefix(text), integer(0)) << text;
    EXPECT_FALSE(parse_whole(text)) << text;
  }
}

TEST(ParseNumber, AgreesWithStrtodOnJumbles) {
  Random random;
  for (int round = 0; round < 40000 && !HasFailure(); ++round) {
    check_against_strtod(random.join({"0", "1", "9", "37", "5081", "00", ".", ".", "-", "+", "e",
                                      " ", "\t", "/", ":", "\xAE", "\xFF"},
                                     9),
                         random);
  }
}

TEST(ParseNumber, AgreesWithStrtodOnPlainNumbers) {
  Random random;
  for (int round = 0; round < 40000 && !HasFailure(); ++round) {
    std::string text;
    const int size = 1 + random.below(21);
    for (int i = 0; i < size; ++i) text += random.byte_of("0123456789");
    if (random.below(3) > 0) text.insert(random.below(size + 1), ".");
    check_against_strtod(random.below(3) == 0 ? "-" + text : text, random);
  }
}

TEST(ParseNumber, ACanonicalIntegerIsOnlyWhatPrints) {
  for (const char* text : {"", "-", "-0", "00", "01", "-01", "+1", " 1", "1 ", "1.0", "1e1", "a",
                           "9223372036854775808", "-9223372036854775809", "18446744073709551617"}) {
    EXPECT_FALSE(parse_canonical_integer(text)) << text;
  }
}

TEST(ParseNumber, APrefixChoosesTheRadix) {
  EXPECT_EQ(parse_in_radix(" -0x1Fg", 0), integer(-31));
  EXPECT_EQ(parse_in_radix("0b1012", 0), integer(5));
  EXPECT_EQ(parse_in_radix("0o21", 0), integer(17));
  EXPECT_EQ(parse_in_radix("017", 0), integer(15));
  EXPECT_EQ(parse_in_radix("017.5", 0), real(17.5));
  EXPECT_EQ(parse_in_radix("1.5e1", 0), real(15));
  EXPECT_EQ(parse_in_radix("0x", 0), integer(0));
}

TEST(ParseNumber, TakesARadix) {
  EXPECT_EQ(parse_in_radix("0xff", 16), integer(255));
  EXPECT_EQ(parse_in_radix("0b1", 16), integer(0xB1));
  EXPECT_EQ(parse_in_radix("Z:", 36), integer(35));
  EXPECT_EQ(parse_in_radix("010", 10), integer(10));
  EXPECT_EQ(parse_in_radix("-8000000000000000", 16), integer(INT64_MIN));
  EXPECT_EQ(parse_in_radix("8000000000000000", 16), real(0x1p63));
  EXPECT_EQ(parse_in_radix("11", 37), integer(0));
}

TEST(ParseNumber, ReadsCPrefixesAsGawkDoes) {
  EXPECT_EQ(parse_c_prefix("0X1f.8"), integer(31));
  EXPECT_EQ(parse_c_prefix("0xffffffffffffffffff"), real(0x1p72));
  EXPECT_EQ(parse_c_prefix("017x9"), integer(15));
  EXPECT_EQ(parse_c_prefix("0178"), integer(178));
  EXPECT_EQ(parse_c_prefix("017e1"), real(170));
  EXPECT_EQ(parse_c_prefix("-010"), integer(-10));
  EXPECT_EQ(parse_c_prefix(" 0x10"), integer(0));
  EXPECT_EQ(parse_c_prefix("0b11"), integer(0));
}

TEST(WriteNumber, IntegersPrintAndReadBack) {
  std::vector<std::int64_t> values = {INT64_MIN, INT64_MAX};
  for (std::int64_t power = 1; power < INT64_MAX / 10; power *= 10) {
    values.insert(values.end(), {power - 1, power, -power, power * 10 - 1});
  }
  // Every value of both four-digit lanes.
  for (int half = 0; half < 10000; ++half) values.push_back(half * 10001);
  Random random;
  for (int round = 0; round < 10000; ++round) values.push_back(random.integer());
  for (const std::int64_t value : values) {
    ASSERT_EQ(printed(value), std::to_string(value));
    ASSERT_EQ(parse_canonical_integer(printed(value)), value);
  }
}

TEST(WriteNumber, AWholeDoublePrintsInFull) {
  EXPECT_EQ(printed_whole(-0.0), "0");
  EXPECT_EQ(printed_whole(0x1p63), "9223372036854775808");
  EXPECT_EQ(printed_whole(-1e30), "-1000000000000000019884624838656");
  EXPECT_EQ(printed_whole(-1.7e308).size(), 310U);
  EXPECT_EQ(printed_whole(HUGE_VAL), "+inf");
  EXPECT_TRUE(prints_as_whole(1e6) && prints_as_whole(1e300) && prints_as_whole(NAN));
  EXPECT_FALSE(prints_as_whole(-0.5));
}

}  // namespace
}  // namespace hawk::text
