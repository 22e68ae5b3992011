#include "compression/pump.hpp"

#include <cerrno>
#include <chrono>
#include <system_error>
#include <utility>

#include "os/processors.hpp"
#include "os/signals.hpp"

namespace hawk::compression {
namespace {

constexpr std::size_t input_block_size = std::size_t{128} << 10;
constexpr std::size_t output_block_size = std::size_t{256} << 10;
constexpr std::size_t ring_size = 8;
// A smaller file is done before a thread would be of use.
constexpr std::size_t least_for_thread = output_block_size;

Options with_safe_memory(Options options) {
  if (options.threads != 1) options.memory = std::pmr::new_delete_resource();
  return options;
}

}  // namespace

Pump::Ring::Ring(std::size_t size, std::pmr::memory_resource* memory) {
  while (blocks_.size() < size) blocks_.emplace_back(memory);
}

void Pump::Ring::drop_oldest() {
  first_ = (first_ + 1) % blocks_.size();
  --count_;
}

// Without a thread there is never more than one block, and so only one takes memory.
Buffer& Pump::Ring::vacant() {
  if (count_ == 0) first_ = 0;
  Buffer& block = blocks_[(first_ + count_) % blocks_.size()];
  block.clear();
  return block;
}

Pump::Pump(io::Stream& source, std::string_view start, std::string subject, const Options& options)
    : source_(source),
      subject_(std::move(subject)),
      options_(with_safe_memory(options)),
      decoder_(options_.memory),
      input_(ring_size, options_.memory),
      output_(ring_size, options_.memory) {
  input_.vacant().append(start);
  input_.add();
}

std::size_t Pump::read(std::span<char> into) {
  prepare(true);
  if (unread_.empty() && failure_) try {
      std::rethrow_exception(failure_);
    } catch (const Refusal& refusal) {
      throw io::Undecodable("cannot decompress " + subject_ + ": " + refusal.reason, EBADMSG);
    }
  const std::size_t count = unread_.copy(into.data(), into.size());
  unread_.remove_prefix(count);
  return count;
}

// Goes on until there is something to read, or the end. Returns false instead of blocking.
bool Pump::prepare(bool may_block) {
  constexpr std::chrono::milliseconds longest_wait(10);
  if (!unread_.empty()) return true;
  Lock lock(mutex_);
  if (std::exchange(holds_output_, false)) output_.drop_oldest();
  // Waking the thread is not free, so it is done for several blocks at once.
  if (output_.count() <= ring_size / 2) changed_.notify_all();
  while (true) {
    if (options_.interrupt != nullptr) options_.interrupt->poll();
    while (thread_.joinable() && !input_.is_full() && fetch_if_ready(lock)) {
    }
    if (output_.count() != 0) {
      holds_output_ = true;
      unread_ = output_.oldest().view();
      return true;
    }
    if (finished_) return true;
    if (!is_starved()) {
      thread_.joinable() ? void(changed_.wait_for(lock, longest_wait)) : step(lock);
      if (!thread_.joinable() && output_.count() != 0) start_thread();
    } else if (may_block) {
      fetch(lock);
    } else if (!fetch_if_ready(lock)) {
      return false;
    }
  }
}

void Pump::fetch(Lock& lock) {
  if (source_failure_) std::rethrow_exception(std::exchange(source_failure_, nullptr));
  Buffer& block = input_.vacant();
  lock.unlock();
  char* const room = block.room(input_block_size);
  block.commit(room + source_.read({room, input_block_size}));
  lock.lock();
  block.empty() ? void(source_ended_ = true) : input_.add();
  changed_.notify_all();
}

bool Pump::fetch_if_ready(Lock& lock) {
  if (source_ended_ || source_failure_ || source_.would_block()) return false;
  try {
    fetch(lock);
    return true;
  } catch (const io::Error&) {
    source_failure_ = std::current_exception();  // it belongs after what came before it
  } catch (const io::InputPending&) {  // NOLINT(bugprone-empty-catch): fetch() meets it again
  }
  lock.lock();
  return false;
}

// Fills one block of output, or uses up one of input.
void Pump::step(Lock& lock) {
  const bool is_last = wants_input_ && input_.count() == 0;
  if (wants_input_ && !is_last) undecoded_ = input_.oldest().view();
  Buffer& block = output_.vacant();
  lock.unlock();
  std::span<char> room;
  std::exception_ptr failure;
  try {
    room = {block.room(output_block_size), output_block_size};
    is_last ? decoder_.finish() : decoder_.decode(undecoded_, room);
  } catch (...) {
    failure = std::current_exception();
  }
  if (room.data() != nullptr) block.commit(room.data());
  lock.lock();
  if (!block.empty()) output_.add();
  wants_input_ = !room.empty();
  if (wants_input_ && !is_last) input_.drop_oldest();
  finished_ = is_last || failure;
  failure_ = std::move(failure);
}

void Pump::start_thread() {
  decoded_alone_ += output_.oldest().size();
  if (options_.threads == 1 || decoded_alone_ < least_for_thread || finished_) return;
  decoded_alone_ = 0;
  if (options_.threads == 0) options_.threads = os::usable_processors();
  if (options_.threads == 1) return;
  source_.expect_bulk();
  dismissed_ = false;
  const os::SignalsBlocked inherited;
  try {
    thread_ = std::thread([this] {
      Lock lock(mutex_);
      while (true) {
        changed_.wait(lock, [&] { return dismissed_ || (!is_starved() && !output_.is_full()); });
        if (dismissed_ || finished_) return;
        step(lock);
        changed_.notify_all();
      }
    });
  } catch (const std::system_error&) {
    options_.threads = 1;
  }
}

void Pump::rest() {
  if (!thread_.joinable()) return;
  {
    const Lock lock(mutex_);
    dismissed_ = true;
  }
  changed_.notify_all();
  thread_.join();
}

}  // namespace hawk::compression
