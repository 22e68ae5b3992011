// The tables of the extensions, and what their rows are written with.
#pragma once

#include <cstdint>
#include <string_view>

#include "sys/call.hpp"
#include "value/map.hpp"
#include "vm/native.hpp"

namespace hawk::extensions {

using sys::Call;
using sys::check;
using value::Kind;
using value::Map;
using value::Value;
using vm::argument_bit;
using vm::Capability;
using vm::Module;
using vm::Native;

extern const Module filefuncs_table, fnmatch_table, fork_table, intdiv_table, ordchr_table,
    readdir_table, readfile_table, time_table;

// Gives the result of `body`; after a sys::Failure, it sets ERRNO and gives -1.
Value run_setting_errno(vm::NativeCall& native, Value (*body)(Call& call));

template <Value (*body)(Call& call)>
constexpr Native row(std::string_view name, std::uint16_t fewest, std::uint16_t most,
                     vm::Capabilities needs = 0, std::uint64_t outputs = 0) {
  const auto function = [](vm::NativeCall& native) { return run_setting_errno(native, body); };
  return {name, fewest, most, function, outputs, 0, needs};
}

inline Value& member(Map& map, std::string_view short_key) {
  return map.at(Value::inlined(short_key));
}

// Sets one of the variables that compiler::all_extensions lists.
void set_variable(vm::Runtime& runtime, std::string_view name, Value value);

}  // namespace hawk::extensions
