// @load "intdiv": the quotient and the remainder of two whole numbers at once.
#include "extensions/tables.hpp"
#include "ops/arithmetic.hpp"

namespace hawk::extensions {
namespace {

Value divide_with_remainder(Call& call) {
  const auto whole = [&](std::size_t index) {
    return ops::from_number(ops::truncate(ops::to_number(call.context, call[index])));
  };
  const Value dividend = whole(0);
  const Value divisor = whole(1);
  Map& result = call.store_map(2, {});
  if (ops::to_double(call.context, divisor) == 0) {
    call.runtime.warn("intdiv: division by zero");
    return Value::integer(-1);
  }
  member(result, "quotient") = ops::from_number(ops::divide_whole(call.context, dividend, divisor));
  member(result, "remainder") = ops::from_number(ops::modulo(call.context, dividend, divisor));
  return Value::integer(0);
}

constexpr Native intdiv_natives[] = {
    row<divide_with_remainder>("intdiv", 3, 3, 0, argument_bit(2)),
};

}  // namespace

constinit const Module intdiv_table{"@intdiv", intdiv_natives};

}  // namespace hawk::extensions
