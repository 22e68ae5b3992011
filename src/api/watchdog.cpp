#include "api/watchdog.hpp"

#include <pthread.h>

#include <algorithm>
#include <condition_variable>
#include <cstring>
#include <memory>
#include <mutex>
#include <string>

#include "ops/fault.hpp"
#include "os/background.hpp"

namespace hawk::api {

// The library's one mutable global. It is never destroyed, since a Runtime may be static too.
class Watchdog::Timer {
 public:
  static Timer& shared() {
    static const struct Keeper {
      Keeper() { ::pthread_atfork(before_fork, in_parent, in_child); }
      ~Keeper() { instance().retire(); }
    } keeper;
    return instance();
  }
  static Timer& instance() {
    alignas(Timer) static std::byte room[sizeof(Timer)];
    static auto* const timer = new (room) Timer();
    return *timer;
  }

  void add(Watchdog& dog) {
    const std::lock_guard lock(mutex);
    if (!has_thread_) start_thread();
    if (dog.link_ == nullptr) {
      dog.next_ = std::exchange(first_, &dog);
      dog.link_ = &first_;
      if (dog.next_ != nullptr) dog.next_->link_ = &dog.next_;
      dog.state_ |= listed;
    }
    const Clock::time_point due = look_at(dog, Clock::now());
    if (due >= next_look_) return;
    next_look_ = due;
    wake_.notify_one();
  }

  static void remove(Watchdog& dog) {
    if (dog.link_ == nullptr) return;
    if (dog.next_ != nullptr) dog.next_->link_ = dog.link_;
    *std::exchange(dog.link_, nullptr) = dog.next_;
  }

  std::mutex mutex;

 private:
  static constexpr Clock::time_point never = Clock::time_point::max();

  static void before_fork() { instance().mutex.lock(); }
  static void in_parent() { instance().mutex.unlock(); }
  static void in_child() {
    Timer& timer = instance();
    for (; timer.first_ != nullptr; remove(*timer.first_)) timer.first_->state_ &= ~listed;
    std::construct_at(&timer.wake_);  // the parent's thread was waiting on it
    timer.has_thread_ = false;
    timer.mutex.unlock();
  }

  void start_thread() {
    const auto main = [](void* self) { static_cast<Timer*>(self)->watch(); };
    if (const int code = os::start_in_background(thread_, main, this); code != 0) {
      throw ops::Fault(std::string("cannot start the thread that keeps the time limit: ") +
                       std::strerror(code));
    }
    has_thread_ = true;
    next_look_ = never;
  }

  // The thread must not outlive its code, which dlclose() takes away. But a call that is still
  // running as the process exits keeps its limit.
  void retire() {
    std::unique_lock lock(mutex);
    if (!has_thread_) return;
    for (Watchdog* dog = first_; dog != nullptr; dog = first_) {
      if (!unlist_if_idle(*dog, dog->state_ & ~running)) return;
    }
    const pthread_t thread = thread_;
    has_thread_ = false;
    lock.unlock();
    wake_.notify_all();
    ::pthread_join(thread, nullptr);
  }

  static bool unlist_if_idle(Watchdog& dog, std::uint64_t state) {
    if (!dog.state_.compare_exchange_strong(state, state & ~listed)) return false;
    remove(dog);
    return true;
  }

  // Returns when to look at it again.
  static Clock::time_point look_at(Watchdog& dog, Clock::time_point now) {
    std::uint64_t state = dog.state_;
    const std::uint64_t count = state / running;
    const bool is_running = (state & running) != 0;
    if (std::exchange(dog.seen_, count) != count) {
      // `now` may be from before the call started.
      if (is_running) dog.deadline_ = Clock::now() + dog.allowed_;
    } else if (!is_running) {
      if (unlist_if_idle(dog, state)) return never;
    } else if (now >= dog.deadline_ && (state & expired) == 0 &&
               dog.state_.compare_exchange_strong(state, state | expired)) {
      dog.interrupt_.request();
    }
    const Clock::time_point usual = now + dog.between_looks_;
    return is_running && dog.deadline_ > now ? std::min(usual, dog.deadline_) : usual;
  }

  void watch() {
    std::unique_lock lock(mutex);
    while (has_thread_ && ::pthread_equal(thread_, ::pthread_self()) != 0) {
      const Clock::time_point now = Clock::now();
      if (const Clock::time_point due = next_look_; now < due) {
        due == never ? wake_.wait(lock) : static_cast<void>(wake_.wait_until(lock, due));
        continue;
      }
      next_look_ = never;
      for (Watchdog* dog = first_; dog != nullptr; dog = dog->next_) {
        next_look_ = std::min(next_look_, look_at(*dog, now));
      }
      // However long that took, the other threads get their turn at the lock.
      if (next_look_ != never) next_look_ += Clock::now() - now;
    }
  }

  std::condition_variable wake_;
  Watchdog* first_ = nullptr;
  Clock::time_point next_look_ = never;
  pthread_t thread_{};
  bool has_thread_ = false;
};

Watchdog::Watchdog(Interrupt& interrupt, double seconds) : interrupt_(interrupt) {
  using namespace std::chrono_literals;
  constexpr double longest_seconds = 1e9;  // thirty years: more could overflow the clock
  allowed_ = std::chrono::duration_cast<Clock::duration>(
      std::chrono::duration<double>(std::min(seconds, longest_seconds)));
  between_looks_ = std::clamp<Clock::duration>(allowed_ / 16, 250us, 50ms);
}

Watchdog::~Watchdog() {
  if (!met_timer_) return;
  const std::lock_guard lock(Timer::instance().mutex);
  Timer::remove(*this);
}

void Watchdog::resume() {
  met_timer_ = true;
  Timer::shared().add(*this);
}

// The timer marks the state and makes its request under one lock.
bool Watchdog::acknowledge() {
  const std::lock_guard lock(Timer::instance().mutex);
  state_ &= ~expired;
  return true;
}

}  // namespace hawk::api
