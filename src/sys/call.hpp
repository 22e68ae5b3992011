// One call of a function of the module, with its arguments checked as they are read.
//
// An argument of the wrong type, or a number that does not fit, fails with RC_EINVAL: wrapped
// around or taken as 0, it could name another process or file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

#include "ops/convert.hpp"
#include "sys/failure.hpp"
#include "sys/handles.hpp"
#include "sys/signals.hpp"
#include "value/map.hpp"
#include "vm/runtime.hpp"

namespace hawk::sys {

using value::Kind;
using value::Value;

// What the module keeps for a runtime.
struct Session final : vm::ModuleState {
  explicit Session(vm::Runtime& owner) : runtime(owner), handles(owner.context().heap) {}

  // Runs the signal handlers that are due.
  void attend() override;

  vm::Runtime& runtime;
  Handles handles;
  Signals signals;
  std::string message;  // of the last failure
};

class Call {
 public:
  explicit Call(vm::NativeCall& native)
      : runtime(native.runtime),
        context(native.context),
        session(runtime.state<Session>()),
        native_(native) {}

  // Gives the result of `body` or the code of its Failure, after any signal handlers that are due.
  Value run(Value (*body)(Call& call));

  [[nodiscard]] std::size_t size() const { return native_.size(); }
  [[nodiscard]] bool has(std::size_t index) const { return index < size(); }
  const Value& operator[](std::size_t index) const { return native_[index]; }

  // Nil is 0.
  [[nodiscard]] ops::Number number(std::size_t index) const;
  template <typename Integer = int>
  [[nodiscard]] Integer integer(std::size_t index) const {
    const std::int64_t whole = ops::to_integer(number(index));
    if (!std::in_range<Integer>(whole)) reject(index, "is out of range");
    return static_cast<Integer>(whole);
  }
  template <typename Integer>
  [[nodiscard]] Integer integer_or(std::size_t index, Integer absent) const {
    return has(index) ? integer<Integer>(index) : absent;
  }
  // A handle, a descriptor or a process, for which an unset variable must not mean 0.
  [[nodiscard]] int id(std::size_t index) const;

  [[nodiscard]] Value text(std::size_t index) const;
  // Text without NUL, and a copy that ends with one.
  [[nodiscard]] std::pmr::string name(std::size_t index) const;

  // Valid until a handle is added.
  template <typename Resource = File>
  [[nodiscard]] Resource& handle(std::size_t index) const {
    auto* found = session.handles.find<Resource>(id(index));
    if (found == nullptr) reject(index, Resource::mismatch);
    return *found;
  }

  [[noreturn]] void reject(std::size_t index, std::string_view why) const;
  // For a need that depends on the arguments. A refusal ends the program, as the table's does.
  void require(vm::Capabilities wanted) const;

  [[nodiscard]] Value string(std::string_view text, Kind kind = Kind::String) const {
    return Value::copy_of(context.heap, text, kind);
  }
  // Does nothing if the argument was left out.
  void store(std::size_t index, Value value) {
    if (has(index)) native_.output(index) = std::move(value);
  }
  // Stores a new map. Keys are at most 14 bytes long.
  value::Map& store_map(std::size_t index,
                        std::initializer_list<std::pair<std::string_view, Value>> entries);

  // Sends out what print has buffered, which must come before what this call does.
  void flush_output() const { runtime.streams().flush_all(); }

  vm::Runtime& runtime;
  ops::Context& context;
  Session& session;

 private:
  vm::NativeCall& native_;
};

}  // namespace hawk::sys
