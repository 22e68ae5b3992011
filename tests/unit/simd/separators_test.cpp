// Every level that this processor runs, against plain loops. Texts and outputs have exactly the
// slack that the kernels are promised, so that the sanitizers catch any more.
#include "simd/separators.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <random>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace hawk::simd {
namespace {

using namespace std::string_view_literals;
using Offsets = std::vector<std::uint32_t>;

struct Text {
  std::vector<char> bytes;  // The padding is as misleading as the text.
  std::size_t size;

  [[nodiscard]] std::string_view view() const { return {bytes.data(), size}; }
};

// Every length over three blocks, with separators from absent to everywhere.
std::vector<Text> sample_texts() {
  std::mt19937 random(1);
  std::vector<Text> texts;
  for (const std::string_view alphabet :
       {"a"sv, ","sv, " "sv, "a "sv, "a,"sv, "abcdefgh, \t\n"sv, "a, \t\n\r\0\x89\x8a\xa0)*0"sv}) {
    for (std::size_t size = 0; size <= 200; ++size) {
      Text& text = texts.emplace_back(Text{std::vector<char>(size + padding), size});
      for (char& byte : text.bytes) byte = alphabet[random() % alphabet.size()];
    }
  }
  return texts;
}

Offsets positions_of(std::string_view text, std::string_view bytes) {
  Offsets positions;
  for (std::uint32_t at = 0; at < text.size(); ++at) {
    if (bytes.find(text[at]) != std::string_view::npos) positions.push_back(at);
  }
  return positions;
}

Offsets field_ends(std::string_view text, std::string_view separators) {
  Offsets ends = positions_of(text, separators);
  if (!text.empty()) ends.push_back(text.size());
  return ends;
}

Offsets word_edges(std::string_view text) {
  Offsets edges;
  for (std::size_t at = 0; (at = text.find_first_not_of(" \t\n", at)) != std::string_view::npos;) {
    edges.push_back(at);
    at = std::min(text.find_first_of(" \t\n", at), text.size());
    edges.push_back(at);
  }
  return edges;
}

void check_edges(EdgeKernel kernel, const Text& text, const Offsets& expected,
                 std::size_t per_field) {
  SCOPED_TRACE(text.view());
  const std::size_t total = expected.size() / per_field;
  for (const std::size_t wanted : {0, 1, 2, 31, 32, 33, 64, 65, 1000}) {
    Offsets edges(std::min(text.size + 1, wanted * per_field) + offset_slack);
    const Fields found = kernel(text.bytes.data(), text.size, edges.data(), wanted, ',');
    ASSERT_LE(found.count, total);
    ASSERT_GE(found.count, found.complete ? total : wanted);
    ASSERT_TRUE(
        std::equal(edges.begin(), edges.begin() + found.count * per_field, expected.begin()));
  }
}

class Kernels : public testing::TestWithParam<Level> {
 protected:
  const SeparatorKernels& kernels_ = separator_kernels(GetParam());
};

TEST_P(Kernels, FindEachByte) {
  for (const Text& text : sample_texts()) {
    for (const char byte : {',', '\0', '\xa0'}) {
      Offsets positions(text.size + offset_slack);
      positions.resize(
          kernels_.find_byte(text.bytes.data(), text.size, positions.data(), byte).count);
      ASSERT_EQ(positions, positions_of(text.view(), {&byte, 1})) << text.view();
    }
  }
}

TEST_P(Kernels, NoticeNonAsciiInTheTextButNotInThePadding) {
  for (std::size_t size = 0; size <= 130; ++size) {
    Offsets positions(size + offset_slack);
    for (std::size_t at = 0; at < size + padding; ++at) {
      std::vector<char> text(size + padding, '\x7f');
      text[at] = '\x80';
      ASSERT_EQ(kernels_.find_byte(text.data(), size, positions.data(), '\n').ascii, at >= size);
    }
  }
}

TEST_P(Kernels, FindFieldEdges) {
  for (const Text& text : sample_texts()) {
    check_edges(kernels_.byte_edges, text, field_ends(text.view(), ","), 1);
    check_edges(kernels_.byte_or_newline_edges, text, field_ends(text.view(), ",\n"), 1);
    check_edges(kernels_.blank_edges, text, word_edges(text.view()), 2);
    if (HasFailure()) return;
  }
}

TEST_P(Kernels, TakeOnlyThreeBytesForBlanks) {
  for (int byte = 0; byte < 256; ++byte) {
    std::vector<char> text(1 + padding, static_cast<char>(byte));
    Offsets edges(2 + offset_slack);
    const bool blank = byte == ' ' || byte == '\t' || byte == '\n';
    EXPECT_EQ(kernels_.blank_edges(text.data(), 1, edges.data(), 1, 0).count, blank ? 0 : 1)
        << byte;
  }
}

INSTANTIATE_TEST_SUITE_P(Levels, Kernels, testing::ValuesIn(supported_levels()),
                         [](const auto& test) { return std::string(name(test.param)); });

TEST(Level, TheBestIsTheLastSupported) {
  EXPECT_EQ(supported_levels().front(), Level::Scalar);
  EXPECT_EQ(supported_levels().back(), best_level());
}

#ifdef __x86_64__
// tests/cases/levels.cases runs the command at each level in this way.
TEST(Level, TheEnvironmentCanRuleLevelsOut) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");  // Starts the program anew.
  for (const auto& [setting, highest] :
       {std::pair("glibc.cpu.hwcaps=-AVX512F", Level::Avx2),
        std::pair("glibc.cpu.hwcaps=-AVX2", Level::Ssse3),
        std::pair("glibc.cpu.hwcaps=-AVX2,-SSSE3", Level::Scalar)}) {
    setenv("GLIBC_TUNABLES", setting, 1);
    EXPECT_EXIT(std::_Exit(static_cast<int>(best_level())),
                testing::ExitedWithCode(static_cast<int>(std::min(highest, best_level()))), "");
  }
  unsetenv("GLIBC_TUNABLES");
}
#endif

}  // namespace
}  // namespace hawk::simd
