#include "extensions/extensions.hpp"

#include <system_error>
#include <utility>

#include "extensions/tables.hpp"
#include "vm/globals.hpp"
#include "vm/process_info.hpp"

namespace hawk::extensions {

std::span<const vm::Module* const> tables() {
  static constexpr const vm::Module* all[] = {
      &filefuncs_table, &fnmatch_table, &fork_table,     &intdiv_table,
      &ordchr_table,    &readdir_table, &readfile_table, &time_table,
  };
  return all;
}

Value run_setting_errno(vm::NativeCall& native, Value (*body)(Call& call)) {
  Call call(native);
  Value result = Value::integer(-1);
  try {
    result = body(call);
  } catch (const sys::Failure& failure) {
    vm::note_error(call.runtime, std::generic_category().message(failure.error), failure.error);
  }
  call.session.attend();
  return result;
}

void set_variable(vm::Runtime& runtime, std::string_view name, Value value) {
  const std::int32_t global = runtime.program().find_global(name);
  if (global != compiler::missing) vm::set_global(runtime, global, std::move(value));
}

}  // namespace hawk::extensions
