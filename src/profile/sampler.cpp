#include "profile/sampler.hpp"

#include <unistd.h>

#include <chrono>
#include <cstring>
#include <string>
#include <thread>

#include "ops/fault.hpp"
#include "os/background.hpp"
#include "vm/runtime.hpp"
#include "vm/steps.hpp"

namespace hawk::profile {

Sampler::Sampler(vm::Runtime& runtime) : runtime_(runtime), process_(::getpid()) {
  const std::size_t size = runtime.program().code.size();
  profile_.counts.resize(size);
  profile_.calls.resize(size);
  profile_.seconds.resize(size);
  runtime.input().skip_no_records();
  const auto main = [](void* self) { static_cast<Sampler*>(self)->watch(); };
  if (const int code = os::start_in_background(thread_, main, this); code != 0) {
    throw ops::Fault(std::string("cannot start the thread that times the profile: ") +
                     std::strerror(code));
  }
}

void Sampler::watch() {
  using Clock = std::chrono::steady_clock;
  for (Clock::time_point last = Clock::now(); !stopped_;) {
    std::this_thread::sleep_for(std::chrono::microseconds(200));
    const std::size_t index = running_.load(std::memory_order_relaxed);
    const Clock::time_point now = Clock::now();
    if (index != idle) profile_.seconds[index] += std::chrono::duration<double>(now - last).count();
    last = now;
  }
}

const Profile* Sampler::stop() {
  if (::getpid() != process_) return nullptr;
  if (!stopped_.exchange(true)) ::pthread_join(thread_, nullptr);
  return &profile_;
}

bool Sampler::run(const Instruction*& pc) {
  // A native such as asort may have called the script.
  struct Caller {
    std::atomic<std::size_t>& running;
    std::size_t index = running.load(std::memory_order_relaxed);
    ~Caller() { running.store(index, std::memory_order_relaxed); }
  };
  const Caller caller{running_};
  const Instruction* const code = runtime_.program().code.data();
  ++profile_.calls[pc - code];
  for (vm::Failure failure;;) {
    const Instruction* const done = pc;
    running_.store(done - code, std::memory_order_relaxed);
    ++profile_.counts[done - code];
    const Instruction* const next = vm::step_for(done->op)(&runtime_, done, &failure);
    if (next == vm::finished()) return true;
    if (next == nullptr) {
      pc = failure.at;
      std::rethrow_exception(failure.exception);
    }
    pc = next;
    if (pc == done + 1) continue;
    const bool is_call =
        done->op == Op::Call || done->op == Op::CallValue || done->op == Op::CallAnything;
    if (is_call) ++profile_.calls[pc - code];
    if (done->op == Op::NextRecord) ++profile_.calls[done - code];
    // Only a call or a jump back is sure to be between two statements.
    if (runtime_.interrupt().any() && (is_call || (pc <= done && done->op != Op::Return))) {
      runtime_.executor().heed_interrupt();
    }
  }
}

}  // namespace hawk::profile
