#include "sys/sys.hpp"

#include "sys/tables.hpp"

namespace hawk::sys {

std::span<const vm::Module* const> tables() {
  static constexpr const vm::Module* all[] = {
      &unprefixed_clock, &clock_table,  &failure_table,     &file_table,   &path_table,
      &process_table,    &signal_table, &environment_table, &socket_table, &multiplexer_table,
      &interface_table,  &log_table,    &terminal_table,    &pack_table,
  };
  return all;
}

}  // namespace hawk::sys
