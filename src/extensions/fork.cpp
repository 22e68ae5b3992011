// @load "fork": child processes.
#include <sys/wait.h>
#include <unistd.h>

#include "extensions/tables.hpp"
#include "sys/processes.hpp"

namespace hawk::extensions {
namespace {

Value start_child(Call& call) {
  const pid_t child = sys::fork_process(call);
  const Value& info = call.runtime.special(vm::Special::PROCINFO);
  if (child == 0 && info.is_map()) {
    member(Map::of(info), "pid") = Value::integer(::getpid());
    member(Map::of(info), "ppid") = Value::integer(::getppid());
  }
  return Value::integer(child);
}

Value wait_for_any(Call& call) {
  int status = 0;
  return Value::integer(sys::await_child(call, -1, 0, status));
}

// As in gawk it does not wait, and gives 0 while the child is running.
Value ask_after_child(Call& call) {
  int status = 0;
  return Value::integer(sys::await_child(call, call.id(0), WNOHANG | WUNTRACED, status));
}

constexpr Native fork_natives[] = {
    row<start_child>("fork", 0, 0, Capability::commands),
    row<wait_for_any>("wait", 0, 0, Capability::commands),
    row<ask_after_child>("waitpid", 1, 1, Capability::commands),
};

}  // namespace

constinit const Module fork_table{"@fork", fork_natives};

}  // namespace hawk::extensions
