// gawk's functions on types, which name them in its words rather than Hawk's.
#include <string>
#include <string_view>

#include "builtins/tables.hpp"
#include "ops/convert.hpp"
#include "ops/elements.hpp"
#include "value/container.hpp"

namespace hawk::builtins {
namespace {

Value is_container(NativeCall& call) { return truth(call[0].is_container()); }

// gawk names an array after the storage that its first key selects.
std::string_view gawk_array_type(ops::Context& context, const Value& array) {
  const Value keys = ops::keys(context, array);
  if (keys.container().size() == 0) return "null";
  const Value& first = keys.container().run()[0];
  const std::int64_t number = ops::to_integer(context, first);
  if (ops::AsText(context, first).view() != std::to_string(number)) return "str";
  return number < 0 ? "int" : "cint";
}

Value gawk_type_name(NativeCall& call) {
  const Value& value = call[0];
  if (call.size() > 1) {
    const std::string_view type = value.is_container() ? gawk_array_type(call.context, value) : "";
    ops::renew(call.context, call.output(1), Kind::Map);
    if (!type.empty()) {
      ops::element(call.context, call.output(1),
                   {Value::copy_of(call.context.heap, "array_type")}) = Value::inlined(type);
    }
  }
  if (value.is_unassigned()) return Value::inlined("unassigned");
  if (value.is_nil()) return Value::inlined("untyped");
  if (value.is_container()) return Value::inlined("array");
  if (value.kind() == Kind::Regex) return Value::inlined("regexp");
  if (value.kind() == Kind::Function) return Value::inlined("function");
  if (value.kind() == Kind::Bool) return Value::inlined("number|bool");
  if (!value.is_text()) return Value::inlined("number");
  return Value::inlined(ops::numeric_value(call.context, value) ? "strnum" : "string");
}

constexpr Native types_natives[] = {
    {"isarray", 1, 1, is_container},
    {"typeof", 1, 2, gawk_type_name, argument_bit(1)},
    {"mkbool", 1, 1, to_bool},
};

}  // namespace

Value to_bool(NativeCall& call) { return Value::boolean(ops::is_true(call.context, call[0])); }

constinit const Module type_functions{"", vm::all_pure<types_natives>};

}  // namespace hawk::builtins
