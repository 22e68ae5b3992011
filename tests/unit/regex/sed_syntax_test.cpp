// sed's syntaxes: lines and back-references. tests/random/compare-sed compares the rest with GNU
// sed.
#include <gtest/gtest.h>

#include <array>
#include <random>
#include <string>

#include "regex/helpers.hpp"

namespace hawk::regex {
namespace {

constexpr Options extended{.syntax = Syntax::SedExtended};
constexpr Options multiline{.syntax = Syntax::SedExtended, .multiline = true};

std::string random_join(std::mt19937& random, std::span<const std::string_view> parts,
                        std::size_t most) {
  std::string text;
  for (std::size_t count = 1 + random() % most; count > 0; --count) {
    text += parts[random() % parts.size()];
  }
  return text;
}

// An empty group and a reference to it change nothing but the engine, and so does having no cache.
TEST(RegexSed, TheDfaTheBitNfaAndTheBacktrackerAgree) {
  constexpr auto atoms = std::to_array<std::string_view>(
      {"a", "b*", ".", "é?", "\\n", "^", "$", "\\b", "\\<", "\\'", "(a|ab)", "(a*|\\s)+", "[^a]+"});
  constexpr auto characters = std::to_array<std::string_view>({"a", "a", "b", "é", " ", "\n"});
  std::mt19937 random(1974);
  for (int round = 0; round < 1000; ++round) {
    const std::string source = random_join(random, atoms, 4);
    const Options options = round % 2 == 0 ? multiline : extended;
    const Pattern plain("()" + source, options);
    const Pattern referring("()\\1" + source, options);
    Matcher dfa(plain);
    Matcher bits(plain, std::pmr::new_delete_resource(), nullptr, 0);
    Matcher backtracker(referring);
    for (int i = 0; i < 4; ++i) {
      const std::string bytes = random_join(random, characters, 10);
      SCOPED_TRACE(testing::Message() << source << " on " << testing::PrintToString(bytes));
      const BareText text(bytes);
      const std::vector<Span> expected = all_matches(dfa, text);
      ASSERT_EQ(all_matches(bits, text), expected);
      ASSERT_EQ(all_matches(backtracker, text), expected);
    }
  }
}

TEST(RegexSed, BackReferencesGiveTheLongestMatchAndItsGroups) {
  const Pattern pattern("\\(a\\|ab\\)\\(c*\\)\\1*", {.syntax = Syntax::SedBasic});
  Matcher matcher(pattern);
  ASSERT_EQ(first_match(matcher, "xabcabab"), (Span{1, 8}));
  std::array<Span, 4> groups{};
  matcher.captures("xabcabab", {1, 8}, groups);
  EXPECT_EQ(groups, (std::array<Span, 4>{{{1, 8}, {1, 3}, {3, 4}, {unmatched, unmatched}}}));
}

TEST(RegexSed, AReferenceToAGroupThatTookNoPartFails) {
  const Pattern pattern("(a)?b\\1", extended);
  Matcher matcher(pattern);
  EXPECT_FALSE(matcher.test("bb"));
  EXPECT_TRUE(matcher.test("aba"));
}

TEST(RegexSed, ABacktrackingSearchCanBeInterrupted) {
  const Pattern pattern("(.*)(.*)\\2\\1b", extended);
  Interrupt interrupt;
  Matcher matcher(pattern, std::pmr::new_delete_resource(), &interrupt);
  ASSERT_TRUE(matcher.test("aab"));
  interrupt.request();
  EXPECT_THROW(matcher.test("aab"), Interrupted);
  interrupt.clear();
  EXPECT_EQ(first_match(matcher, "xaab"), (Span{1, 4}));
}

}  // namespace
}  // namespace hawk::regex
