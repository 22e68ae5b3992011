// sys::signal, raise and kill.
#include <signal.h>

#include "sys/tables.hpp"

namespace hawk::sys {
namespace {

void set_signal(Call& call) {
  const int signal = call.integer(0);
  const Value& handler = call[1];
  if (handler.is_nil()) return call.session.signals.remove_handler(signal);
  const vm::Function* function = nullptr;
  if (handler.kind() == Kind::Function) {
    function = &static_cast<const vm::Function&>(handler.callable());
  } else if (handler.is_text()) {
    function = call.runtime.program().find_function(handler.text());
  }
  if (function == nullptr) call.reject(1, "is not a function");
  if (function->native != nullptr) call.reject(1, "is not a function of the script");
  call.session.signals.set_handler(signal, *function, call.runtime.interrupt());
}

void raise_signal(Call& call) { call.session.signals.raise(call.integer(0)); }

void send_signal(Call& call) {
  call.flush_output();  // this process may be among those that it ends
  check(::kill(call.id(0), call.integer(1)));
}

constexpr Native signals_natives[] = {
    row<set_signal>("signal", 2, 2, Capability::commands),
    row<raise_signal>("raise", 1, 1, Capability::commands),
    row<send_signal>("kill", 2, 2, Capability::commands),
};

#define SAME HAWK_SYSTEM_CONSTANT
constexpr NativeConstant signals_constants[] = {
    SAME(SIGABRT),  SAME(SIGALRM), SAME(SIGCHLD), SAME(SIGCONT), SAME(SIGHUP),
    SAME(SIGINT),   SAME(SIGKILL), SAME(SIGPIPE), SAME(SIGQUIT), SAME(SIGSEGV),
    SAME(SIGSTOP),  SAME(SIGTERM), SAME(SIGUSR1), SAME(SIGUSR2),
#ifdef SIGWINCH
    SAME(SIGWINCH),
#endif
};

}  // namespace

constinit const Module signal_table{"sys", signals_natives, signals_constants};

}  // namespace hawk::sys
