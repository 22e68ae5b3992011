// The script functions that handle signals.
//
// The system's handler only notes that a signal has arrived; the script's runs at a safe moment.
// A signal belongs to one runtime at a time, which puts back the earlier disposition when it ends.
#pragma once

#include <signal.h>

#include <cstdint>
#include <map>

#include "vm/runtime.hpp"

namespace hawk::sys {

class Signals {
 public:
  Signals() = default;
  Signals(const Signals&) = delete;
  Signals& operator=(const Signals&) = delete;
  ~Signals();

  // These three throw Failure.
  void set_handler(int signal, const vm::Function& function, Interrupt& listener);
  void remove_handler(int signal);
  void raise(int signal);

  // Whether a handler waits to be run, and can be.
  [[nodiscard]] bool due() const { return !handlers_.empty() && !handling_ && pending() != 0; }
  void run_handlers(vm::Runtime& runtime);
  // For a forked child, which inherits no pending signals.
  void forget_pending() const;

 private:
  struct Handler {
    const vm::Function* function;
    struct sigaction earlier;
  };

  [[nodiscard]] std::uint64_t pending() const;

  std::map<int, Handler> handlers_;
  std::uint64_t handled_ = 0;  // a bit for each key of handlers_
  bool handling_ = false;
};

}  // namespace hawk::sys
