// The register file, and the calls that are in progress on it.
//
// Each routine has one fixed window of registers. When a routine is entered while an earlier call
// of it is still waiting, the registers that the earlier call needs move onto this stack, and move
// back afterwards. The register before a window holds their number: a caller sets it before each
// call, and it is 0 while the routine is not running. The locals of an idle routine are nil, and
// temporaries may hold any valid value.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <span>

#include "ops/operands.hpp"
#include "vm/program.hpp"

namespace hawk::vm {

class CallStack {
 public:
  struct Frame {
    const Instruction* call;  // null when it was C++ that called
    std::uint32_t function;
    std::uint32_t saved;  // this many values lie below the frame
  };

  CallStack(const Program& program, value::Heap& heap);
  CallStack(const CallStack&) = delete;
  CallStack& operator=(const CallStack&) = delete;
  ~CallStack();

  // Register 0; the constants lie before it.
  [[nodiscard]] Value* registers() const { return registers_; }
  [[nodiscard]] [[gnu::always_inline]] Value& at(std::int32_t offset) const {
    return *reinterpret_cast<Value*>(reinterpret_cast<char*>(registers_) + offset);
  }

  [[nodiscard]] [[gnu::always_inline]] ops::Operands operands(const Instruction& code) const {
    return {registers_, {lists_ + code.b, static_cast<std::size_t>(code.c)}};
  }
  [[nodiscard]] [[gnu::always_inline]] const Function& function(std::uint32_t index) const {
    return functions_[index];
  }
  [[nodiscard]] std::uint32_t index_of(const Function& function) const {
    return static_cast<std::uint32_t>(&function - functions_);
  }

  // The offsets of two registers that no instruction names, for the JIT.
  static constexpr std::size_t scratch_count = 2;
  [[nodiscard]] std::int32_t scratch(std::size_t index) const {
    return offset_of(static_cast<std::int64_t>(program_.summary.register_count + index));
  }

  // Allows no more calls in progress than this; 0 lifts the limit. No call may be in progress.
  void limit_depth(std::size_t calls) { depth_limit_ = calls; }

  // Whether push() and pop() will do for this function.
  [[nodiscard]] bool is_plain(const Function& function) const {
    return function.plain && depth_limit_ == 0;
  }

  // Says that the routine with this window needs its registers below `end` after a call.
  [[gnu::always_inline]] void keep_live(std::int32_t window, std::int32_t end) const {
    set_live(&at(window), static_cast<std::uint32_t>(end - window) / sizeof(Value));
  }

  // Lets the running routine be entered again, whatever it is in the middle of.
  void keep_running_routine_live() const {
    const Function& running = function(top().function);
    keep_live(running.window, running.window + offset_of(running.window_size));
  }

  // Takes the arguments, of which a plain function must have no more than parameters.
  [[gnu::always_inline]] void push(const Function& function, std::uint32_t index,
                                   const Instruction* call, Value* arguments, std::size_t count) {
    Value* window = &at(function.window);
    const auto live = static_cast<std::uint32_t>(window[-1].as_integer());
    if (static_cast<std::size_t>(limit_ - top_) <= live) [[unlikely]] {
      grow(live + 1);
    }
    Value* top = top_;
    for (std::uint32_t slot = 0; slot < live; ++slot) new (top++) Value(std::move(window[slot]));
    new (top) Frame{call, index, live};
    top_ = top + 1;
    for (std::size_t slot = 0; slot < count; ++slot) {
      new (window + slot) Value(std::move(arguments[slot]));
    }
  }
  // For any function. Throws Fault for too many arguments and past the stack limit.
  void push_checked(const Function& function, const Instruction* call, std::span<Value> arguments);

  [[nodiscard]] const Frame& top() const { return *reinterpret_cast<const Frame*>(top_ - 1); }

  // Ends the top call, which is of `function`.
  [[gnu::always_inline]] void pop(const Function& function) {
    Value* window = &at(function.window);
    const std::uint32_t saved = top().saved;
    Value* from = top_ -= saved + 1;
    for (std::uint32_t slot = 0; slot < saved; ++slot) window[slot] = std::move(from[slot]);
    for (std::uint32_t slot = saved; slot < function.local_count; ++slot) window[slot].reset();
    set_live(window, saved);
  }
  // For any function: also moves its & parameters back into `arguments`, and returns their mask.
  std::uint64_t pop_checked(std::span<Value> arguments);

  [[nodiscard]] std::size_t height() const { return static_cast<std::size_t>(top_ - bottom_); }
  void unwind(std::size_t height) noexcept {
    while (this->height() > height) pop_checked({});
  }

  // Lets go of what finished instructions have left behind. No call may be in progress.
  void clear_temporaries() const;

  // @argc, @argv[index] and @argv, of the latest call of `function`.
  [[nodiscard]] std::size_t argument_count(const Function& function) const;
  [[nodiscard]] Value argument(const Function& function, std::int64_t index) const;
  [[nodiscard]] Value argument_list(const Function& function) const;

  // Adds the calls in progress to an error.
  void describe(Error& error) const;

  // Where machine code finds what it needs to do as push() and pop() do.
  struct Addresses {
    Value* const* top;
    Value* const* limit;
  };
  [[nodiscard]] Addresses addresses() const { return {&top_, &limit_}; }

 private:
  static_assert(sizeof(Frame) == sizeof(Value));

  [[gnu::always_inline]] static void set_live(Value* window, std::size_t count) {
    new (window - 1) Value(Value::count(count));
  }
  static std::size_t cost_of(const Function& function) { return 4 + function.local_count; }

  template <typename Visit>
  void for_each_frame(Visit visit) const;
  void grow(std::size_t more);

  const Program& program_;
  const Function* functions_;
  const std::int32_t* lists_;
  value::Heap& heap_;
  std::pmr::vector<Value> file_;
  Value* registers_;
  Value* bottom_ = nullptr;  // saved values and frames, in cells of one size
  Value* top_ = nullptr;
  Value* limit_ = nullptr;
  std::size_t cost_ = 0;   // of the calls in progress, as @pragma stack_limit counts
  std::size_t depth_ = 0;  // counted only under a limit
  std::size_t depth_limit_ = 0;
};

}  // namespace hawk::vm
