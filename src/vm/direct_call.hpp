// A shorter way than Calls::call_from_host(): each argument goes straight into its parameter.
#pragma once

#include <cstddef>
#include <new>
#include <utility>

#include "vm/runtime.hpp"

namespace hawk::vm {

inline bool can_call_directly(Runtime& runtime, const Function& function, std::size_t count) {
  return runtime.calls().nesting() == 0 && function.native == nullptr &&
         runtime.stack().is_plain(function) && count <= function.parameter_count;
}

// argument(index) gives a Value.
template <typename Argument>
[[gnu::always_inline]] inline Value call_directly(Runtime& runtime, const Function& function,
                                                  std::size_t count, Argument argument) {
  CallStack& stack = runtime.stack();
  const std::size_t height = stack.height();
  Outcome outcome{};
  runtime.progress().start_host_call();
  stack.push(function, stack.index_of(function), nullptr, nullptr, 0);
  try {
    const Calls::Nesting nesting(runtime.calls());
    Value* parameters = &stack.at(function.window);
    for (std::size_t index = 0; index < count; ++index)
      new (parameters + index) Value(argument(index));
    outcome = runtime.executor().execute(function.entry);
  } catch (...) {
    stack.unwind(height);
    throw;
  }
  if (outcome == Outcome::Returned) [[likely]] {
    return std::move(runtime.calls().result());
  }
  stack.unwind(height);
  runtime.progress().exit_from_host_call(outcome);
  return {};
}

}  // namespace hawk::vm
