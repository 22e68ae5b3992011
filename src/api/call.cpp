// A native function's view of its call.
//
// In fawk, `&x` passes an Array of the variable's offset, or of a map and a key. A Call follows it.
#include <string>

#include "api/engine.hpp"
#include "ops/convert.hpp"
#include "ops/elements.hpp"
#include "text/quoted.hpp"
#include "value/map.hpp"

namespace hawk {
namespace {

using api::Engine;
using api::translating_errors;
using value::Kind;

bool is_reference(const vm::NativeCall& call, std::size_t index) {
  return call.context.fawk && call[index].kind() == Kind::Array;
}

value::Value& referent(vm::NativeCall& call, std::size_t index) {
  const std::span<value::Value> parts = call[index].container().run();
  if (parts.size() == 2) return ops::element(call.context, parts[0], {parts[1]});
  return call.runtime.stack().at(static_cast<std::int32_t>(parts[0].as_integer()));
}

value::Value argument(vm::NativeCall& call, std::size_t index) {
  if (index >= call.size()) return {};
  if (!is_reference(call, index)) return call[index];
  const std::span<value::Value> parts = call[index].container().run();
  const bool missing = parts.size() == 2 &&
                       (!parts[0].is_map() || !ops::contains(call.context, parts[0], {parts[1]}));
  return missing ? value::Value() : referent(call, index);
}

[[gnu::noinline]] text::Number converted(vm::NativeCall& call, std::size_t index) {
  return translating_errors([&] { return ops::to_number(call.context, argument(call, index)); });
}

text::Number number_at(vm::NativeCall& call, std::size_t index) {
  if (index < call.size() && call[index].is_number()) [[likely]] {
    return {call[index].is_integer(), call[index].body()};
  }
  return converted(call, index);
}

}  // namespace

std::size_t Call::size() const noexcept { return call_.size(); }
Runtime& Call::runtime() const noexcept { return *Engine::of(call_).handle; }

Value Call::operator[](std::size_t index) const {
  return translating_errors([&] { return Engine::of(call_).share(argument(call_, index)); });
}

double Call::number(std::size_t index) const { return number_at(call_, index).to_double(); }
std::int64_t Call::integer(std::size_t index) const {
  return ops::to_integer(number_at(call_, index));
}

std::string_view Call::text(std::size_t index) {
  if (index >= call_.size()) return {};
  if (call_[index].is_text()) [[likely]] {
    return call_[index].text();
  }
  return translating_errors([&] {
    // The text is kept apart, since the argument may yet be read or set as what it is.
    return Engine::of(call_).keep(ops::to_text(call_.context, argument(call_, index)));
  });
}

void Call::set(std::size_t index, const Value& value) {
  translating_errors([&] {
    value::Value given = Engine::of(call_).import(value);
    if (index < call_.size() && is_reference(call_, index)) {
      referent(call_, index) = std::move(given);
    } else if (index >= call_.size() || index >= 64 ||
               (call_.native.outputs & vm::argument_bit(index)) == 0) {
      throw ops::Fault("argument " + std::to_string(index + 1) + " of " +
                       text::quoted(call_.native.name) + " cannot be set");
    } else if (call_[index].refers_to_container() && given.is_container()) {
      // As with split(), whoever else holds the caller's array sees the new contents.
      value::Value& target = call_.output(index);
      if (target.same_words(given)) return;
      const value::Value keys = ops::keys(call_.context, given);
      ops::ensure_container(call_.context, target).clear();
      for (const value::Value& key : keys.container().run()) {
        const value::Value element = ops::element(call_.context, given, {key});
        ops::element(call_.context, target, {key}) = element;
      }
    } else {
      call_.output(index) = std::move(given);
    }
  });
}

}  // namespace hawk
