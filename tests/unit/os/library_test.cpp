// These hold for the system's calls, and with HAWK_POSIX_ONLY for their fallbacks.
#include "os/base/library.hpp"

#include <gtest/gtest.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <climits>

#include "os/base/pages.hpp"
#include "os/calls.hpp"
#include "os/descriptor.hpp"

namespace hawk::os {
namespace {

#if defined __x86_64__ && __GLIBC_MINOR__ >= 36
// A probe with a mistake in it would choose the fallback, and nobody would notice.
TEST(Probes, FindEveryFeatureInGlibc) { EXPECT_STREQ(HAWK_MISSING_FEATURES, ""); }
#endif

TEST(FindBytes, FindsTheFirstPlaceOfNeedlesOfAnySize) {
  for (const std::size_t size : {1, 2, 64, 65, 500}) {
    const std::string needle = std::string(size - 1, 'a') + '\0';
    const std::string text = std::string(1000, 'a').append(needle).append(needle);
    EXPECT_EQ(find_bytes(text, needle), text.data() + 1000) << size;
    EXPECT_EQ(find_bytes(text, needle + 'b'), nullptr) << size;
    EXPECT_EQ(find_bytes(needle, text), nullptr) << size;
    EXPECT_EQ(find_bytes(text, ""), text.data());
  }
}

TEST(UtcSeconds, CarriesMembersThatAreOutOfRange) {
  const auto seconds = [](int year, int month, int day) {
    std::tm date{};
    date.tm_year = year;
    date.tm_mon = month;
    date.tm_mday = day;
    return utc_seconds(date);
  };
  EXPECT_EQ(seconds(70, 0, 1), 0);
  EXPECT_EQ(seconds(100, 2, 0), 951782400);  // 29 February 2000
  EXPECT_EQ(seconds(101, -11, 29), 951782400);
  EXPECT_EQ(seconds(-1901, 1, 1), -62196076800);
  EXPECT_EQ(seconds(INT_MAX, 12, 1), -1);
}

TEST(Pages, KeepTheirContentsWhenMoved) {
  const std::size_t size = page_size();
  char* const from = map_pages(size);
  char* const to = map_pages(2 * size);
  ASSERT_TRUE(from != nullptr && to != nullptr);
  from[size - 1] = 'x';
  ASSERT_TRUE(move_pages(from, size, to, 2 * size));
  EXPECT_EQ(to[size - 1], 'x');
  EXPECT_EQ(to[size], '\0');
  ::munmap(to, 2 * size);
}

TEST(Pipes, TakeTheirFlagsAndTellOfAWriter) {
  std::array<int, 2> ends{};
  ASSERT_EQ(open_pipe(ends, O_CLOEXEC | O_NONBLOCK), 0);
  const Descriptor from = Descriptor::adopt(ends[0]);
  Descriptor to = Descriptor::adopt(ends[1]);
  EXPECT_EQ(::fcntl(to.number(), F_GETFD), FD_CLOEXEC);
  ASSERT_NE(::fcntl(from.number(), F_GETFL) & O_NONBLOCK, 0);
  std::string taken;
  EXPECT_EQ(has_writer(from.number(), taken), 1);
  to.close();
  EXPECT_EQ(has_writer(from.number(), taken), 0);
  EXPECT_EQ(taken, "");
}

TEST(Sockets, ThatBlockAreNotWaitedForAndStayBlocking) {
  std::array<int, 2> ends{};
  ASSERT_EQ(::socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()), 0);
  const Descriptor one = Descriptor::adopt(ends[0]);
  const Descriptor other = Descriptor::adopt(ends[1]);
  std::array<char, 4> bytes{};
  EXPECT_EQ(receive_at_once(one.number(), bytes, nullptr, nullptr), -1);
  EXPECT_EQ(errno, EAGAIN);
  EXPECT_EQ(send_at_once(other.number(), "ab", nullptr, 0), 2);
  EXPECT_EQ(receive_at_once(one.number(), bytes, nullptr, nullptr), 2);
  EXPECT_EQ(::fcntl(one.number(), F_GETFL) & O_NONBLOCK, 0);
}

}  // namespace
}  // namespace hawk::os
