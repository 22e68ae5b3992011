#include "sys/call.hpp"

#include <cmath>

#include "ops/elements.hpp"
#include "ops/fault.hpp"
#include "text/quoted.hpp"
#include "value/map.hpp"

namespace hawk::sys {

Value Call::run(Value (*body)(Call& call)) {
  Value result;
  try {
    result = body(*this);
  } catch (const Failure& failure) {
    session.message = std::string(native_.native.name) + ": " + failure.what();
    result = Value::integer(failure.code);
  }
  session.attend();
  return result;
}

void Session::attend() {
  if (!signals.due()) return;
  // The program has yet to see the last call's message, whatever fails in a handler.
  std::string last = message;
  signals.run_handlers(runtime);
  message = std::move(last);
}

ops::Number Call::number(std::size_t index) const {
  const Value& value = native_[index];
  if (value.is_container() || value.kind() == Kind::Function ||
      (value.is_text() && !ops::spelled_number(value))) {
    reject(index, "is not a number");
  }
  const ops::Number result = ops::to_number(context, value);
  if (std::isnan(result.to_double())) reject(index, "is not a number");
  return result;
}

int Call::id(std::size_t index) const {
  if (native_[index].is_nil()) reject(index, "is unset");
  return integer(index);
}

Value Call::text(std::size_t index) const {
  const Value& value = native_[index];
  if (value.is_container() || value.kind() == Kind::Function) reject(index, "is not a string");
  return ops::to_text(context, value);
}

std::pmr::string Call::name(std::size_t index) const {
  std::pmr::string copy(text(index).text(), &context.heap);
  if (copy.find('\0') != std::string::npos) reject(index, "contains a NUL");
  return copy;
}

void Call::reject(std::size_t index, std::string_view why) const {
  fail(EINVAL, "argument " + std::to_string(index + 1) + " " + std::string(why));
}

void Call::require(vm::Capabilities wanted) const {
  if (runtime.permits(wanted)) return;
  throw ops::Fault(
      ErrorCode::Denied,
      "the sandbox does not allow " + text::quoted(native_.native.name) + " with these arguments");
}

value::Map& Call::store_map(std::size_t index,
                            std::initializer_list<std::pair<std::string_view, Value>> entries) {
  Value& holder = native_.output(index);
  // An undecided variable becomes a map for the function's caller too.
  if (!holder.is_undecided()) holder.reset();
  ops::renew(context, holder, Kind::Map);
  for (const auto& [key, value] : entries) value::Map::of(holder).at(Value::inlined(key)) = value;
  return value::Map::of(holder);
}

}  // namespace hawk::sys
