// The arithmetic functions, with and without math::.
#include <cmath>
#include <ctime>
#include <span>

#include "builtins/tables.hpp"
#include "ops/arithmetic.hpp"
#include "ops/convert.hpp"
#include "vm/runtime.hpp"

namespace hawk::builtins {
namespace {

template <double (*function)(double)>
Value apply(NativeCall& call) {
  return Value::real(function(ops::to_double(call.context, call[0])));
}

Value arc_tangent(NativeCall& call) {
  return Value::real(
      std::atan2(ops::to_double(call.context, call[0]), ops::to_double(call.context, call[1])));
}

Value next_random(NativeCall& call) { return Value::real(call.runtime.random().next()); }

Value reseed(NativeCall& call) {
  return Value::integer(call.runtime.random().reseed(
      call.size() > 0 ? ops::to_integer(call.context, call[0]) : std::time(nullptr)));
}

constexpr Native posix_functions[] = {
    vm::pure({"int", 1, 1, to_int}),
    vm::pure({"sin", 1, 1, apply<::sin>}),
    vm::pure({"cos", 1, 1, apply<::cos>}),
    vm::pure({"atan2", 2, 2, arc_tangent}),
    vm::pure({"exp", 1, 1, apply<::exp>}),
    vm::pure({"log", 1, 1, apply<::log>}),
    vm::pure({"sqrt", 1, 1, apply<::sqrt>}),
    {"rand", 0, 0, next_random},
    {"srand", 0, 1, reseed},
};

constexpr Native more_functions[] = {
    {"tan", 1, 1, apply<::tan>},
    {"atan", 1, 1, apply<::atan>},
    {"log10", 1, 1, apply<::log10>},
};

constexpr Native module_functions[] = {
    {"asin", 1, 1, apply<::asin>}, {"acos", 1, 1, apply<::acos>},   {"sinh", 1, 1, apply<::sinh>},
    {"cosh", 1, 1, apply<::cosh>}, {"tanh", 1, 1, apply<::tanh>},   {"log2", 1, 1, apply<::log2>},
    {"ceil", 1, 1, apply<::ceil>}, {"floor", 1, 1, apply<::floor>}, {"round", 1, 1, apply<::round>},
};

}  // namespace

Value to_int(NativeCall& call) {
  return ops::from_number(ops::truncate(ops::to_number(call.context, call[0])));
}

constinit const Module posix_math{"", posix_functions};
constinit const Module more_math{"", vm::all_pure<more_functions>};
constinit const Module math_module{"math", vm::all_pure<module_functions>};
constinit const Module math_posix_aliases{"math", std::span(posix_functions).subspan(1)};  // no int
constinit const Module math_more_aliases{"math", vm::all_pure<more_functions>};

}  // namespace hawk::builtins
