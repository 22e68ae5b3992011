// The tables of the module, one for each subject, and what their rows are written with.
//
// A function that only uses a handle needs no capability: getting the handle took one.
#pragma once

#include <cstdint>
#include <string_view>

#include "sys/call.hpp"
#include "vm/native.hpp"

// A constant with the system's name and value.
#define HAWK_SYSTEM_CONSTANT(name) {#name, name}

namespace hawk::sys {

using vm::argument_bit;
using vm::Capability;
using vm::Module;
using vm::Native;
using vm::NativeConstant;

extern const Module unprefixed_clock, clock_table, environment_table, failure_table, file_table,
    interface_table, log_table, multiplexer_table, pack_table, path_table, process_table,
    signal_table, socket_table, terminal_table;

// `body` takes a Call and returns a Value, an integer or nothing, which stands for 0.
template <auto body>
constexpr Native row(std::string_view name, std::uint16_t fewest, std::uint16_t most,
                     vm::Capabilities needs = 0, std::uint64_t outputs = 0) {
  const auto function = [](vm::NativeCall& native) {
    return Call(native).run([](Call& call) {
      using Result = decltype(body(call));
      if constexpr (std::is_same_v<Result, Value>) {
        return body(call);
      } else if constexpr (std::is_void_v<Result>) {
        body(call);
        return Value::integer(0);
      } else {
        return Value::integer(static_cast<std::int64_t>(body(call)));
      }
    });
  };
  return {name, fewest, most, function, outputs, 0, needs};
}

}  // namespace hawk::sys
