// RuntimeOptions::progress: tells on standard error how much of the input has been read.
//
// It counts the bytes as they lie in the files, so that it knows the total of compressed ones too.
// It has no thread or timer: reading is what makes it look at the clock. On a terminal it rewrites
// one line, and anywhere else it writes a line now and then.
#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "hawk/options.hpp"
#include "io/host.hpp"

namespace hawk::api {

class Meter {
 public:
  // Both must outlive it, and it the streams that it watches.
  Meter(io::Host& host, const RuntimeOptions& options) : host_(host), options_(options) {}

  std::unique_ptr<io::Stream> watch(std::string_view name, std::unique_ptr<io::Stream> input);
  // Call before anything else is written to the terminal.
  void make_way(std::string_view bytes);
  // Call at the end of a run. It sums that up, unless nothing was read.
  void finish();
  // The same after a failure, whose message is all that is to be said.
  void abandon() noexcept;

 private:
  class Watched;
  using Clock = std::chrono::steady_clock;
  using Seconds = std::chrono::duration<double>;

  void start();
  void tick();
  void write(const std::string& text);

  io::Host& host_;
  const RuntimeOptions& options_;
  std::unique_ptr<io::Stream> errors_;
  std::multimap<std::string_view, std::int64_t> unopened_;  // operands, with their sizes
  std::int64_t done_ = 0;
  std::int64_t total_ = 0;
  int unsized_ = 0;  // open inputs
  Clock::time_point started_;
  Seconds due_{};
  bool is_running_ = false;
  bool is_shown_ = false;
  bool in_line_ = false;  // the terminal has the start of someone else's
};

}  // namespace hawk::api
