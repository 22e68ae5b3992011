#include "os/background.hpp"

#include <condition_variable>
#include <mutex>

#include "os/signals.hpp"

namespace hawk::os {

int start_in_background(pthread_t& thread, void (*work)(void*), void* argument) {
  struct Start {
    void (*work)(void*);
    void* argument;
    bool is_running = false;
    std::mutex mutex = {};
    std::condition_variable changed = {};
  } start{work, argument};
  const auto main = [](void* given) -> void* {
    Start& start = *static_cast<Start*>(given);
    auto* const work = start.work;
    void* const argument = start.argument;
    {
      const std::scoped_lock lock(start.mutex);
      start.is_running = true;
      start.changed.notify_one();
    }
    work(argument);
    return nullptr;
  };
  const SignalsBlocked inherited;
  if (const int code = ::pthread_create(&thread, nullptr, main, &start); code != 0) return code;
  std::unique_lock lock(start.mutex);
  start.changed.wait(lock, [&] { return start.is_running; });
  return 0;
}

}  // namespace hawk::os
