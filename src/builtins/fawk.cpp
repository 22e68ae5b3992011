// The built-ins of the fawk dialect.
//
// fawk's arrays are maps. An Array is what & makes: the offset of a variable, or a map and a key.
#include <optional>
#include <string>
#include <unordered_set>
#include <utility>

#include "builtins/tables.hpp"
#include "ops/convert.hpp"
#include "ops/elements.hpp"
#include "ops/strings.hpp"
#include "value/container.hpp"
#include "vm/runtime.hpp"

namespace hawk::builtins {
namespace {

// The offsets of the variables to which the program applies &. A script can index a reference and
// a host can pass any Array, so no other offset is believed.
struct ReferencedVariables final : vm::ModuleState {
  explicit ReferencedVariables(vm::Runtime& runtime) {
    for (const vm::Instruction& instruction : runtime.program().code) {
      if (instruction.op == vm::Op::Reference && instruction.mode != 0)
        offsets.insert(instruction.b);
    }
  }

  std::unordered_set<std::int64_t> offsets;
};

bool is_reference(const Value& value) { return value.kind() == Kind::Array; }

// Null unless `value` is a reference to a whole variable.
Value* referenced_variable(NativeCall& call, const Value& value) {
  if (!is_reference(value) || value.container().run().size() != 1) return nullptr;
  const Value& offset = value.container().run()[0];
  if (!offset.is_integer() ||
      !call.runtime.state<ReferencedVariables>().offsets.contains(offset.as_integer())) {
    return nullptr;
  }
  return &call.runtime.stack().at(static_cast<std::int32_t>(offset.as_integer()));
}

// The map and the key, if `value` is a reference to a member.
std::optional<std::pair<Value, Value>> referenced_member(const Value& value) {
  if (!is_reference(value)) return std::nullopt;
  const std::span<Value> parts = value.container().run();
  if (parts.size() != 2 || !parts[0].is_map()) return std::nullopt;
  return std::pair(parts[0], parts[1]);
}

// What a reference names, or nil if that does not exist. Any other value is itself.
Value followed(NativeCall& call, const Value& value) {
  if (const Value* variable = referenced_variable(call, value)) return *variable;
  auto member = referenced_member(value);
  if (member && ops::contains(call.context, member->first, {member->second})) {
    return ops::element(call.context, member->first, {member->second});
  }
  return is_reference(value) ? Value() : value;
}

Value length_or_nil(NativeCall& call) {
  if (!call[0].is_text() && !call[0].is_map()) return {};
  return Value::count(ops::length(call.context, call.arguments()[0]));
}

Value erase(NativeCall& call) {
  for (std::size_t index = 0; index < call.size(); ++index) {
    if (call[index].is_map() && index < 64) call.output(index).reset();
    if (Value* variable = referenced_variable(call, call[index])) {
      variable->reset();
    } else if (auto member = referenced_member(call[index])) {
      ops::erase(call.context, member->first, {member->second});
    }
  }
  return {};
}

Value isarray(NativeCall& call) { return truth(followed(call, call[0]).is_map()); }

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
  Buffer& line = call.context.start();
  for (std::size_t index = 0; index < call.size(); ++index) {
    if (index > 0) line.push(' ');
    line.append(shown(call.context, call[index], as_cells));
  }
  line.push('\n');
  io::Writer& out = call.runtime.output().console();
  out.buffer().append(line.view());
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
