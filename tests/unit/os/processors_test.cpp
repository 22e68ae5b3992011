// CPU quotas, read from a mock of /proc and /sys.
#include "os/processors.hpp"

#include <gtest/gtest.h>
#include <sched.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <thread>

namespace hawk::os {
namespace {

class Quota : public testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove_all(root); }

  void write(const std::string& name, const std::string& text) const {
    const std::filesystem::path path = root + name;
    std::filesystem::create_directories(path.parent_path());
    std::ofstream(path) << text << '\n';
  }

  std::string root = testing::TempDir() + "hawk-quota-" + std::to_string(::getpid());
};

TEST_F(Quota, IsTheTightestOfAGroupAndItsAncestors) {
  EXPECT_EQ(processor_quota(root), std::nullopt);
  write("/proc/self/cgroup", "0::/a/b");
  write("/proc/self/mountinfo", "30 1 0:26 / /c\\040g rw shared:4 - cgroup2 cgroup2 rw");
  write("/c g/a/b/cpu.max", "max 100000");
  write("/c g/other/cpu.max", "1000 100000");
  EXPECT_EQ(processor_quota(root), std::nullopt);
  write("/c g/a/b/cpu.max", "800000 100000");
  EXPECT_EQ(processor_quota(root), 8);
  write("/c g/a/cpu.max", "250000 100000");
  EXPECT_EQ(processor_quota(root), 3);
  write("/c g/cpu.max", "1000 100000");
  EXPECT_EQ(processor_quota(root), 1);
}

TEST_F(Quota, IsFoundInAContainerOfVersionOne) {
  write("/proc/self/cgroup", "5:cpuset:/else\n4:cpu,cpuacct:/box/7/job\n0::/");
  write("/proc/self/mountinfo",
        "31 1 0:27 /box/7 /set rw - cgroup cgroup rw,cpuset\n"
        "32 1 0:28 /box/70 /wrong rw - cgroup cgroup rw,cpu,cpuacct\n"
        "33 1 0:28 /box/7 /cpu rw - cgroup cgroup rw,cpu,cpuacct");
  for (const std::string folder : {"/set", "/wrong", "/cpu", "/cpu/job"}) {
    write(folder + "/cpu.cfs_period_us", "50000");
    write(folder + "/cpu.cfs_quota_us", folder.starts_with("/cpu") ? "-1" : "1000");
  }
  EXPECT_EQ(processor_quota(root), std::nullopt);
  write("/cpu/cpu.cfs_quota_us", "200000");
  EXPECT_EQ(processor_quota(root), 4);
  write("/cpu/job/cpu.cfs_quota_us", "50001");
  EXPECT_EQ(processor_quota(root), 2);
}

TEST_F(Quota, IgnoresWhatItCannotRead) {
  write("/proc/self/cgroup", "nonsense\n\n0::/");
  write("/proc/self/mountinfo", "short\n30 1 0:26 / /cg rw - cgroup2 none rw");
  for (const char* text : {"", "100", "100 0", "x y"}) {
    write("/cg/cpu.max", text);
    EXPECT_EQ(processor_quota(root), std::nullopt) << text;
  }
}

TEST(Processors, AreNoMoreThanTheProcessMayUse) {
  EXPECT_GE(usable_processors(), 1);
  EXPECT_LE(usable_processors(), std::thread::hardware_concurrency());
#if HAWK_HAVE_AFFINITY
  std::thread([] {
    cpu_set_t one{};
    CPU_SET(::sched_getcpu(), &one);
    ASSERT_EQ(::sched_setaffinity(0, sizeof one, &one), 0);
    EXPECT_EQ(usable_processors(), 1);
  }).join();
#endif
}

}  // namespace
}  // namespace hawk::os
