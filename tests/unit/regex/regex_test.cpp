// The syntax, the limits and the promises of regex.hpp, by example.
#include "regex/regex.hpp"

#include <gtest/gtest.h>
#include <pthread.h>

#include <random>
#include <string>

#include "regex/helpers.hpp"

namespace hawk::regex {
namespace {

using namespace std::literals;

// The text with each match in angle brackets.
std::string marked(std::string_view source, std::string_view text, Options options = {}) {
  const Pattern pattern(source, options);
  Matcher matcher(pattern);
  std::string result;
  std::size_t copied = 0;
  for (const auto [begin, end] : all_matches(matcher, BareText(text))) {
    result.append(text, copied, begin - copied).append("<").append(text, begin, end - begin) += '>';
    copied = end;
  }
  return result.append(text, copied);
}

// "offset: reason", or nothing for a valid pattern.
std::string error_of(std::string_view source) {
  try {
    const Pattern pattern(BareText{source});
    return "";
  } catch (const SyntaxError& error) {
    return std::to_string(error.offset()) + ": " + error.what();
  }
}

// What each group took, with "-" for none.
std::string groups_of(std::string_view source, std::string_view text) {
  const Pattern pattern(source);
  Matcher matcher(pattern);
  std::vector<Span> groups(pattern.group_count() + 1);
  matcher.captures(text, first_match(matcher, text).value(), groups);
  std::string result;
  for (const auto [begin, end] : std::span(groups).subspan(1)) {
    result += begin == unmatched ? "-" : "<" + std::string(text.substr(begin, end - begin)) + ">";
  }
  return result;
}

std::string repeated(std::string_view piece, std::size_t count) {
  std::string result;
  while (count-- > 0) result += piece;
  return result;
}

std::string random_ab(std::size_t size) {
  std::mt19937 random(1);
  std::string text(size, 'a');
  for (char& byte : text) byte = "ab"[random() % 2];
  return text;
}

// Counts what is in use, and fails once its allowance of allocations is spent.
class MeteredMemory : public std::pmr::memory_resource {
 public:
  std::size_t in_use = 0;
  std::size_t peak = 0;
  std::size_t allowance = SIZE_MAX;

 private:
  void* do_allocate(std::size_t size, std::size_t alignment) override {
    if (allowance == 0) throw std::bad_alloc();
    --allowance;
    peak = std::max(peak, in_use += size);
    return std::pmr::new_delete_resource()->allocate(size, alignment);
  }
  void do_deallocate(void* block, std::size_t size, std::size_t alignment) override {
    in_use -= size;
    std::pmr::new_delete_resource()->deallocate(block, size, alignment);
  }
  [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override {
    return this == &other;
  }
};

TEST(RegexSyntax, Escapes) {
  EXPECT_EQ(marked(R"(\/\"\.\\)", R"(/".\ /"x\)"), R"(</".\> /"x\)");
  EXPECT_EQ(marked(R"(\a\b\t\n\v\f\r)", "\a\b\t\n\v\f\r"), "<\a\b\t\n\v\f\r>");
  EXPECT_EQ(marked(R"(\1011\x42C\0)", "A1BC\0"sv), "<A1BC\0>"sv);
  EXPECT_EQ(marked(R"(\u00e9e\U0001F600\u002a)", "ée😀*"), "<ée😀*>");
  EXPECT_EQ(marked(R"(\d\8\xg)", "d8xg"), "<d8xg>");
  EXPECT_EQ(marked(R"([\303\251]+)", "éé"), "<éé>");
  EXPECT_EQ(marked(R"(a\52)", "aa*"), "<aa>*<>");
}

TEST(RegexSyntax, Brackets) {
  EXPECT_EQ(marked("[]a-]+", "]a-b"), "<]a->b");
  EXPECT_EQ(marked("[^]a]+", "]ab^"), "]a<b^>");
  EXPECT_EQ(marked("[.[*+$^]+", "a[.*+$^"), "a<[.*+$^>");
  EXPECT_EQ(marked(R"([a\-c\]\t\w]+)", "a-c]\twb\\"), "<a-c]\tw>b\\");
  EXPECT_EQ(marked("[[.a.]-c[=x=][.-.]]+", "abcx-d"), "<abcx->d");
  EXPECT_EQ(marked("[[:digit:][:upper:]-]+", "a1B-Жж"), "a<1B-Ж>ж");
  EXPECT_EQ(marked("[α-ω]+", "aδλΔ"), "a<δλ>Δ");
}

TEST(RegexSyntax, Intervals) {
  EXPECT_EQ(marked("a{2}", "aaaaa"), "<aa><aa>a");
  EXPECT_EQ(marked("a{2,}", "a aaa"), "a <aaa>");
  EXPECT_EQ(marked("ba{,2}", "b baaa"), "<b> <baa>a");
  EXPECT_EQ(marked("a{2}{2}b{0}", "aaaaab"), "<aaaa>ab");
  EXPECT_EQ(marked("a{2}", "aa{2}", {.intervals = false}), "a<a{2}>");
}

TEST(RegexSyntax, OperatorsWithNothingToWorkOnAreLiteral) {
  for (const std::string text : {"*a", "+a", "?a", "{1}a", "a{", "a{1", "a{x}", "a{}", "a)", "}"}) {
    EXPECT_EQ(marked(text, text), "<" + text + ">");
  }
  EXPECT_EQ(marked("^*|(+)", "*+*"), "<*><+>*");
  EXPECT_EQ(marked("a**()(|b)", "aab"), "<aab>");
}

TEST(RegexSyntax, GnuOperators) {
  EXPECT_EQ(marked(R"(\<)", "ab é_1"), "<>ab <>é_1");
  EXPECT_EQ(marked(R"(\>)", "ab é"), "ab<> é<>");
  EXPECT_EQ(marked(R"(\B)", "ab  c"), "a<>b <> c");
  EXPECT_EQ(marked(R"(\yb\y)", "ab b"), "ab <b>");
  EXPECT_EQ(marked(R"(\w\W\s\S)", "a- b"), "<a- b>");
  EXPECT_EQ(marked(R"(\`a|a\')", "aaa"), "<a>a<a>");
}

TEST(RegexSyntax, ErrorsSayWhereAndWhy) {
  EXPECT_EQ(error_of("a(b"), "1: unmatched (");
  for (const char* source : {"a[", "a[]", "a[^", "a[b-", "a[[:alpha:]", "a[[:alpha", "a[[."}) {
    EXPECT_EQ(error_of(source), "1: unmatched [") << source;
  }
  EXPECT_EQ(error_of("é\\"), "2: trailing backslash");
  EXPECT_EQ(error_of("[z-a]"), "1: range out of order");
  EXPECT_EQ(error_of("[a-[:digit:]]"), "3: a class cannot end a range");
  EXPECT_EQ(error_of("[[:word:]]"), "1: unknown character class");
  EXPECT_EQ(error_of("[[.ab.]]"), "1: invalid collating element");
  EXPECT_EQ(error_of("a{2,1}"), "1: repeat counts out of order");
  EXPECT_EQ(error_of("\\uD800"), "0: invalid Unicode escape");
}

TEST(RegexLimits, PatternsShareABudget) {
  constexpr std::string_view source = "a{10000}";
  const Pattern pattern(source);
  Budget budget;
  // Each takes 10,001 parts and brings 800.
  for (int count = 0; count < 217; ++count) budget.charge(pattern, source);
  EXPECT_THROW(budget.charge(pattern, source), SyntaxError);
}

TEST(RegexLimits, HoldFromBothSides) {
  EXPECT_EQ(error_of("a{32767}"), "");
  EXPECT_EQ(error_of("a{32768}"), "1: repeat count larger than 32767");
  EXPECT_EQ(error_of("a{1,99999999999999999999}"), "1: repeat count larger than 32767");
  EXPECT_EQ(error_of(repeated("(", 200) + repeated(")", 200)), "");
  EXPECT_EQ(error_of(repeated("(", 100'000)), "200: nested more than 200 levels deep");
  EXPECT_EQ(error_of("a" + repeated("+", 200)), "");
  EXPECT_EQ(error_of("a" + repeated("+", 201)), "201: nested more than 200 levels deep");
  EXPECT_EQ(error_of("((a{1000}){1000}){1000}"),
            "0: pattern too large with its repetitions written out");
  EXPECT_EQ(error_of("((a{0}){32767}){32767}"),
            "0: pattern too large with its repetitions written out");
  EXPECT_EQ(error_of(std::string(1'000'001, 'a')), "0: pattern longer than 1000000 bytes");
}

TEST(RegexLimits, DeepestPatternFitsASmallStack) {
  const auto work = [](void*) -> void* {
    const std::string source = repeated("(a", 200) + repeated("b|c)", 200);
    EXPECT_EQ(marked(source, "aacb"), "a<acb>");
    EXPECT_EQ(groups_of(source, "c"), "<c>" + repeated("-", 199));
    EXPECT_EQ(marked(repeated("(^", 200) + repeated("b|c)", 200), "c"), "<c>");
    return nullptr;
  };
#ifdef HAWK_SANITIZE
  constexpr std::size_t stack_size = 2 << 20;
#else
  constexpr std::size_t stack_size = 160 << 10;
#endif
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stack_size);
  pthread_t thread;
  ASSERT_EQ(pthread_create(&thread, &attributes, work, nullptr), 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
}

TEST(RegexMatch, IsLeftmostThenLongest) {
  EXPECT_EQ(marked("in|int|integer", "integer"), "<integer>");
  EXPECT_EQ(marked("x|wxyz", "wxyz"), "<wxyz>");
  EXPECT_EQ(marked("a?(aab)?", "aab"), "<aab>");
  EXPECT_EQ(marked("o*", "moon"), "<>m<oo>n<>");
  EXPECT_EQ(marked("^ +| +$", "  a b  "), "<  >a b<  >");
  EXPECT_EQ(marked("^b|a$|a.b", "a\nb"), "<a\nb>");
}

TEST(RegexMatch, TakesWholeCharacters) {
  EXPECT_EQ(marked("", "aé"), "<>a<>é<>");
  EXPECT_EQ(marked(".", "€\xE2\x82z\xC0\x80"), "<€><\xE2><\x82><z><\xC0><\x80>");
  EXPECT_EQ(marked("\xA9|\xC3", "é\xA9\xC3"), "é<\xA9><\xC3>");
  EXPECT_EQ(marked("..$", "é😀\x80"), "é<😀\x80>");
  EXPECT_EQ(marked("[\\200-\\377]", "aé", {.utf8 = false}), "a<\xC3><\xA9>");
  EXPECT_EQ(marked("é+|\\w", "é\xA9\xE9", {.utf8 = false}), "<é\xA9>\xE9");

  const Pattern pattern(".*$");
  Matcher matcher(pattern);
  EXPECT_EQ(first_match(matcher, "€ab", 1), (Span{3, 5}));
  EXPECT_EQ(first_match(matcher, "€ab", 6), std::nullopt);
}

TEST(RegexMatch, IgnoresCase) {
  EXPECT_EQ(marked("straße|[x-z]é", "STRAßE YÉ", {.ignore_case = true}), "<STRAßE> <YÉ>");
  EXPECT_EQ(marked("σ+", "σςΣ", {.ignore_case = true}), "<σςΣ>");
  EXPECT_EQ(marked("[^a]", "aAb", {.ignore_case = true}), "aA<b>");
}

TEST(RegexMatch, LongLiteralsAndManyAlternatives) {
  const std::string literal = repeated("ab", 40) + "c";
  EXPECT_EQ(marked(literal, "ab" + literal), "ab<" + literal + ">");
  for (const int count : {12, 30, 3000}) {
    std::string source = "w0x";
    for (int i = 1; i < count; ++i) source += "|w" + std::to_string(i * 7) + "x";
    EXPECT_EQ(marked(source, "w76x w77x w0x"), "w76x <w77x> <w0x>");
  }
}

TEST(RegexMatch, PiecesWithAnythingBetweenComeInOrder) {
  const Pattern pattern(".*ab.*[bc]é.*c");
  Matcher matcher(pattern);
  EXPECT_TRUE(matcher.test(BareText("abbéc")));
  EXPECT_TRUE(matcher.test(BareText("cé a ab\n\xff cé c")));
  EXPECT_FALSE(matcher.test(BareText("abéc")));
  EXPECT_FALSE(matcher.test(BareText("c ab cé")));
}

TEST(RegexMatch, CandidatesPassOverRecordsWithoutAMatch) {
  const Pattern pattern("^key=[0-9]+$");
  Matcher matcher(pattern);
  EXPECT_EQ(matcher.next_candidate("one\ntwo\nkey=1\nfour", 0), 8U);
  EXPECT_EQ(matcher.next_candidate("one\ntwo\nkey=1\nfour", 13), unmatched);
}

TEST(RegexMatch, ManyDistinctWideCharacters) {
  EXPECT_EQ(marked("(α|β|γ|δ|ε|ζ|η|θ|日|本|😀)+", "αβγxδεζηθж日本😀"), "<αβγ>x<δεζηθ>ж<日本😀>");
}

TEST(RegexCaptures, PreferGreedyLoopsAndEarlierAlternatives) {
  EXPECT_EQ(groups_of("([a-z]+)=([0-9]*)(;)?", " key=12"), "<key><12>-");
  EXPECT_EQ(groups_of("(a|ab)(c|bcd)(d*)", "abcd"), "<a><bcd><>");
  EXPECT_EQ(groups_of("(a|ab)(c*)", "abc"), "<ab><c>");
  EXPECT_EQ(groups_of("(.*)é(.*)", "aébéc"), "<aéb><c>");
  EXPECT_EQ(groups_of("((a)|b)*", "ab"), "<b><a>");
  EXPECT_EQ(groups_of("(a*)*", "b"), "<>");
  EXPECT_EQ(groups_of("(a*)+", "aab"), "<aa>");
  EXPECT_EQ(groups_of("(|a)(a*)", "aa"), "<a><a>");
  EXPECT_EQ(groups_of("(c?|b)*a?(b?)", "bb"), "<b><>");
  EXPECT_EQ(groups_of("(a?){2}", "a"), "<>");
  EXPECT_EQ(groups_of("(.*)\\<(.+)", "ab cd"), "<ab ><cd>");
}

TEST(RegexCaptures, FillAnyNumberOfGroups) {
  const Pattern pattern("(a)(b)");
  Matcher matcher(pattern);
  const std::vector<Span> all{{0, 2}, {0, 1}, {1, 2}, {unmatched, unmatched}};
  for (std::size_t size = 0; size <= all.size(); ++size) {
    std::vector<Span> groups(size);
    matcher.captures("ab", {0, 2}, groups);
    EXPECT_TRUE(std::equal(groups.begin(), groups.end(), all.begin())) << size;
  }
}

TEST(RegexStream, AnswersAsSoonAsItCan) {
  const auto answers = [](std::string_view source, std::string_view buffer) {
    const Pattern pattern(source);
    Span match{};
    return Matcher(pattern).find_in_stream(buffer, {}, match) == StreamResult::Found;
  };
  EXPECT_TRUE(answers("\r?\n", "a\r\n"));
  EXPECT_TRUE(answers("ab|bcd", "ab"));
  EXPECT_TRUE(answers("é", "aé"));
  EXPECT_TRUE(answers("-+", "a--b"));
  EXPECT_FALSE(answers("-+", "a--"));
  EXPECT_FALSE(answers("b|abc", "ab"));
  EXPECT_FALSE(answers("a$", "a"));
  EXPECT_FALSE(answers("a\\>", "a"));
  EXPECT_FALSE(answers(".", "\xC3"));
}

TEST(RegexStream, ResetStartsOver) {
  const Pattern pattern("ab");
  Matcher matcher(pattern);
  Span match{};
  ASSERT_EQ(matcher.find_in_stream("xxa", {}, match), StreamResult::NeedMore);
  matcher.reset_stream();
  ASSERT_EQ(matcher.find_in_stream("ab", {}, match), StreamResult::Found);
  EXPECT_EQ(match, (Span{0, 2}));
}

// Quadratic behaviour would make these run for minutes.
constexpr std::size_t long_size = 600'000;

TEST(RegexLinear, FailingSearches) {
  const std::string text = std::string(long_size, 'a') + " b";
  for (const char* source : {"(a|aa)+b", "a(a*)*b", "a.*ab", "a+[^a ]", "a+\\<", "^a+$"}) {
    const Pattern pattern(source);
    Matcher matcher(pattern);
    EXPECT_EQ(first_match(matcher, text), std::nullopt) << source;
    EXPECT_FALSE(matcher.test(text)) << source;
  }
}

TEST(RegexLinear, FindAllWhenEachSearchReadsToTheEnd) {
  const std::string text(long_size, 'a');
  for (const char* source : {"a|a[a-z]*b", "(a+b)?"}) {
    const Pattern pattern(source);
    Matcher matcher(pattern);
    EXPECT_EQ(all_matches(matcher, text).size(), long_size + (*source == '(' ? 1 : 0));
  }
}

TEST(RegexLinear, StreamsResume) {
  const std::string text = repeated("é", long_size) + "x";
  const Pattern pattern("é+");
  Matcher matcher(pattern);
  Span match{};
  for (std::size_t size = 0; size < text.size(); size += 101) {
    ASSERT_EQ(matcher.find_in_stream({text.data(), size}, {}, match), StreamResult::NeedMore);
  }
  ASSERT_EQ(matcher.find_in_stream(text, {}, match), StreamResult::Found);
  EXPECT_EQ(match, (Span{0, text.size() - 1}));
}

TEST(RegexLinear, CapturesOfALongMatch) {
  const std::string text(long_size / 4, 'a');
  EXPECT_EQ(groups_of("(a|aa)*(a*)(ab)", text + "b"), "<a><><ab>");
}

TEST(RegexLinear, MatchesLongerThanAPollInterval) {
  const std::string text = "x " + repeated("€", long_size / 2) + " y";
  const std::vector<Span> words{{0, 1}, {2, text.size() - 2}, {text.size() - 1, text.size()}};
  for (const char* source : {"[^ ]+", "\\S+", "[^ ][^ ]*", "x|€+|y"}) {
    const Pattern pattern(source);
    Matcher matcher(pattern);
    EXPECT_EQ(all_matches(matcher, text), words) << source;
  }
}

TEST(RegexMemory, StaysBoundedWhenStatesAbound) {
  // These run on one word of bits, on several, and on a DFA that keeps starting afresh.
  for (const auto& [count, ending] : {std::pair(20, "c"), {90, "c"}, {20, "c\\y"}}) {
    const Pattern pattern("(a|b)*a(a|b){" + std::to_string(count) + "}" + ending);
    MeteredMemory memory;
    Matcher matcher(pattern, &memory, nullptr, 64 << 10);
    std::string text = "c" + random_ab(20'000);
    text.append(count + 1, 'b') += 'c';
    EXPECT_FALSE(matcher.test(text));
    text[text.size() - count - 2] = 'a';
    EXPECT_EQ(first_match(matcher, text), (Span{1, text.size()}));
    EXPECT_LT(memory.peak, 1U << 20);
  }
}

TEST(RegexMemory, SurvivesEachAllocationFailing) {
  const std::string text = "ab é1 " + random_ab(30) + "ж€ ab";
  const auto search = [&](Matcher& matcher) {
    std::vector<Span> found = all_matches(matcher, text);
    found.resize(found.size() + 3);
    matcher.captures(text, found.front(), std::span(found).last(2));
    matcher.find_in_stream(text, {true, true}, found.end()[-3]);
    return found;
  };
  constexpr std::string_view source = "([[:alpha:]]+)[ 1€]|a[ab]{3}$";
  const Pattern reference(source);
  Matcher reference_matcher(reference);
  const std::vector<Span> expected = search(reference_matcher);

  for (const std::size_t cache_bytes : {std::size_t{200}, Matcher::default_cache_bytes}) {
    bool failed = true;
    for (std::size_t allowance = 0; failed; ++allowance) {
      MeteredMemory memory;
      memory.allowance = allowance;
      {
        std::optional<Pattern> pattern;
        std::optional<Matcher> matcher;
        try {
          search(matcher.emplace(pattern.emplace(source, Options(), &memory), &memory, nullptr,
                                 cache_bytes));
          failed = false;
        } catch (const std::bad_alloc&) {
          memory.allowance = SIZE_MAX;
        }
        if (matcher) {
          ASSERT_EQ(search(*matcher), expected) << allowance;
        }
      }
      ASSERT_EQ(memory.in_use, 0U) << allowance;
    }
  }
}

TEST(RegexMemory, MatchersOutliveAMoveOfTheirPattern) {
  Pattern pattern("b+");
  Matcher matcher(pattern);
  const Pattern moved_pattern(std::move(pattern));
  Matcher moved_matcher(std::move(matcher));
  EXPECT_EQ(first_match(moved_matcher, "abb"), (Span{1, 3}));
}

TEST(RegexInterrupt, StopsLongSearchesAndLeavesTheMatcherUsable) {
  const std::string text(long_size, 'a');
  for (const char* source : {"xy", "[xy]+", "^a*x", "x[a-z]*$", "a+[^a]"}) {
    const Pattern pattern(source);
    Interrupt interrupt;
    Matcher matcher(pattern, std::pmr::new_delete_resource(), &interrupt);
    EXPECT_FALSE(matcher.test(text));
    interrupt.request();
    EXPECT_THROW(matcher.test(text), Interrupted) << source;
    EXPECT_THROW(all_matches(matcher, text), Interrupted) << source;
    interrupt.clear();
    EXPECT_TRUE(matcher.test("axy")) << source;
  }
}

}  // namespace
}  // namespace hawk::regex
