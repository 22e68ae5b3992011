// @load "ordchr": between a byte and its code. As in gawk, it is a byte in every locale.
#include "extensions/tables.hpp"

namespace hawk::extensions {
namespace {

Value code_of_byte(vm::NativeCall& call) {
  const ops::AsText text(call.context, call[0]);
  return Value::integer(text.view().empty() ? 0 : static_cast<unsigned char>(text.view()[0]));
}

Value byte_of_code(vm::NativeCall& call) {
  const auto byte = static_cast<char>(ops::to_integer(call.context, call[0]));
  return Value::inlined({&byte, 1});
}

constexpr Native ordchr_natives[] = {{"ord", 1, 1, code_of_byte}, {"chr", 1, 1, byte_of_code}};

}  // namespace

constinit const Module ordchr_table{"@ordchr", vm::all_pure<ordchr_natives>};

}  // namespace hawk::extensions
