// Moves a compressed source through a Decoder, which after a while gets a thread of its own.
//
// Only the owner's thread ever reads the source, so a host's Reader, time-outs and halting work as
// for any input, and the other thread never waits for the outside. A ring of blocks leads to it,
// and another back. With or without that thread the decoder takes the same steps, and so gives the
// same bytes before a failure.
#pragma once

#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <exception>
#include <mutex>
#include <string>
#include <thread>

#include "compression/decoder.hpp"
#include "compression/options.hpp"
#include "io/stream.hpp"
#include "support/buffer.hpp"

namespace hawk::compression {

class Pump {
 public:
  // `start` has been read from the source already.
  Pump(io::Stream& source, std::string_view start, std::string subject, const Options& options);
  Pump(const Pump&) = delete;
  Pump& operator=(const Pump&) = delete;
  ~Pump() { rest(); }

  // As those of a Stream. Waiting for the decoder does not count as blocking.
  std::size_t read(std::span<char> into);
  bool would_block() { return !source_.is_regular_file() && !prepare(false); }

  // Ends the thread, until there is much to decode again.
  void rest();

 private:
  class Ring {
   public:
    Ring(std::size_t size, std::pmr::memory_resource* memory);

    [[nodiscard]] std::size_t count() const { return count_; }
    [[nodiscard]] bool is_full() const { return count_ == blocks_.size(); }
    Buffer& oldest() { return blocks_[first_]; }
    void drop_oldest();
    Buffer& vacant();
    void add() { ++count_; }

   private:
    std::deque<Buffer> blocks_;
    std::size_t first_ = 0;
    std::size_t count_ = 0;
  };
  using Lock = std::unique_lock<std::mutex>;

  bool prepare(bool may_block);
  void fetch(Lock& lock);
  bool fetch_if_ready(Lock& lock);
  [[nodiscard]] bool is_starved() const {
    return wants_input_ && input_.count() == 0 && !source_ended_;
  }
  void step(Lock& lock);
  void start_thread();

  // The owner's.
  io::Stream& source_;
  std::string subject_;
  Options options_;
  std::string_view unread_;  // of the oldest output
  bool holds_output_ = false;
  std::exception_ptr source_failure_;  // met while reading ahead
  std::size_t decoded_alone_ = 0;
  std::thread thread_;

  // Of whichever thread decodes.
  Decoder decoder_;
  std::string_view undecoded_;  // of the oldest input

  std::mutex mutex_;
  std::condition_variable changed_;
  Ring input_;
  Ring output_;
  bool source_ended_ = false;
  bool wants_input_ = true;
  bool finished_ = false;
  bool dismissed_ = false;
  std::exception_ptr failure_;
};

}  // namespace hawk::compression
