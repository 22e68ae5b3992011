// The built-in functions that the code generator treats specially.
#pragma once

#include <cstdint>
#include <string_view>

#include "hawk/compiler/ast.hpp"
#include "hawk/compiler/syntax/name_index.hpp"

namespace hawk::compiler {

enum class Intrinsic : std::uint8_t {
  None,    // an ordinary native, which may change any variable or argument
  TypeOf,  // the same, and it can tell whether a variable has been used
  Call,    // hawk::call, which must not recurse on the C stack
  Pure,    // a native that changes no variable
  Length,
  Substring,
  Index,
  ToLower,
  ToUpper,
  Format,
  Truncate,
  SquareRoot,
  Match,
  Sub,
  Gsub,
  Split,
};

struct IntrinsicForm {
  std::string_view name;
  std::uint32_t fewest;
  std::uint32_t most;
  Intrinsic intrinsic;
};

// Other argument counts go to the native of that name, which accepts or refuses them.
inline constexpr IntrinsicForm intrinsic_forms[] = {
    {"length", 0, 1, Intrinsic::Length},   {"substr", 2, 3, Intrinsic::Substring},
    {"index", 2, 2, Intrinsic::Index},     {"tolower", 1, 1, Intrinsic::ToLower},
    {"toupper", 1, 1, Intrinsic::ToUpper}, {"sprintf", 1, UINT32_MAX, Intrinsic::Format},
    {"int", 1, 1, Intrinsic::Truncate},    {"sqrt", 1, 1, Intrinsic::SquareRoot},
    {"match", 2, 2, Intrinsic::Match},     {"sub", 2, 3, Intrinsic::Sub},
    {"gsub", 2, 3, Intrinsic::Gsub},       {"split", 2, 3, Intrinsic::Split},
    {"typeof", 1, 2, Intrinsic::TypeOf},   {"hawk::call", 1, UINT32_MAX, Intrinsic::Call},
    {"sin", 1, 1, Intrinsic::Pure},        {"cos", 1, 1, Intrinsic::Pure},
    {"atan2", 2, 2, Intrinsic::Pure},      {"exp", 1, 1, Intrinsic::Pure},
    {"log", 1, 1, Intrinsic::Pure},        {"rand", 0, 0, Intrinsic::Pure},
};

inline constexpr NameIndex<IntrinsicForm> intrinsic_index(intrinsic_forms);

constexpr Intrinsic intrinsic_of(const Tree& tree, const Node& call) {
  const std::string_view name = tree.texts[static_cast<TextId>(call.value)];
  const std::uint32_t index = intrinsic_index.find(name);
  if (index == no_index) return name.starts_with("math::") ? Intrinsic::Pure : Intrinsic::None;
  const IntrinsicForm& form = intrinsic_forms[index];
  const bool fits = call.list.count >= form.fewest && call.list.count <= form.most;
  return fits ? form.intrinsic : Intrinsic::None;
}

}  // namespace hawk::compiler
