// The hawk:: module: making containers, asking about types, and calling by name.
#include <algorithm>
#include <memory_resource>
#include <string_view>
#include <vector>

#include "builtins/tables.hpp"
#include "hash/hash.hpp"
#include "ops/convert.hpp"
#include "ops/elements.hpp"
#include "ops/fault.hpp"
#include "ops/strings.hpp"
#include "value/array.hpp"
#include "value/map.hpp"
#include "vm/late_lookup.hpp"
#include "vm/runtime.hpp"

namespace hawk::builtins {
namespace {

// The type codes are those of the C API.
constexpr NativeConstant type_codes[] = {
    {"VAL_NIL", 0},  {"VAL_CHAR", 1}, {"VAL_BCHAR", 2}, {"VAL_INT", 3},   {"VAL_FLT", 4},
    {"VAL_STR", 5},  {"VAL_MBS", 6},  {"VAL_FUN", 7},   {"VAL_MAP", 8},   {"VAL_ARRAY", 9},
    {"VAL_REX", 10}, {"VAL_REF", 11}, {"VAL_BOB", 12},  {"VAL_BOOL", 13},
};
// By Kind.
constexpr std::int64_t code_of_kind[] = {0, 3, 4, 13, 7, 0, 8, 9, 5, 5, 6, 1, 2, 10};

Value make_array(NativeCall& call) {
  Value array = value::Array::make(call.context.heap);
  for (std::size_t index = 0; index < call.size(); ++index) {
    value::Array::of(array).at(index + 1) = call[index];
  }
  return array;
}

Value make_map(NativeCall& call) {
  Value map = value::Map::make(call.context.heap);
  for (std::size_t index = 0; index < call.size(); index += 2) {
    ops::element(call.context, map, {call[index]}) =
        index + 1 < call.size() ? call[index + 1] : Value();
  }
  return map;
}

// A call that is written as hawk::call(...) is an instruction; this serves the others.
Value call_by_name(NativeCall& call) {
  std::pmr::vector<Value> arguments(call.arguments().begin() + 1, call.arguments().end(),
                                    &call.context.heap);
  Value result = call.runtime.calls().call(call[0], arguments, true);
  for (std::size_t index = 0; index < std::min<std::size_t>(arguments.size(), 63); ++index) {
    if ((call.runtime.calls().outputs() & argument_bit(index)) != 0) {
      call.output(index + 1) = arguments[index];
    }
  }
  return result;
}

Value function_exists(NativeCall& call) {
  if (!call[0].is_text()) return truth(call[0].kind() == Kind::Function);
  const vm::Program& program = call.runtime.program();
  const std::string_view name = call[0].text();
  if (program.find_function(name) != nullptr) return truth(true);
  try {
    return truth(vm::may_look_up(call.runtime, name) &&
                 program.library->find_function(name) != nullptr);
  } catch (const ops::Fault&) {
    return truth(false);  // its module cannot be loaded
  }
}

template <Kind kind>
Value is(NativeCall& call) {
  return truth(call[0].kind() == kind);
}

Value count_of(NativeCall& call) {
  return Value::count(ops::length(call.context, call.arguments()[0]));
}

Value size(NativeCall& call) {
  return call[0].kind() == Kind::Array ? Value::count(call[0].container().run().size())
                                       : count_of(call);
}

Value type(NativeCall& call) {
  return Value::integer(code_of_kind[static_cast<int>(call[0].kind())]);
}

Value type_name(NativeCall& call) { return Value::inlined(ops::type_name(call[0])); }

// Unseeded, and deaf to CONVFMT, so that it is always the same.
Value hash(NativeCall& call) {
  if (call[0].is_container()) return Value::integer(-1);
  Buffer& converted = call.context.start();
  if (!call[0].is_text()) {
    ops::append_converted(converted, call[0],
                          ops::NumberFormat(&call.context.heap, call.context.locale));
  }
  return Value::count(hash_text(call[0].is_text() ? call[0].text() : converted.view(), 0) >> 1);
}

Value modlibdirs(NativeCall& call) {
  return Value::copy_of(call.context.heap, call.runtime.options().module_path);
}

constexpr Native hawk_natives[] = {
    vm::pure({"array", 0, any_number, make_array}),
    vm::pure({"map", 0, any_number, make_map}),
    {"call", 1, any_number, call_by_name, ~argument_bit(0)},
    {"function_exists", 1, 1, function_exists},
    vm::pure({"isarray", 1, 1, is<Kind::Array>}),
    vm::pure({"ismap", 1, 1, is<Kind::Map>}),
    vm::pure({"isnil", 1, 1, is<Kind::Nil>}),
    vm::pure({"length", 1, 1, count_of}),
    vm::pure({"size", 1, 1, size}),
    vm::pure({"type", 1, 1, type}),
    vm::pure({"typename", 1, 1, type_name}),
    vm::pure({"hash", 1, 1, hash}),
    {"modlibdirs", 0, 0, modlibdirs},
    vm::pure({"bool", 1, 1, to_bool}),
    vm::pure({"int", 1, 1, to_int}),
};

}  // namespace

constinit const Module hawk_module{"hawk", hawk_natives, type_codes};

}  // namespace hawk::builtins
