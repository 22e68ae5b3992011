#include <gtest/gtest.h>

#include <cctype>
#include <string>
#include <vector>

#include "text/random.hpp"
#include "text/search.hpp"
#include "text/unicode.hpp"
#include "text/utf8.hpp"

namespace hawk::text {
namespace {

std::string encoded(char32_t code) {
  char bytes[max_encoded_size];
  return {bytes, encode(bytes, code)};
}

// Table 3-7 of the Unicode standard, read literally.
std::size_t naive_size(std::string_view text) {
  struct Row {
    int lead_min, lead_max, second_min, second_max;
    std::size_t size;
  };
  static constexpr Row rows[] = {{0xC2, 0xDF, 0x80, 0xBF, 2}, {0xE0, 0xE0, 0xA0, 0xBF, 3},
                                 {0xE1, 0xEC, 0x80, 0xBF, 3}, {0xED, 0xED, 0x80, 0x9F, 3},
                                 {0xEE, 0xEF, 0x80, 0xBF, 3}, {0xF0, 0xF0, 0x90, 0xBF, 4},
                                 {0xF1, 0xF3, 0x80, 0xBF, 4}, {0xF4, 0xF4, 0x80, 0x8F, 4}};
  const auto within = [&](std::size_t index, int min, int max) {
    if (index >= text.size()) return false;
    const int byte = static_cast<unsigned char>(text[index]);
    return byte >= min && byte <= max;
  };
  for (const Row& row : rows) {
    bool valid = within(0, row.lead_min, row.lead_max) && within(1, row.second_min, row.second_max);
    for (std::size_t i = 2; i < row.size; ++i) valid = valid && within(i, 0x80, 0xBF);
    if (valid) return row.size;
  }
  return 1;
}

std::string random_bytes(Random& random) {
  return random.join({"a",    "Z",    "plain ASCII", "é",    "€",    "😀",   "\x80", "\x8F",
                      "\x90", "\x9F", "\xA0",        "\xBF", "\xC1", "\xC2", "\xE0", "\xED",
                      "\xEF", "\xF0", "\xF4",        "\xF5", "\xF8", "\xFF"},
                     14);
}

std::string upper(std::string_view text, Encoding encoding = Encoding::Utf8) {
  Buffer out;
  append_upper(out, text, encoding);
  return std::string(out.view());
}

std::string lower(std::string_view text, Encoding encoding = Encoding::Utf8) {
  Buffer out;
  append_lower(out, text, encoding);
  return std::string(out.view());
}

TEST(Utf8, EncodesEachLength) {
  EXPECT_EQ(encoded(U'a') + encoded(U'é') + encoded(U'€') + encoded(U'😀'), "aé€😀");
}

TEST(Utf8, EveryCodePointSurvivesEncoding) {
  for (char32_t code = 0; code <= max_code_point; ++code) {
    if (is_surrogate(code)) continue;
    char bytes[max_encoded_size];
    const char* end = encode(bytes, code);
    const Decoded back = decode(bytes, end);
    ASSERT_TRUE(back.code == code && bytes + back.size == end) << std::uint32_t{code};
  }
}

TEST(Utf8, AStrayByteIsNoCodePoint) {
  EXPECT_EQ(decode("\xE9").code, stray_byte_base + 0xE9);
  EXPECT_TRUE(is_stray_byte(decode("\xED\xA0\x80").code));
  EXPECT_FALSE(is_stray_byte(decode("\xF4\x8F\xBF\xBF").code));
}

TEST(Utf8, EveryWalkAgreesWithANaiveDecoder) {
  Random random;
  for (int round = 0; round < 10000; ++round) {
    std::string source = random_bytes(random);
    // Valid text takes another way, so some texts have long stretches of it and few flaws.
    if (round % 8 == 0) {
      source = random.join({"a", "é", "€", "語"}, round % 64 == 0 ? 200 : 20) +
               source.substr(0, round % 5) + random.join({"a", "é", "\x82", "€", "한"}, 3);
    }
    // With no slack after it, AddressSanitizer sees any read past the end.
    const std::vector<char> exact(source.begin(), source.end());
    const char* begin = exact.data();
    const char* end = begin + exact.size();
    std::size_t count = 0;
    for (const char* at = begin; at != end; ++count) {
      const std::size_t size = naive_size({at, end});
      ASSERT_EQ(decode(at, end).size, size) << source;
      ASSERT_EQ(encoded(decode(at, end).code), std::string_view(at, size)) << source;
      ASSERT_EQ(advance(begin, end, count) - begin, at - begin) << source;
      ASSERT_EQ(step_back(begin, at + size) - begin, at - begin) << source;
      at += size;
    }
    ASSERT_EQ(count_characters({begin, end}), count) << source;
    ASSERT_EQ(end - advance(begin, end, count), 0) << source;
    ASSERT_EQ(end - advance(begin, end, SIZE_MAX), 0) << source;
  }
}

TEST(Utf8, IsAsciiSeesEveryPosition) {
  for (std::size_t size = 0; size < 100; ++size) {
    std::vector<char> text(size, '\x7F');
    ASSERT_TRUE(is_ascii({text.data(), size}));
    for (char& byte : text) {
      byte = '\x80';
      ASSERT_FALSE(is_ascii({text.data(), size})) << size;
      byte = 0;
    }
  }
}

TEST(Unicode, AsciiClassesAreThoseOfC) {
  const std::pair<const char*, int (*)(int)> classes[] = {
      {"alnum", isalnum}, {"alpha", isalpha}, {"blank", isblank}, {"cntrl", iscntrl},
      {"digit", isdigit}, {"graph", isgraph}, {"lower", islower}, {"print", isprint},
      {"punct", ispunct}, {"space", isspace}, {"upper", isupper}, {"xdigit", isxdigit}};
  for (const auto& [name, is_member] : classes) {
    for (int code = 0; code < 0x80; ++code) {
      ASSERT_EQ(is_in_class(code, find_class(name).value()), is_member(code) != 0) << name << code;
    }
  }
  EXPECT_FALSE(find_class("word"));
}

TEST(Unicode, ClassesReachBeyondAscii) {
  EXPECT_TRUE(is_in_class(U'Ж', CharClass::Upper));
  EXPECT_FALSE(is_in_class(U'Ж', CharClass::Lower));
  EXPECT_TRUE(is_in_class(U'日', CharClass::Alpha));
  EXPECT_TRUE(is_in_class(U'€', CharClass::Punct));
  EXPECT_TRUE(is_in_class(U'\u2003', CharClass::Space));
  EXPECT_FALSE(is_in_class(stray_byte_base + 0xE9, CharClass::Print));
  EXPECT_FALSE(is_in_ascii_class(U'é', CharClass::Alpha));
}

TEST(Unicode, AWordIsMappedByteByByte) {
  for (int first = 0; first < 256; ++first) {
    for (int second = 0; second < 256; ++second) {
      const auto pairs = [](int low, int high) { return (low | high << 8) * 0x0001000100010001U; };
      ASSERT_EQ(to_upper_word(pairs(first, second)), pairs(toupper(first), toupper(second)));
      ASSERT_EQ(to_lower_word(pairs(first, second)), pairs(tolower(first), tolower(second)));
    }
  }
}

TEST(Unicode, MapsTheCaseOfAText) {
  EXPECT_EQ(upper("a longer run of text, ñu \xFF жук ß"), "A LONGER RUN OF TEXT, ÑU \xFF ЖУК ß");
  EXPECT_EQ(lower("A LONGER RUN OF TEXT, ÑU \xFF ЖУК"), "a longer run of text, ñu \xFF жук");
  EXPECT_EQ(upper("ñu and gnu", Encoding::Bytes), "ñU AND GNU");
  EXPECT_EQ(lower(""), "");
}

TEST(Unicode, MapsTextOfAnySizeCharacterByCharacter) {
  Random random;
  for (int round = 0; round < 2000; ++round) {
    const std::string text = random.join({"@AZ[", "`az{", "m", "Some Words", "É", "\xC9"}, 12);
    std::string expected;
    for (std::string_view rest = text; !rest.empty();) {
      expected += encoded(take_character(rest, Encoding::Utf8, true));
    }
    ASSERT_EQ(lower(text), expected);
  }
}

TEST(Search, FindsBytesWhereTheStandardLibraryDoes) {
  Random random;
  for (int round = 0; round < 5000; ++round) {
    const std::string source = random.join({"a", "b", "aaaaaaaaaaaa", "\xE1"}, 30);
    const std::vector<char> exact(source.begin(), source.end());
    const std::string needle = random.join({"a", "a", "b", "\xE1"}, 7);
    ASSERT_EQ(find_bytes({exact.data(), exact.size()}, needle), source.find(needle)) << source;
  }
}

TEST(Unicode, MappingMayChangeTheSize) {
  std::string small;
  std::string large;
  for (int i = 0; i < 500; ++i) {
    small += "Ⱥ";
    large += "ⱥ";
  }
  EXPECT_EQ(lower(small), large);
  EXPECT_EQ(upper(large), small);
}

TEST(Unicode, IgnoringCaseIsWorkingInLowerCase) {
  Random random;
  const auto sign = [](int order) { return (order > 0) - (order < 0); };
  for (int round = 0; round < 20000; ++round) {
    const Encoding encoding = round % 2 == 0 ? Encoding::Utf8 : Encoding::Bytes;
    const auto make = [&](int count) {
      return random.join({"a", "A", "a", "k", "\u212A", "é", "É", "_", "\xFF"}, count);
    };
    const std::string text = make(20);
    const std::string needle = make(4);
    const std::string low_text = lower(text, encoding);
    const std::string low_needle = lower(needle, encoding);
    ASSERT_EQ(sign(compare_ignoring_case(text, needle, encoding)),
              sign(low_text.compare(low_needle)))
        << text << ' ' << needle;

    for (const bool last : {false, true}) {
      const std::size_t found = find_characters(text, needle, {encoding, true, last});
      ASSERT_EQ(found == std::string::npos ? found : lower(text.substr(0, found), encoding).size(),
                last ? low_text.rfind(low_needle) : low_text.find(low_needle))
          << text << ' ' << needle;
    }
  }
}

TEST(Unicode, FindsALongRepetitiveNeedle) {
  EXPECT_EQ(find_characters(std::string(200000, 'A') + "B", std::string(100000, 'a') + "b",
                            {.ignore_case = true}),
            100000U);
}

}  // namespace
}  // namespace hawk::text
