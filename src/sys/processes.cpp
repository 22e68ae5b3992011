// Child processes, wait statuses and ids.
#include "sys/processes.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include "os/calls.hpp"
#include "sys/tables.hpp"
#include "sys/waiting.hpp"

namespace hawk::sys {

pid_t fork_process(Call& call) {
  const AfterFork& after = call.runtime.state<AfterFork>();
  call.flush_output();
  call.runtime.streams().rest();
  const pid_t child = check(::fork());
  if (child != 0) return child;
  call.session.signals.forget_pending();
  if (after.in_child) after.in_child();
  return 0;
}

pid_t await_child(Call& call, pid_t wanted, int options, int& status) {
  for (Wait wait(call);; wait.pause()) {
    const pid_t child = check(::waitpid(wanted, &status, options | WNOHANG));
    if (child != 0 || (options & WNOHANG) != 0) return child;
  }
}

namespace {

pid_t wait_for_child(Call& call) {
  const pid_t wanted = call.id(0);
  int status = 0;
  const pid_t child = await_child(call, wanted, call.integer_or(2, 0), status);
  if (child != 0) call.store(1, Value::integer(status));
  return child;
}

// It goes through the Host, like plain system(), whose result it turns back into a wait status.
int run_command(Call& call) {
  constexpr int killed = 256;
  int reason = 0;
  const int status = call.runtime.streams().system(call.name(0), &reason);
  if (reason != 0) fail(reason, "the command could not be run");
  if (status < 0) throw Failure(rc_other, "the command has left no status");
  return status >= killed ? os::wait_status(0, status - killed) : os::wait_status(status, 0);
}

bool has_exited(Call& call) { return WIFEXITED(call.integer(0)); }
bool was_signalled(Call& call) { return WIFSIGNALED(call.integer(0)); }
bool dumped_core(Call& call) { return os::has_dumped_core(call.integer(0)); }
int exit_status(Call& call) { return WEXITSTATUS(call.integer(0)); }
int fatal_signal(Call& call) { return WTERMSIG(call.integer(0)); }

template <auto get>
std::int64_t own_id(Call& /*call*/) {
  return get();
}

constexpr Native processes_natives[] = {
    row<fork_process>("fork", 0, 0, Capability::commands),
    row<wait_for_child>("wait", 1, 3, Capability::commands, argument_bit(1)),
    row<run_command>("system", 1, 1, Capability::commands),
    row<has_exited>("WIFEXITED", 1, 1),
    row<was_signalled>("WIFSIGNALED", 1, 1),
    row<dumped_core>("WCOREDUMP", 1, 1),
    row<exit_status>("WEXITSTATUS", 1, 1),
    row<fatal_signal>("WTERMSIG", 1, 1),
    row<own_id<::getpid>>("getpid", 0, 0, Capability::commands),
    row<own_id<::getppid>>("getppid", 0, 0, Capability::commands),
    row<own_id<::getpgrp>>("getpgid", 0, 0, Capability::commands),
    row<own_id<os::thread_id>>("gettid", 0, 0, Capability::commands),
    row<own_id<::getuid>>("getuid", 0, 0, Capability::commands),
    row<own_id<::geteuid>>("geteuid", 0, 0, Capability::commands),
    row<own_id<::getgid>>("getgid", 0, 0, Capability::commands),
    row<own_id<::getegid>>("getegid", 0, 0, Capability::commands),
};

constexpr NativeConstant processes_constants[] = {HAWK_SYSTEM_CONSTANT(WNOHANG)};

}  // namespace

constinit const Module process_table{"sys", processes_natives, processes_constants};

}  // namespace hawk::sys
