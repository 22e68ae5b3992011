#include "vm/call_stack.hpp"

#include <algorithm>
#include <string>

#include "ops/fault.hpp"
#include "value/array.hpp"
#include "value/map.hpp"

namespace hawk::vm {
namespace {

// Runaway recursion is stopped at 512 MiB, but never before a million calls.
constexpr std::size_t most_cells = std::size_t{1} << 25;
constexpr std::size_t calls_always_allowed = 1'100'000;

Value collect_extra(value::Heap& heap, std::span<Value> extra, bool as_map) {
  Value collected = as_map ? value::Map::make(heap) : value::Array::make(heap);
  for (std::size_t index = 0; index < extra.size(); ++index) {
    Value& slot = as_map ? value::Map::of(collected).at(Value::count(index))
                         : value::Array::of(collected).at(index);
    slot = extra[index].owned(heap);
  }
  return collected;
}

}  // namespace

CallStack::CallStack(const Program& program, value::Heap& heap)
    : program_(program),
      functions_(program.functions.data()),
      lists_(program.lists.data()),
      heap_(heap),
      file_(program.constants.size() + program.summary.register_count + scratch_count, &heap),
      registers_(file_.data() + program.constants.size()) {
  std::ranges::reverse_copy(program.constants, file_.begin());
  for (const auto& [global, initial] : program.initial_globals) registers_[global] = initial;
}

CallStack::~CallStack() {
  unwind(0);
  if (bottom_ != nullptr) heap_.give(bottom_, (limit_ - bottom_) * sizeof(Value));
}

template <typename Visit>
void CallStack::for_each_frame(Visit visit) const {
  for (const Value* cell = top_; cell != bottom_;) {
    const auto& frame = *reinterpret_cast<const Frame*>(cell - 1);
    visit(frame);
    cell -= frame.saved + 1;
  }
}

void CallStack::grow(std::size_t more) {
  const std::size_t used = height();
  const auto old_capacity = static_cast<std::size_t>(limit_ - bottom_);
  const auto refuse_if_deep = [&] {
    std::size_t calls = 0;
    for_each_frame([&](const Frame& /*frame*/) { ++calls; });
    if (calls > calls_always_allowed) {
      throw ops::Fault(ErrorCode::Stack,
                       "calls are nested too deeply (" + std::to_string(calls) + " levels)");
    }
  };
  if (old_capacity >= most_cells) refuse_if_deep();
  const std::size_t capacity = std::max({used + more, old_capacity * 2, std::size_t{16}});
  try {
    bottom_ = static_cast<Value*>(
        heap_.resize(bottom_, old_capacity * sizeof(Value), capacity * sizeof(Value)));
  } catch (const value::MemoryLimitReached&) {
    throw;
  } catch (const std::bad_alloc&) {
    refuse_if_deep();  // which says more than "out of memory"
    throw;
  }
  top_ = bottom_ + used;
  limit_ = bottom_ + capacity;
}

void CallStack::push_checked(const Function& function, const Instruction* call,
                             std::span<Value> arguments) {
  const std::size_t named = std::min<std::size_t>(arguments.size(), function.parameter_count);
  const bool variadic = function.extra_arguments != compiler::missing;
  if (named < arguments.size() && !variadic) {
    throw ops::Fault(ErrorCode::ArgumentCount,
                     "too many arguments for '" + std::string(function.name) + "': it takes " +
                         std::to_string(named) + ", not " + std::to_string(arguments.size()));
  }
  const std::size_t limit = program_.summary.stack_limit;
  if (limit != 0 && cost_ + cost_of(function) > limit) {
    throw ops::Fault(ErrorCode::Stack,
                     "the stack limit of " + std::to_string(limit) + " values is reached");
  }
  const bool counts_depth =
      depth_limit_ != 0 && &function < &program_.section(Section::Initialisers);
  if (counts_depth && depth_ == depth_limit_) {
    throw ops::Fault(ErrorCode::Stack,
                     "the call depth limit of " + std::to_string(depth_limit_) + " is reached");
  }
  Value extra;
  if (variadic) extra = collect_extra(heap_, arguments.subspan(named), program_.settings.fawk);
  push(function, index_of(function), call, arguments.data(), named);
  if (variadic) (&at(function.window))[function.extra_arguments] = std::move(extra);
  if (!function.plain) cost_ += cost_of(function);
  if (counts_depth) ++depth_;
}

std::uint64_t CallStack::pop_checked(std::span<Value> arguments) {
  const Function& function = program_.functions[top().function];
  std::uint64_t outputs = 0;
  for (std::size_t index = 0; index < std::min<std::size_t>(arguments.size(), 64); ++index) {
    if ((function.by_reference & argument_bit(index)) == 0) continue;
    arguments[index] = std::move((&at(function.window))[index]);
    outputs |= argument_bit(index);
  }
  if (!function.plain) cost_ -= cost_of(function);
  if (depth_limit_ != 0 && top().function < program_.summary.function_count) --depth_;
  pop(function);
  return outputs;
}

void CallStack::clear_temporaries() const {
  for (const Function& routine : program_.functions) {
    for (Value& value : std::span(&at(routine.window), routine.window_size)) value.reset();
  }
}

std::size_t CallStack::argument_count(const Function& function) const {
  if (function.extra_arguments == compiler::missing) return function.parameter_count;
  const Value& extra = at(function.window + offset_of(function.extra_arguments));
  return function.parameter_count + extra.container().size();
}

Value CallStack::argument(const Function& function, std::int64_t index) const {
  if (static_cast<std::size_t>(index) >= argument_count(function)) return {};
  const Value* window = &at(function.window);
  if (index < function.parameter_count) return window[index].owned(heap_);
  return window[function.extra_arguments].container().run()[index - function.parameter_count];
}

Value CallStack::argument_list(const Function& function) const {
  Value list = value::Array::make(heap_);
  for (std::size_t index = 0; index < argument_count(function); ++index) {
    value::Array::of(list).push(argument(function, static_cast<std::int64_t>(index)));
  }
  return list;
}

void CallStack::describe(Error& error) const {
  constexpr std::size_t most_shown = 10;
  for_each_frame([&](const Frame& frame) {
    if (frame.function >= program_.summary.function_count) return;
    const std::string_view name = program_.functions[frame.function].name;
    if (name == compiler::begin_file_routine || name == compiler::end_file_routine) return;
    if (error.stack.size() == most_shown) {
      ++error.outer_calls;
      return;
    }
    StackEntry& entry = error.stack.emplace_back();
    entry.function = name.empty() ? "func" : name;
    if (frame.call != nullptr) entry.called_at = program_.location_of(*frame.call);
  });
}

}  // namespace hawk::vm
