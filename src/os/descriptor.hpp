// A POSIX file descriptor, and the retrying that makes its system calls reliable.
#pragma once

#include <signal.h>

#include <cstddef>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "os/wait.hpp"
#include "support/interrupt.hpp"

namespace hawk::os {

class Descriptor {
 public:
  Descriptor() = default;
  Descriptor(Descriptor&& other) noexcept { swap(other); }
  Descriptor& operator=(Descriptor&& other) noexcept {
    Descriptor(std::move(other)).swap(*this);
    return *this;
  }
  ~Descriptor() { close(); }

  // Takes over the result of a call such as open(). If that landed on a standard descriptor that
  // was closed, it is moved, or else it would receive what is meant for that stream. On failure
  // the result is not open, and errno says why.
  static Descriptor adopt(int number);

  // One that close() leaves open.
  static Descriptor borrow(int number) { return {number, false}; }

  [[nodiscard]] int number() const { return number_; }
  [[nodiscard]] bool is_open() const { return number_ >= 0; }

  // Returns 0 or an errno value.
  int close() noexcept;
  // What close() would return, found by closing a copy.
  [[nodiscard]] int delayed_error() const;

 private:
  Descriptor(int number, bool owned) : number_(number), owned_(owned) {}
  void swap(Descriptor& other) noexcept {
    std::swap(number_, other.number_);
    std::swap(owned_, other.owned_);
  }

  int number_ = -1;
  bool owned_ = false;
};

// Reads and writes on behalf of one stream, riding out signals and non-blocking descriptors.
struct Transfer {
  // Returns 0 only at the end of the input. Throws InputError.
  [[nodiscard]] std::size_t read_some(const Descriptor& from, std::span<char> into) const;

  // Returns how many bytes were written, which is 0 if `to` is non-blocking and full. Throws Error.
  [[nodiscard]] std::size_t write_some(const Descriptor& to, std::string_view bytes) const;
  void write_all(const Descriptor& to, std::string_view bytes) const;

  // Waits until `from` can be read or `to` written; either may be closed. Returns whether `from`
  // can be read.
  [[nodiscard]] bool wait_for_either(const Descriptor& from, const Descriptor& to) const;
  void wait_to_read(const Descriptor& from) const;

  void poll_interrupt() const {
    if (interrupt != nullptr) interrupt->poll();
  }

  std::string subject;  // How errors name the stream.
  const Interrupt* interrupt;
  // The system calls themselves may wait, out of the interrupt's reach, so they need care. Not so
  // for a regular file or a non-blocking descriptor.
  bool calls_may_wait = true;
  double read_timeout = -1;  // As in Timeouts.
};

// As Descriptor::adopt(), for a file whose opening never has to wait.
[[nodiscard]] Descriptor open_retrying(const std::string& path, int flags);

[[nodiscard]] bool ready_to_read(const Descriptor& descriptor);

// Lets a pipe hold 1 MiB, where the system allows it. Any other descriptor is left alone.
void widen_pipe(int descriptor);

// Whether the process may have at most `count` descriptors with a higher number.
[[nodiscard]] bool is_near_descriptor_limit(int number, std::size_t count);

// While one exists, these signals are lost on this thread. It blocks them and takes them off the
// queue, since dispositions belong to the application.
class SignalGuard {
 public:
  // A 0 stands for none.
  explicit SignalGuard(std::initializer_list<int> signals);
  SignalGuard(const SignalGuard&) = delete;
  SignalGuard& operator=(const SignalGuard&) = delete;
  ~SignalGuard();

 private:
  sigset_t dropped_{};
  sigset_t previous_mask_{};
};

// Makes a write to a broken pipe fail with EPIPE and nothing else.
struct SigpipeGuard : SignalGuard {
  SigpipeGuard() : SignalGuard({SIGPIPE}) {}
};

}  // namespace hawk::os
