// The calls that the interpreter does not make inline: through a value, of a native, and from C++.
#include <string>
#include <utility>

#include "ops/convert.hpp"
#include "ops/fault.hpp"
#include "text/quoted.hpp"
#include "value/array.hpp"
#include "vm/late_lookup.hpp"
#include "vm/runtime.hpp"

namespace hawk::vm {
namespace {

// Each call that a native makes takes C stack, of which a thread may have little.
constexpr int most_nested_executions = 100;

class Nesting {
 public:
  explicit Nesting(int& depth) : depth_(depth) {
    if (depth == most_nested_executions) {
      throw ops::Fault(ErrorCode::Stack,
                       "calls through built-in functions are nested too deeply (" +
                           std::to_string(depth) + " levels)");
    }
    ++depth;
  }
  Nesting(const Nesting&) = delete;
  Nesting& operator=(const Nesting&) = delete;
  ~Nesting() { --depth_; }

 private:
  int& depth_;
};

}  // namespace

Runtime::Callee Runtime::resolve(const Value& callee, bool natives_too) {
  if (callee.kind() == Kind::Function) {
    const auto& function = static_cast<const Function&>(callee.callable());
    return function.native != nullptr ? Callee{.native = function.native} : Callee{&function};
  }
  if (!callee.is_text()) throw ops::Fault("cannot call " + std::string(ops::describe(callee)));
  const std::string_view name = without_default_namespace(callee.text());
  if (const Function* function = program_->find_function(name)) return {function};
  if (natives_too) {
    if (!may_look_up(*this, name)) {
      throw ops::Fault(ErrorCode::Denied,
                       "the sandbox does not allow " + text::quoted(callee.text()));
    }
    if (const Native* native = program_->library->find_function(name)) {
      return {.native = native};
    }
  }
  throw ops::Fault(ErrorCode::NotFound,
                   "the function " + text::quoted(callee.text()) + " is not defined");
}

// Returns the instruction to go on with.
const Instruction* Runtime::call_value(const Instruction* pc) {
  const Value& value = stack_.at(pc->c);
  if (context_.fawk && value.is_text()) throw ops::Fault("cannot call a string");
  const Callee callee = resolve(value, pc->op == Op::CallAnything);
  const std::span<Value> arguments(&stack_.at(pc->b), pc->mode);
  if (callee.function != nullptr) {
    stack_.keep_live(pc->d, pc->b);
    std::size_t count = arguments.size();
    if (context_.gawk && count > callee.function->parameter_count &&
        callee.function->extra_arguments == compiler::missing) {
      warn("the function " + text::quoted(callee.function->name) + " is given too many arguments");
      count = callee.function->parameter_count;
    }
    stack_.push_checked(*callee.function, pc, arguments.first(count));
    return callee.function->entry;
  }
  const std::string refusal = check_argument_count(*callee.native, callee.native->name, pc->mode);
  if (!refusal.empty()) throw ops::Fault(ErrorCode::ArgumentCount, refusal);
  stack_.keep_live(pc->d, pc->b + offset_of(pc->mode));
  stack_.at(pc->a) = call_native(*callee.native, arguments);
  return pc + 1;
}

Value Runtime::call_native(const Native& native, std::span<Value> arguments) {
  if (!permits(native.needs)) [[unlikely]] {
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
  NativeCall call(native, *this, context_, arguments);
  Value result = native.function(call);
  outputs_ = call.outputs();
  return result.is_borrowed() ? result.owned(heap_) : result;
}

Outcome Runtime::call_function(const Function& function, std::span<Value> arguments) {
  const Nesting nesting(nested_executions_);
  struct Scope {
    Runtime& runtime;
    std::size_t height;
    std::span<Value> outer_arguments;
    ~Scope() {
      runtime.stack_.unwind(height);
      runtime.native_arguments_ = outer_arguments;
    }
  };
  const Scope scope{*this, stack_.height(), std::exchange(native_arguments_, arguments)};
  if (stack_.is_plain(function) && arguments.size() <= function.parameter_count) [[likely]] {
    stack_.push(function, static_cast<std::uint32_t>(&function - functions_), nullptr,
                arguments.data(), arguments.size());
  } else {
    stack_.push_checked(function, nullptr, arguments);
  }
  return execute(function.entry);
}

Value Runtime::call(const Value& callee, std::span<Value> arguments, bool natives_too) {
  const Callee found = resolve(callee, natives_too);
  if (found.native != nullptr) {
    const std::string refusal =
        check_argument_count(*found.native, found.native->name, arguments.size());
    if (!refusal.empty()) throw ops::Fault(ErrorCode::ArgumentCount, refusal);
    const Nesting nesting(nested_executions_);
    return call_native(*found.native, arguments);
  }
  const Outcome outcome = call_function(*found.function, arguments);
  if (outcome != Outcome::Returned) throw Leaving{outcome};
  return std::move(result_);
}

Value Runtime::call_from_host(const Value& callee, std::span<Value> arguments) {
  exited_ = false;
  const Callee found = resolve(callee, false);
  if (found.function == nullptr) return call(callee, arguments);
  const Outcome outcome = call_function(*found.function, arguments);
  return outcome == Outcome::Returned ? std::move(result_) : exit_from_host_call(outcome);
}

Value Runtime::exit_from_host_call(Outcome outcome) {
  exited_ = true;
  if (in_progress() && stage_ < Stage::End) {
    stop_waiting();
    stage_ = outcome == Outcome::Abort ? Stage::Closing : Stage::End;
  }
  return {};
}

void Runtime::keep_running_routine_live() {
  const Function& running = functions_[stack_.top().function];
  stack_.keep_live(running.window, running.window + offset_of(running.window_size));
}

std::size_t Runtime::argument_count(const Function& function) {
  if (function.extra_arguments == compiler::missing) return function.parameter_count;
  const Value& extra = stack_.at(function.window + offset_of(function.extra_arguments));
  return function.parameter_count + extra.container().size();
}

Value Runtime::argument(const Function& function, std::int64_t index) {
  if (static_cast<std::size_t>(index) >= argument_count(function)) return {};
  const Value* window = &stack_.at(function.window);
  if (index < function.parameter_count) return window[index].owned(heap_);
  return window[function.extra_arguments].container().run()[index - function.parameter_count];
}

Value Runtime::argument_list(const Function& function) {
  Value list = value::Array::make(heap_);
  for (std::size_t index = 0; index < argument_count(function); ++index) {
    value::Array::of(list).push(argument(function, static_cast<std::int64_t>(index)));
  }
  return list;
}

}  // namespace hawk::vm
