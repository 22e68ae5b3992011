// The built-ins of the fawk dialect.
//
// fawk's arrays are maps. An Array is what & makes: the offset of a variable, or a map and a key.
#include <string>

#include "builtins/tables.hpp"
#include "ops/convert.hpp"
#include "ops/elements.hpp"
#include "ops/strings.hpp"
#include "value/container.hpp"
#include "vm/runtime.hpp"

namespace hawk::builtins {
namespace {

bool is_reference(const Value& value) { return value.kind() == Kind::Array; }

// What a reference names; nil if that does not exist.
Value followed(NativeCall& call, const Value& reference) {
  const std::span<Value> parts = reference.container().run();
  if (parts.size() == 1)
    return call.runtime.variable_at(static_cast<std::int32_t>(parts[0].as_integer()));
  if (!parts[0].is_map() || !ops::contains(call.context, parts[0], {parts[1]})) return {};
  return ops::element(call.context, parts[0], {parts[1]});
}

Value length_or_nil(NativeCall& call) {
  if (!call[0].is_text() && !call[0].is_map()) return {};
  return Value::count(ops::length(call.context, call.arguments()[0]));
}

Value erase(NativeCall& call) {
  for (std::size_t index = 0; index < call.size(); ++index) {
    if (call[index].is_map() && index < 64) call.output(index).reset();
    if (!is_reference(call[index])) continue;
    const std::span<Value> parts = call[index].container().run();
    if (parts.size() == 1) {
      call.runtime.variable_at(static_cast<std::int32_t>(parts[0].as_integer())).reset();
    } else if (parts[0].is_map()) {
      ops::erase(call.context, parts[0], {parts[1]});
    }
  }
  return {};
}

Value isarray(NativeCall& call) {
  return truth((is_reference(call[0]) ? followed(call, call[0]) : call[0]).is_map());
}

std::string shown(ops::Context& context, const Value& value, bool as_cell) {
  if (value.is_nil()) return "NIL";
  if (is_reference(value)) return "SYMREF";
  if (value.is_map()) {
    // The hash tells arrays apart without showing an address.
    const std::uint64_t identity =
        (value.body() ^ context.heap.seed()[0]) * 0x9e3779b97f4a7c15 >> 33;
    return "ARRAY:{uid=" + std::to_string(identity) +
           " len=" + std::to_string(value.container().size()) + "}";
  }
  std::string text(ops::AsText(context, value).view());
  if (value.kind() == Kind::Function) return "FUNC:{" + text + "}";
  if (!as_cell) return text;
  if (!value.is_text()) return "NUM:{" + text + "}";
  return "STR:{'" + text + "' (ref=" + std::to_string(value.references()) +
         ", len=" + std::to_string(text.size()) + "/" + std::to_string(text.size()) + ")}";
}

template <bool as_cells>
Value print(NativeCall& call) {
  std::string line;
  for (std::size_t index = 0; index < call.size(); ++index) {
    line += (index == 0 ? "" : " ") + shown(call.context, call[index], as_cells);
  }
  io::Writer& out = call.runtime.console();
  out.buffer().append(line + "\n");
  out.finish_statement();
  return {};
}

constexpr Native fawk_natives[] = {
    {"int", 1, 1, to_int},
    {"length", 1, 1, length_or_nil},
    {"delete", 0, any_number, erase, ~std::uint64_t{0}},
    {"isarray", 1, 1, isarray},
    {"substr", 2, 3, substr},
    {"fawk_print", 0, any_number, print<false>},
    {"fawk_print_cell", 0, any_number, print<true>},
};

constexpr NativeConstant fawk_constants[] = {{"FAWK_API_VER", 1}};

}  // namespace

constinit const Module fawk_functions{"", fawk_natives, fawk_constants};

}  // namespace hawk::builtins
