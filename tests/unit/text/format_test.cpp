#include "text/format.hpp"

#include <gtest/gtest.h>

#include <cfloat>
#include <cmath>
#include <cstdio>
#include <string>

#include "text/random.hpp"

namespace hawk::text {
namespace {

// The pieces of a format, each conversion as <verb, argument, starred arguments>.
std::string outline(std::string_view source, Verbs verbs = Verbs::Hawk) {
  const Format format(source, std::pmr::new_delete_resource(), verbs);
  std::string text;
  for (const Piece& piece : format.pieces()) {
    text += piece.literal;
    if (piece.kind == Conversion::None) continue;
    text += std::string{'<', piece.spec.verb} + std::to_string(piece.argument);
    if (piece.width_argument >= 0) text += "*" + std::to_string(piece.width_argument);
    if (piece.precision_argument >= 0) text += "." + std::to_string(piece.precision_argument);
    text += '>';
  }
  return text;
}

template <class... Arguments>
std::string convert(void (*append)(Buffer&, const Spec&, Arguments...), std::string_view source,
                    std::type_identity_t<Arguments>... arguments) {
  Buffer out;
  append(out, Format(source).pieces()[0].spec, arguments...);
  return std::string(out.view());
}

std::string of_integer(std::string_view source, std::int64_t value) {
  return convert<std::int64_t>(append_integer, source, value);
}

std::string of_real(std::string_view source, double value) {
  const bool is_float = Format(source).pieces()[0].kind == Conversion::Float;
  return is_float ? convert(append_float, source, value)
                  : convert<double>(append_integer, source, value);
}

template <class Value>
std::string by_snprintf(const std::string& source, Value value) {
  char text[4096];
  return {text, static_cast<std::size_t>(std::snprintf(text, sizeof text, source.c_str(), value))};
}

// All of a conversion but its verb.
std::string random_spec(Random& random) {
  std::string source = "%" + random.join({"-", "+", " ", "#", "0"}, 3);
  if (random.below(2) == 0) source += std::to_string(random.below(45));
  if (random.below(3) > 0) source += "." + std::to_string(random.below(24));
  return source;
}

TEST(Format, SplitsIntoLiteralsAndConversions) {
  EXPECT_EQ(outline("a%db%%c%5.2f%s\n"), "a<d0>b%c<f1><s2>\n");
  EXPECT_EQ(outline("%*.*f %s"), "<f2*0.1> <s3>");
  EXPECT_EQ(outline("%ld %l5d %'d %Lf %5-d %-5%"), "<d0> <d1> <d2> <f3> <d4> %");
  EXPECT_TRUE(Format("").pieces().empty());
  EXPECT_EQ(Format("%*d%%%s").argument_count(), 3U);
}

TEST(Format, NumbersItsArguments) {
  EXPECT_EQ(outline("%2$s %1$*4$.*3$f %%"), "<s1> <f0*3.2> %");
  EXPECT_EQ(Format("%7$s %1$s").argument_count(), 7U);
  for (const char* source : {"%1$d %d", "%d %1$d", "%1$*d", "%0$d", "%$d"}) {
    EXPECT_THROW(outline(source), FormatError) << source;
  }
}

TEST(Format, LeavesWhatItDoesNotKnow) {
  for (const char* source : {"%", "a%5", "%5.", "%y", "%-5q!", "%5.2-d", "%1.2.3f", "%lld", "%é"}) {
    EXPECT_EQ(outline(source), source);
  }
  EXPECT_EQ(outline("%b %k %v %d", Verbs::Posix), "%b %k %v <d0>");
  EXPECT_EQ(outline("%b %k %v"), "<b0> <k1> <v2>");
}

TEST(Format, SurvivesAMove) {
  Format first("head%d");
  const Format second(std::move(first));
  EXPECT_EQ(second.pieces()[0].literal, "head");
}

TEST(Format, RefusesAbsurdSizes) {
  EXPECT_EQ(Format("%2147483647d").pieces()[0].spec.width, INT32_MAX);
  EXPECT_THROW(outline("%2147483648d"), FormatError);
  EXPECT_THROW(outline("%.99999999999999999999999f"), FormatError);
  EXPECT_THROW(outline("%4294967297$d"), FormatError);
  EXPECT_THROW(Spec().set_width(INT64_MIN), FormatError);
  EXPECT_THROW(Spec().set_precision(INT64_MAX), FormatError);
}

TEST(Format, NegativeStarsAlignLeftAndDropThePrecision) {
  Spec spec{.precision = 2};
  spec.set_width(-4);
  spec.set_precision(INT64_MIN);
  EXPECT_TRUE(spec.left_align);
  EXPECT_EQ(spec.width, 4);
  EXPECT_LT(spec.precision, 0);
}

TEST(FormatInteger, AgreesWithSnprintf) {
  Random random;
  for (int round = 0; round < 30000; ++round) {
    const std::string source = random_spec(random) + "j" + random.byte_of("ddioxXu");
    const std::int64_t value = random.integer();
    ASSERT_EQ(of_integer(source, value), by_snprintf(source, value)) << source << ' ' << value;
  }
}

TEST(FormatInteger, PrintsBinary) {
  EXPECT_EQ(of_integer("%#b", 10), "0b1010");
  EXPECT_EQ(of_integer("%#08B", 5), "0B000101");
  EXPECT_EQ(of_integer("%-7.5b", 3), "00011  ");
  EXPECT_EQ(of_integer("%b", -1), std::string(64, '1'));
}

TEST(FormatInteger, TakesAnyDouble) {
  EXPECT_EQ(of_real("%d", -3.99), "-3");
  EXPECT_EQ(of_real("%d", -0.4), "0");
  EXPECT_EQ(of_real("%+d", 0x1p64), "+18446744073709551616");
  EXPECT_EQ(of_real("%025d", -0x1p70), "-001180591620717411303424");
  EXPECT_EQ(of_real("%x", 0x1p63), "8000000000000000");
  EXPECT_EQ(of_real("%X", 0x1p64), "1.84467e+19");
  EXPECT_EQ(of_real("%.3u", -0x1p70), "-1.18e+21");
}

TEST(FormatFloat, AgreesWithSnprintf) {
  Random random;
  for (int round = 0; round < 100000; ++round) {
    const std::string source = random_spec(random) + random.byte_of("fffgggeEFGaA");
    const double value = random.real();
    const std::string expected = by_snprintf(source, value);
    // glibc loses the zeros of "%#g" when rounding carries the number into exponent form.
    if ((source.back() | 0x20) == 'g' &&
        (expected.find("1.e") != std::string::npos || expected.find("1.E") != std::string::npos)) {
      continue;
    }
    ASSERT_EQ(of_real(source, value), expected) << source << ' ' << std::hexfloat << value;
  }
  EXPECT_EQ(of_real("%#g", 999999.5), "1.00000e+06");
}

TEST(FormatFloat, AgreesWithSnprintfAtTheExtremes) {
  for (const char* source : {"%f", "%g", "%a", "%.0a", "%#.0e", "%#.0g", "%.1500f", "%.1500e",
                             "%.1500g", "%#.1500g", "%.1500a", "%02000.1100f"}) {
    for (const double value : {0.0, -0.0, 1.0, 0.0001, DBL_MAX, -DBL_MIN, 5e-324, 0x1.8p-1030}) {
      EXPECT_EQ(of_real(source, value), by_snprintf(source, value)) << source << ' ' << value;
    }
  }
}

TEST(FormatFloat, InfinityAndNanKeepTheirSign) {
  EXPECT_EQ(of_real("%.2f", HUGE_VAL), "+inf");
  EXPECT_EQ(of_real("%06G", -HUGE_VAL), "  -INF");
  EXPECT_EQ(of_real("%-6d", NAN), "+nan  ");
  EXPECT_EQ(of_real("%X", -NAN), "-NAN");
}

TEST(FormatString, AgreesWithSnprintfOnBytes) {
  Random random;
  for (int round = 0; round < 5000; ++round) {
    const std::string source = random_spec(random) + "s";
    const std::string text = random.join({"a", "é", "several"}, 8);
    ASSERT_EQ(convert(append_string, source, text, Encoding::Bytes),
              by_snprintf(source, text.c_str()))
        << source << ' ' << text;
  }
}

TEST(FormatString, CountsCharacters) {
  EXPECT_EQ(convert(append_string, "%5s", "né", Encoding::Utf8), "   né");
  EXPECT_EQ(convert(append_string, "%-4.2s", "😀日本", Encoding::Utf8), "😀日  ");
  EXPECT_EQ(convert(append_string, "%3s", "😀😀", Encoding::Utf8), " 😀😀");
  EXPECT_EQ(convert(append_string, "%3.2s", "\xE2\x82x", Encoding::Utf8), " \xE2\x82");
}

TEST(FormatString, WritesOneCharacter) {
  EXPECT_EQ(convert(append_character, "%3c", 8364, Encoding::Utf8), "  €");
  EXPECT_EQ(convert(append_character, "%-2.0c", 233, Encoding::Bytes), "\xE9 ");
  EXPECT_EQ(convert(append_character, "%c", -1, Encoding::Utf8), "\xFF");
  EXPECT_EQ(convert(append_character, "%c", 0xD841, Encoding::Utf8), "A");
  EXPECT_EQ(convert(append_first_character, "%2c", "ñu", Encoding::Utf8), " ñ");
  EXPECT_EQ(convert(append_first_character, "%c", "ñu", Encoding::Bytes), "\xC3");
  EXPECT_EQ(convert(append_first_character, "%c", "", Encoding::Utf8), std::string(1, '\0'));
}

TEST(FormatString, Escapes) {
  EXPECT_EQ(convert(append_escaped, "%k", "a é\n\\한😀\xFE", Encoding::Utf8),
            R"(a \xe9\x0a\x5c\ud55c\U0001f600\xfe)");
  EXPECT_EQ(convert(append_escaped, "%K", "aé", Encoding::Bytes), R"(a\xC3\xA9)");
  EXPECT_EQ(convert(append_escaped, "%4.2w", "jéx", Encoding::Utf8), R"(  \x6a\xe9)");
  EXPECT_EQ(convert(append_escaped, "%-2W", "j", Encoding::Utf8), R"(\x6A )");
}

}  // namespace
}  // namespace hawk::text
