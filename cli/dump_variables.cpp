#include "dump_variables.hpp"

#include <algorithm>
#include <cstdio>
#include <string_view>
#include <vector>

#include "hawk/command.hpp"

namespace hawk::cli {
namespace {

std::string as_literal(std::string_view text) {
  constexpr std::string_view escaped = "\"\\\a\b\f\n\r\t\v";
  constexpr std::string_view letters = "\"\\abfnrtv";
  std::string literal = "\"";
  for (const char byte : text) {
    const auto code = static_cast<unsigned char>(byte);
    if (const std::size_t which = escaped.find(byte); which != std::string_view::npos) {
      literal += {'\\', letters[which]};
    } else if (code < ' ' || code == 0x7f) {
      char octal[8];
      std::snprintf(octal, sizeof octal, "\\%03o", code);
      literal += octal;
    } else {
      literal += byte;
    }
  }
  return literal + '"';
}

std::string described(const Value& value) {
  switch (value.type()) {
    case Type::Nil: return "uninitialized scalar";
    case Type::Integer: return value.string();
    case Type::Float: {
      char digits[32];
      std::snprintf(digits, sizeof digits, "%.17g", value.number());
      return digits;
    }
    case Type::Map:
    case Type::Array: return "array, " + std::to_string(value.size()) + " elements";
    case Type::Function: return "function";
    default: return as_literal(value.string());
  }
}

}  // namespace

std::string dump_variables(const Program& program, Runtime& runtime) {
  std::vector<std::string_view> names = program.globals();
  std::ranges::sort(names);
  std::string dump;
  for (const std::string_view name : names) {
    const Value value = runtime.get(name);
    // Some special variables are kept only for a program that mentions them.
    if (value.is_nil() && command::is_special_variable(name)) continue;
    dump.append(name).append(": ").append(described(value)) += '\n';
  }
  return dump;
}

}  // namespace hawk::cli
