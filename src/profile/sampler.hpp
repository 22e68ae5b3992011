// Makes a Profile. It stands where the JIT would, so a run without it pays nothing.
//
// It steps through the instructions and counts them. Reading the clock at each would cost more than
// most of them do, so a thread looks now and then which one is running, and charges it with the
// time since the last look.
#pragma once

#include <pthread.h>
#include <sys/types.h>

#include <atomic>
#include <cstddef>

#include "profile/report.hpp"
#include "vm/accelerator.hpp"

namespace hawk::profile {

class Sampler final : public vm::Accelerator {
 public:
  // Throws ops::Fault if the thread cannot start.
  explicit Sampler(vm::Runtime& runtime);
  ~Sampler() override { stop(); }

  bool run(const Instruction*& pc) override;

  // Ends the timing. Null in a child of fork(), which has no thread to do that.
  const Profile* stop();

 private:
  static constexpr std::size_t idle = SIZE_MAX;

  void watch();

  vm::Runtime& runtime_;
  Profile profile_;  // the seconds are the thread's until it has ended
  std::atomic<std::size_t> running_ = idle;
  std::atomic<bool> stopped_ = false;
  pthread_t thread_{};
  pid_t process_;
};

}  // namespace hawk::profile
