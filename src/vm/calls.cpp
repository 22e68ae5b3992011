#include "vm/calls.hpp"

#include <string>
#include <utility>

#include "ops/convert.hpp"
#include "ops/fault.hpp"
#include "text/quoted.hpp"
#include "vm/late_lookup.hpp"
#include "vm/runtime.hpp"

namespace hawk::vm {

void Calls::Nesting::refuse() {
  throw ops::Fault(ErrorCode::Stack, "calls through built-in functions are nested too deeply (" +
                                         std::to_string(most_nested) + " levels)");
}

Calls::Callee Calls::resolve(const Value& callee, bool natives_too) {
  if (callee.kind() == Kind::Function) {
    const auto& function = static_cast<const Function&>(callee.callable());
    return function.native != nullptr ? Callee{.native = function.native} : Callee{&function};
  }
  if (!callee.is_text()) throw ops::Fault("cannot call " + std::string(ops::describe(callee)));
  const std::string_view name = without_default_namespace(callee.text());
  if (const Function* function = runtime_.program().find_function(name)) return {function};
  if (natives_too) {
    if (!may_look_up(runtime_, name)) {
      throw ops::Fault(ErrorCode::Denied,
                       "the sandbox does not allow " + text::quoted(callee.text()));
    }
    if (const Native* native = runtime_.program().library->find_function(name)) {
      return {.native = native};
    }
  }
  throw ops::Fault(ErrorCode::NotFound,
                   "the function " + text::quoted(callee.text()) + " is not defined");
}

const Instruction* Calls::call_value(const Instruction* pc) {
  CallStack& stack = runtime_.stack();
  const Value& value = stack.at(pc->c);
  if (runtime_.context().fawk && value.is_text()) throw ops::Fault("cannot call a string");
  const Callee callee = resolve(value, pc->op == Op::CallAnything);
  const std::span<Value> arguments(&stack.at(pc->b), pc->mode);
  if (callee.function != nullptr) {
    stack.keep_live(pc->d, pc->b);
    std::size_t count = arguments.size();
    if (runtime_.context().gawk && count > callee.function->parameter_count &&
        callee.function->extra_arguments == compiler::missing) {
      runtime_.warn("the function " + text::quoted(callee.function->name) +
                    " is given too many arguments");
      count = callee.function->parameter_count;
    }
    stack.push_checked(*callee.function, pc, arguments.first(count));
    return callee.function->entry;
  }
  const std::string refusal = check_argument_count(*callee.native, callee.native->name, pc->mode);
  if (!refusal.empty()) throw ops::Fault(ErrorCode::ArgumentCount, refusal);
  stack.keep_live(pc->d, pc->b + offset_of(pc->mode));
  stack.at(pc->a) = call_native(*callee.native, arguments);
  return pc + 1;
}

Value Calls::call_native(const Native& native, std::span<Value> arguments) {
  Runtime& runtime = runtime_;
  if (!runtime.permits(native.needs)) [[unlikely]] {
    throw ops::Fault(ErrorCode::Denied, "the sandbox does not allow " + text::quoted(native.name));
  }
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    if (!arguments[index].is_undecided()) [[likely]] {
      continue;
    }
    // Only an output may stay undecided, so that the native can make it the caller's map.
    Value settled = arguments[index].settled();
    if (!settled.is_nil() || index >= 64 || (native.outputs & argument_bit(index)) == 0) {
      arguments[index] = std::move(settled);
    }
  }
  NativeCall call(native, runtime, runtime.context(), arguments);
  Value result = native.function(call);
  outputs_ = call.outputs();
  return result.is_borrowed() ? result.owned(runtime.heap()) : result;
}

Outcome Calls::call_function(const Function& function, std::span<Value> arguments) {
  const Nesting nesting(*this);
  CallStack& stack = runtime_.stack();
  struct Scope {
    Calls& calls;
    std::size_t height;
    std::span<Value> outer_arguments;
    ~Scope() {
      calls.runtime_.stack().unwind(height);
      calls.native_arguments_ = outer_arguments;
    }
  };
  const Scope scope{*this, stack.height(), std::exchange(native_arguments_, arguments)};
  if (stack.is_plain(function) && arguments.size() <= function.parameter_count) [[likely]] {
    stack.push(function, stack.index_of(function), nullptr, arguments.data(), arguments.size());
  } else {
    stack.push_checked(function, nullptr, arguments);
  }
  return runtime_.executor().execute(function.entry);
}

Value Calls::call(const Value& callee, std::span<Value> arguments, bool natives_too) {
  const Callee found = resolve(callee, natives_too);
  if (found.native != nullptr) {
    const std::string refusal =
        check_argument_count(*found.native, found.native->name, arguments.size());
    if (!refusal.empty()) throw ops::Fault(ErrorCode::ArgumentCount, refusal);
    const Nesting nesting(*this);
    return call_native(*found.native, arguments);
  }
  const Outcome outcome = call_function(*found.function, arguments);
  if (outcome != Outcome::Returned) throw Leaving{outcome};
  return std::move(result_);
}

Value Calls::call_from_host(const Value& callee, std::span<Value> arguments) {
  runtime_.progress().start_host_call();
  const Callee found = resolve(callee, false);
  if (found.function == nullptr) return call(callee, arguments);
  const Outcome outcome = call_function(*found.function, arguments);
  if (outcome == Outcome::Returned) return std::move(result_);
  runtime_.progress().exit_from_host_call(outcome);
  return {};
}

}  // namespace hawk::vm
