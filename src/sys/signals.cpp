#include "sys/signals.hpp"

#include <array>
#include <atomic>
#include <bit>
#include <span>

#include "sys/failure.hpp"

namespace hawk::sys {
namespace {

constexpr int last_signal = 64;

// A bit for each signal. It is global because dispositions are, and a handler is given no context.
constinit std::atomic<std::uint64_t> arrived{0};
static_assert(decltype(arrived)::is_always_lock_free);
// By signal: the runtime to tell.
constinit std::array<std::atomic<Interrupt*>, last_signal + 1> listeners{};

constexpr std::uint64_t bit_of(int signal) { return std::uint64_t{1} << (signal - 1); }

void note_arrival(int signal, siginfo_t* origin, void* /*context*/) {
  const bool is_fault =
      signal == SIGSEGV || signal == SIGBUS || signal == SIGFPE || signal == SIGILL;
  if (is_fault && origin->si_code > 0) {
    // The faulting instruction is about to run again, and would do so for ever.
    std::ignore = ::signal(signal, SIG_DFL);
  } else {
    arrived |= bit_of(signal);
    if (Interrupt* listener = listeners[signal]) listener->ask_for_attention();
  }
}

void check_number(int signal) {
  if (signal < 1 || signal > last_signal) fail(EINVAL, "no such signal");
}

}  // namespace

Signals::~Signals() {
  for (const auto& [signal, handler] : handlers_) {
    listeners[signal] = nullptr;
    ::sigaction(signal, &handler.earlier, nullptr);
  }
}

void Signals::set_handler(int signal, const vm::Function& function, Interrupt& listener) {
  check_number(signal);
  if (const auto found = handlers_.find(signal); found != handlers_.end()) {
    found->second.function = &function;
    return;
  }
  struct sigaction action{};
  action.sa_sigaction = note_arrival;
  action.sa_flags = SA_SIGINFO;  // no SA_RESTART, so that it ends a blocked accept()
  struct sigaction earlier{};
  check(::sigaction(signal, &action, &earlier));
  if (earlier.sa_sigaction == note_arrival) fail(EBUSY, "another runtime handles the signal");
  arrived &= ~bit_of(signal);  // left by an earlier handler
  handlers_[signal] = {&function, earlier};
  handled_ |= bit_of(signal);
  listeners[signal] = &listener;
}

void Signals::remove_handler(int signal) {
  check_number(signal);
  if (const auto removed = handlers_.extract(signal)) {
    listeners[signal] = nullptr;
    ::sigaction(signal, &removed.mapped().earlier, nullptr);
    handled_ &= ~bit_of(signal);
  }
}

void Signals::raise(int signal) {
  if (!handlers_.contains(signal)) fail(EINVAL, "the signal has no handler");
  arrived |= bit_of(signal);
}

std::uint64_t Signals::pending() const { return arrived & handled_; }

void Signals::forget_pending() const { arrived &= ~handled_; }

void Signals::run_handlers(vm::Runtime& runtime) {
  struct Handling {
    bool& flag;
    ~Handling() { flag = false; }
  };
  const Handling handling{handling_ = true};
  while (const std::uint64_t waiting = pending()) {
    runtime.interrupt().poll();
    const int signal = std::countr_zero(waiting) + 1;
    arrived &= ~bit_of(signal);
    const vm::Function& function = *handlers_.at(signal).function;
    const bool wants_number =
        function.parameter_count > 0 || function.extra_arguments != compiler::missing;
    Value number = Value::integer(signal);
    runtime.calls().call(Value::function(function), std::span(&number, wants_number ? 1 : 0));
  }
}

}  // namespace hawk::sys
