// The calls that the interpreter does not make inline: through a value, of a native, and from C++.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "vm/program.hpp"

namespace hawk::vm {

class Calls {
 public:
  // A function or a native; exactly one is set.
  struct Callee {
    const Function* function = nullptr;
    const Native* native = nullptr;
  };

  // One more call from C++, for as long as this lives. Each takes C stack, so there is a limit.
  class Nesting {
   public:
    explicit Nesting(Calls& calls) : depth_(calls.nesting_) {
      if (depth_ == most_nested) [[unlikely]] {
        refuse();
      }
      ++depth_;
    }
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;
    ~Nesting() { --depth_; }

   private:
    static constexpr int most_nested = 100;
    [[noreturn]] static void refuse();

    int& depth_;
  };

  explicit Calls(Runtime& runtime) : runtime_(runtime) {}

  // A function value, or the function or (if allowed) the native that a text names.
  Callee resolve(const Value& callee, bool natives_too);

  // For natives. The arguments are used up, except for the outputs. Throws Leaving for a next or an
  // exit, which go on to leave the native's callers.
  Value call(const Value& callee, std::span<Value> arguments, bool natives_too = false);
  // The same, where no script is running. An exit gives nil. See also direct_call.hpp.
  Value call_from_host(const Value& callee, std::span<Value> arguments);

  Outcome call_function(const Function& function, std::span<Value> arguments);
  Value call_native(const Native& native, std::span<Value> arguments);
  // For the instruction. Returns the one to go on with.
  const Instruction* call_value(const Instruction* pc);

  [[nodiscard]] int nesting() const { return nesting_; }
  // What the latest call from C++ returned.
  Value& result() { return result_; }
  // The mask of the arguments that the latest call set.
  std::uint64_t& outputs() { return outputs_; }
  // Of the innermost call from C++.
  [[nodiscard]] std::span<Value> native_arguments() const { return native_arguments_; }

 private:
  Runtime& runtime_;
  Value result_;
  std::span<Value> native_arguments_;
  std::uint64_t outputs_ = 0;
  int nesting_ = 0;
};

}  // namespace hawk::vm
