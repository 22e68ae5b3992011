// What threads need from the system: to be spared signals, and to be fed in large pieces.
#include <fcntl.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <array>
#include <thread>

#include "os/descriptor.hpp"
#include "os/signals.hpp"

namespace hawk::os {
namespace {

bool is_blocked(int signal) {
  sigset_t mask;
  pthread_sigmask(SIG_BLOCK, nullptr, &mask);
  return sigismember(&mask, signal) == 1;
}

TEST(SignalsBlocked, LastsForItsScopeAndPassesToNewThreads) {
  const bool before = is_blocked(SIGUSR1);
  {
    const SignalsBlocked blocked;
    EXPECT_TRUE(is_blocked(SIGUSR1));
    std::thread([] { EXPECT_TRUE(is_blocked(SIGTERM)); }).join();
  }
  EXPECT_EQ(is_blocked(SIGUSR1), before);
}

TEST(WidenPipe, KeepsWhatThePipeHolds) {
  std::array<int, 2> ends{};
  ASSERT_EQ(::pipe(ends.data()), 0);
  const Descriptor from = Descriptor::adopt(ends[0]);
  const Descriptor to = Descriptor::adopt(ends[1]);
  ASSERT_EQ(::write(to.number(), "x", 1), 1);
  widen_pipe(from.number());
  widen_pipe(-1);
#if HAWK_HAVE_PIPE_SIZE
  EXPECT_GE(::fcntl(to.number(), F_GETPIPE_SZ), 1 << 20);
#endif
  char byte = 0;
  EXPECT_EQ(::read(from.number(), &byte, 1), 1);
  EXPECT_EQ(byte, 'x');
}

}  // namespace
}  // namespace hawk::os
