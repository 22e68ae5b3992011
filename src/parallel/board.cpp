#include "parallel/board.hpp"

#include <thread>

namespace hawk::parallel {
namespace {

// Waking a thread takes about this long, so a shorter wait is better spent awake.
constexpr std::chrono::microseconds longest_spin(50);

}  // namespace

template <typename Ready>
void Board::wait(std::unique_lock<std::mutex>& lock, Ready ready, Clock::time_point deadline) {
  if (ready()) return;
  for (const Clock::time_point bedtime = Clock::now() + longest_spin; Clock::now() < bedtime;) {
    const std::uint32_t seen = changes_;
    lock.unlock();
    while (changes_ == seen && Clock::now() < bedtime) std::this_thread::yield();
    lock.lock();
    if (ready()) return;
  }
  deadline == Clock::time_point::max() ? changed_.wait(lock, ready)
                                       : void(changed_.wait_until(lock, deadline, ready));
}

void Board::announce(std::unique_lock<std::mutex>& lock) {
  lock.unlock();
  ++changes_;
  changed_.notify_all();
}

void Board::issue() {
  std::unique_lock lock(mutex_);
  Slot& fresh = slot(issued_++);
  fresh.counted.reset();
  fresh.done = false;
  announce(lock);
}

Chunk* Board::finished() {
  const std::scoped_lock lock(mutex_);
  return !is_empty() && slot(retired_).done ? &slot(retired_).chunk : nullptr;
}

void Board::retire(const Position& reached) {
  const std::scoped_lock lock(mutex_);
  known_ = reached;
  ++retired_;
}

void Board::wait_for_oldest(Clock::duration longest) {
  std::unique_lock lock(mutex_);
  wait(lock, [&] { return slot(retired_).done; }, Clock::now() + longest);
}

std::vector<const Chunk*> Board::unretired() {
  std::vector<const Chunk*> chunks;
  for (std::uint64_t number = retired_; number != issued_; ++number)
    chunks.push_back(&slot(number).chunk);
  return chunks;
}

void Board::close() {
  std::unique_lock lock(mutex_);
  closed_ = true;
  announce(lock);
}

// Each earlier chunk has been taken, and its worker counts before it does anything else.
std::int64_t Board::records_before(std::uint64_t number, std::int64_t own) {
  std::unique_lock lock(mutex_);
  slot(number).counted = own;
  announce(lock);
  lock.lock();
  std::int64_t records = 0;
  wait(lock, [&] {
    records = known_.records;
    for (std::uint64_t earlier = retired_; earlier != number; ++earlier) {
      if (!slot(earlier).counted && !slot(earlier).done) return false;
      records += slot(earlier).counted.value_or(0);
    }
    return true;
  });
  return records;
}

bool Board::run_one(Worker& worker, bool patient) {
  std::unique_lock lock(mutex_);
  if (patient) wait(lock, [&] { return closed_ || taken_ != issued_; });
  if (closed_ || taken_ == issued_) return false;
  const std::uint64_t number = taken_++;
  const Worker::Order order{known_, number == retired_, [this, number](std::int64_t own) {
                              return records_before(number, own);
                            }};
  lock.unlock();
  worker.run(slot(number).chunk, order);
  lock.lock();
  slot(number).done = true;
  announce(lock);
  return true;
}

}  // namespace hawk::parallel
