// POSIX's string functions, for the calls that do not become instructions.
#include "ops/strings.hpp"

#include "builtins/tables.hpp"
#include "ops/convert.hpp"
#include "vm/runtime.hpp"

namespace hawk::builtins {
namespace {

Value length(NativeCall& call) {
  Value subject = call.size() > 0 ? call[0] : call.runtime.record().whole();
  return Value::count(ops::length(call.context, subject));
}

Value index(NativeCall& call) {
  ops::Context& context = call.context;
  const ops::AsText text(context, call[0]);
  const auto skipped = ops::characters_skipped(
      context, *text, call.size() > 2 ? ops::to_integer(context, call[2]) : 1);
  const std::size_t found =
      skipped ? ops::index(context, ops::rest_after(context, *text, *skipped), call[1]) : 0;
  return Value::count(found == 0 ? 0 : *skipped + found);
}

template <bool to_upper>
Value change_case(NativeCall& call) {
  return ops::change_case(call.context, call[0], to_upper);
}

Value sprintf(NativeCall& call) {
  return call.runtime.output().format(ops::Operands(call.arguments()));
}

constexpr Native strings_natives[] = {
    {"length", 0, 1, length},
    {"substr", 2, 3, substr},
    {"index", 2, 3, index},
    {"tolower", 1, 1, change_case<false>},
    {"toupper", 1, 1, change_case<true>},
    {"sprintf", 1, any_number, sprintf},
};

constexpr Native aliases[] = {
    strings_natives[0], strings_natives[1], strings_natives[2],
    strings_natives[3], strings_natives[4], {"printf", 1, any_number, sprintf},
};

}  // namespace

Value substr(NativeCall& call) {
  return ops::substring(call.context, call[0], ops::to_integer(call.context, call[1]),
                        call.size() > 2 ? ops::to_integer(call.context, call[2]) : INT64_MAX);
}

constinit const Module string_functions{"", vm::all_pure<strings_natives>};
constinit const Module str_aliases{"str", vm::all_pure<aliases>};

}  // namespace hawk::builtins
