// Seeded random tests: the engine against the model, and each SIMD kernel against a plain loop.
#include <gtest/gtest.h>

#include <bit>
#include <cstdlib>
#include <string>

#include "regex/helpers.hpp"
#include "regex/kernels.hpp"
#include "regex/match_table.hpp"
#include "regex/model.hpp"

namespace hawk::regex {
namespace {

using model::Oracle;

struct Case {
  const model::Expression& expression;
  Options options;
  Pattern& pattern;
  Matcher& matcher;
  const model::Text& text;
  model::Generator& generator;
};

// Set HAWK_REGEX_ROUNDS for a longer run.
unsigned rounds() {
  const char* wanted = std::getenv("HAWK_REGEX_ROUNDS");
  return wanted != nullptr ? std::stoul(wanted) : 500;
}

// The small caches are emptied all the time, or make the Matcher turn to its BitNfa.
template <class Check>
void for_random_cases(unsigned first_seed, Check check) {
  constexpr std::array<std::size_t, 4> cache_sizes{Matcher::default_cache_bytes, 0,
                                                   Matcher::default_cache_bytes, 400};
  for (unsigned seed = first_seed; seed < first_seed + rounds(); ++seed) {
    const bool ascii = seed % 3 == 0;
    model::Generator generator(seed, ascii);
    const Options options{.utf8 = !ascii || seed % 2 == 0, .ignore_case = seed % 7 == 0};
    const model::Expression expression = generator.pattern();
    Pattern pattern(expression.source, options);
    Matcher matcher(pattern, std::pmr::new_delete_resource(), nullptr,
                    cache_sizes[generator.below(cache_sizes.size())]);
    for (int i = 0; i < 6; ++i) {
      const model::Text text = generator.text();
      SCOPED_TRACE("seed " + std::to_string(seed) + ": /" + expression.source + "/ on '" +
                   text.names + "'");
      check(Case{expression, options, pattern, matcher, text, generator});
      if (testing::Test::HasFailure()) return;
    }
  }
}

TEST(RegexProperty, SearchesAgreeWithTheModel) {
  for_random_cases(0, [](const Case& c) {
    const Oracle oracle(c.expression, c.text, c.options.ignore_case);
    const BareText text(c.text.bytes);
    EXPECT_EQ(c.matcher.test(text), oracle.find(0).has_value());
    for (const std::size_t from : {std::size_t{0}, c.generator.below(c.text.offsets.size())}) {
      EXPECT_EQ(first_match(c.matcher, text, c.text.offsets[from]), oracle.find(from)) << from;
    }
    for (const bool skip_empty : {false, true}) {
      EXPECT_EQ(
          all_matches(c.matcher, text, skip_empty, 1 + c.generator.below(skip_empty ? 80 : 5)),
          oracle.find_all(skip_empty));
    }
  });
}

TEST(RegexProperty, NoMatchEndsBeforeTheNextCandidate) {
  for_random_cases(4'000'000, [](const Case& c) {
    const std::string_view text = c.text.bytes;
    const std::size_t from = c.generator.below(text.size() + 1);
    const std::size_t limit = c.matcher.next_candidate(BareText(text), from);
    ASSERT_GE(limit, from);
    for (std::size_t end = from; end < limit && end <= text.size(); ++end) {
      const std::size_t begin = from + c.generator.below(end - from + 1);
      ASSERT_FALSE(c.matcher.test(text.substr(begin, end - begin))) << begin << " to " << end;
    }
  });
}

TEST(RegexProperty, MatchTableAgreesWithTheModel) {
  for_random_cases(1'000'000, [](const Case& c) {
    const Oracle oracle(c.expression, c.text, c.options.ignore_case);
    const Compiled compiled(c.expression.source, c.options, std::pmr::new_delete_resource());
    const Workspace workspace{compiled, compiled.memory, nullptr, kernels_for(simd::Level::Scalar)};
    const std::size_t first = c.generator.below(c.text.offsets.size());
    const MatchTable table(workspace, BareText(c.text.bytes), c.text.offsets[first]);
    for (std::size_t from = first; from < c.text.offsets.size(); ++from) {
      Span match{};
      const bool found = table.find(c.text.offsets[from], match);
      ASSERT_EQ(found ? std::optional(match) : std::nullopt, oracle.find(from)) << from;
    }
  });
}

// Offers the stream in buffers of the given sizes, each at a new address, and then all of it.
std::optional<Span> stream(Matcher& matcher, std::string_view bytes, bool at_start,
                           const std::vector<std::size_t>& sizes) {
  Span match{};
  for (const std::size_t size : sizes) {
    const auto result = matcher.find_in_stream(BareText(bytes.substr(0, size)), {at_start}, match);
    if (result == StreamResult::Found) return match;
    EXPECT_EQ(result, StreamResult::NeedMore);
  }
  const auto result = matcher.find_in_stream(BareText(bytes), {at_start, true}, match);
  EXPECT_NE(result, StreamResult::NeedMore);
  return result == StreamResult::Found ? std::optional(match) : std::nullopt;
}

TEST(RegexProperty, StreamsMaySplitAnywhere) {
  for_random_cases(2'000'000, [](const Case& c) {
    const bool at_start = c.generator.below(2) == 0;
    const auto matches =
        Oracle(c.expression, c.text, c.options.ignore_case, at_start).find_all(true);
    const auto expected = matches.empty() ? std::nullopt : std::optional(matches.front());
    std::vector<std::size_t> every_size;
    for (std::size_t size = 0; size <= c.text.bytes.size(); ++size) {
      every_size.push_back(size);
      ASSERT_EQ(stream(c.matcher, c.text.bytes, at_start, {size}), expected) << size;
    }
    EXPECT_EQ(stream(c.matcher, c.text.bytes, at_start, every_size), expected);
  });
}

TEST(RegexProperty, BothCaptureWalksAgreeAndStayWithinTheMatch) {
  for_random_cases(3'000'000, [](const Case& c) {
    const BareText text(c.text.bytes);
    const auto whole = first_match(c.matcher, text);
    if (!whole) return;
    const auto groups_with = [&](std::size_t cache_bytes) {
      const Pattern wrapped("(" + c.expression.source + ")", c.options);
      std::vector<Span> groups(wrapped.group_count() + 1);
      Matcher(wrapped, std::pmr::new_delete_resource(), nullptr, cache_bytes)
          .captures(text, *whole, groups);
      return groups;
    };
    const std::vector<Span> groups = groups_with(Matcher::default_cache_bytes);
    EXPECT_EQ(groups, groups_with(0));
    EXPECT_EQ(groups[1], *whole);
    for (const Span group : groups) {
      if (group == Span{unmatched, unmatched}) continue;
      EXPECT_TRUE(whole->begin <= group.begin && group.begin <= group.end &&
                  group.end <= whole->end);
    }
  });
}

// Calls check(kernels, text, from, set) for each level, each length up to a few vectors, and
// starts that between them take every alignment.
template <class Check>
void for_kernel_inputs(Check check) {
  model::Generator generator(1, false);
  for (std::size_t size = 0; size <= 200; ++size) {
    for (const std::size_t from : {std::size_t{0}, size % 67, generator.below(size + 1), size}) {
      ByteSet set;
      const std::size_t member = generator.below(256);
      set.add(member);
      for (std::size_t i = generator.below(4); i > 0; --i) set.add(generator.below(256));
      const std::size_t density = std::size_t{1} << generator.below(8);
      const std::size_t variety = generator.below(2) == 0 ? 128 : 256;
      std::string text(size, 0);
      for (char& byte : text) {
        byte = static_cast<char>(generator.below(density) == 0 ? member : generator.below(variety));
      }
      for (const simd::Level level : simd::supported_levels()) {
        SCOPED_TRACE(std::string(simd::name(level)) + " from " + std::to_string(from) + " of " +
                     std::to_string(size));
        check(kernels_for(level), BareText(text), from, set);
        if (testing::Test::HasFailure()) return;
      }
    }
  }
}

TEST(RegexKernels, FindTheFirstMember) {
  for_kernel_inputs(
      [](const Kernels& kernels, std::string_view text, std::size_t from, const ByteSet& set) {
        std::size_t expected = from;
        while (expected < text.size() && !set.contains(text[expected])) ++expected;
        EXPECT_EQ(kernels.find_member(ByteTable(set), text.data(), from, text.size()), expected);
      });
}

// Every position with members at all three offsets must be reported, and others only if each of
// their bytes could be mistaken for a member.
void check_probing(ProbeKernel kernel, std::string_view text, std::size_t from,
                   const ByteSet& set) {
  Probes probes;
  probes[1].offset = 5;
  probes[2].offset = 2;
  for (Probe& probe : probes) probe.add(set, from % 8);
  ByteSet lookalikes;
  set.for_each([&](unsigned one) {
    lookalikes.add(one ^ 0x80);
    set.for_each([&](unsigned other) { lookalikes.add((one & 0xF0) | (other & 0x0F)); });
  });
  const auto passes = [&](const ByteSet& bytes, std::size_t at) {
    return bytes.contains(text[at]) && bytes.contains(text[at + 2]) && bytes.contains(text[at + 5]);
  };
  for (std::size_t at = from; at + 5 <= text.size();) {
    const std::size_t to = text.size() - 5;
    Hits hits = kernel(probes, text.data(), at, to);
    ASSERT_TRUE(hits.first >= at && hits.first + std::bit_width(hits.bits) <= to);
    ASSERT_EQ(hits.bits % 2 == 0, hits.first == to);
    for (; at < hits.first; ++at) ASSERT_FALSE(passes(set, at)) << at;
    if (at == to) break;
    for (; hits.bits != 0; hits.bits /= 2, ++at) {
      ASSERT_TRUE(hits.bits % 2 != 0 ? passes(lookalikes, at) : !passes(set, at)) << at;
    }
  }
}

TEST(RegexKernels, FindProbedPositions) {
  for_kernel_inputs(
      [](const Kernels& kernels, std::string_view text, std::size_t from, const ByteSet& set) {
        check_probing(kernels.find_probed, text, from, set);
        if (set.size() == 1) check_probing(kernels.find_bytes, text, from, set);
      });
}

void check_listing(ListKernel kernel, bool runs, std::string_view text, std::size_t from,
                   const ByteSet& set) {
  std::vector<Span> all;
  for (std::size_t at = from; at < text.size(); ++at) {
    if (!set.contains(text[at])) continue;
    if (!runs || all.empty() || all.back().end != at) all.push_back({at, at});
    ++all.back().end;
  }
  for (const std::size_t room : {1, 3, 40, 256}) {
    std::vector<Span> out(room);
    const Listing listing = kernel(ByteTable(set), text.data(), from, text.size(), out, true);
    ASSERT_EQ(listing.count, std::min(room, all.size()));
    ASSERT_EQ(listing.complete, all.size() < room);
    out.resize(listing.count);
    EXPECT_TRUE(std::equal(out.begin(), out.end(), all.begin()));
    if (listing.complete) {
      EXPECT_EQ(listing.ascii, text::is_ascii(text.substr(from)));
    }
  }
}

TEST(RegexKernels, ListMembersAndRuns) {
  for_kernel_inputs(
      [](const Kernels& kernels, std::string_view text, std::size_t from, const ByteSet& set) {
        check_listing(kernels.list_members, false, text, from, set);
        check_listing(kernels.list_runs, true, text, from, set);
      });
}

}  // namespace
}  // namespace hawk::regex
