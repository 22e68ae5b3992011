// Functions and constants that are written in C++: the built-ins, modules and a host's own.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ops/context.hpp"
#include "value/value.hpp"

namespace hawk::streams {
struct InputParsers;
}

namespace hawk::vm {

using value::Kind;
using value::Value;

class NativeCall;
class Runtime;

inline constexpr std::uint16_t any_number = UINT16_MAX;

// For the masks of a Native: the argument with this index, from 0.
constexpr std::uint64_t argument_bit(std::size_t index) { return std::uint64_t{1} << index; }

// The ways of reaching outside a runtime, which a sandbox can deny one by one.
using Capabilities = std::uint8_t;
struct Capability {
  static constexpr Capabilities commands = 1;  // other processes, and the state of this one
  static constexpr Capabilities file_reads = 2;
  static constexpr Capabilities file_writes = 4;
  static constexpr Capabilities network = 8;
  static constexpr Capabilities environment = 16;
  static constexpr Capabilities modules = 32;  // loading native code
};

struct Native {
  std::string_view name;  // without its module
  std::uint16_t fewest;
  std::uint16_t most;
  Value (*function)(NativeCall& call);  // reports an error by throwing ops::Fault
  std::uint64_t outputs = 0;            // the arguments that it may set
  std::uint64_t regexes = 0;   // those where a regex literal is the regex, not a match against $0
  Capabilities needs = 0;      // a call is refused unless the runtime permits all of these
  const void* data = nullptr;  // for the function's own use
  // A worker thread may call it, at any time and in vain too: it uses nothing but its arguments,
  // the record and the special variables, and sets nothing but its outputs, the record and a match.
  bool pure = false;
  // If given, the main runtime must agree first, and can get ready.
  bool (*may_share)(Runtime& runtime) = nullptr;
};

constexpr Native pure(Native native, bool (*may_share)(Runtime& runtime) = nullptr) {
  native.pure = true;
  native.may_share = may_share;
  return native;
}

template <const auto& natives>
inline constexpr auto all_pure = [] {
  auto table = std::to_array(natives);
  for (Native& native : table) native.pure = true;
  return table;
}();

struct NativeConstant {
  std::string_view name;
  std::int64_t value;
  std::optional<double> real = std::nullopt;  // replaces `value`

  [[nodiscard]] Value as_value() const { return real ? Value::real(*real) : Value::integer(value); }
};

struct Module {
  std::string_view name;  // empty for the functions that need no prefix
  std::span<const Native> functions;
  std::span<const NativeConstant> constants = {};
  // For an extension that @load has named: as a runtime is made, and as its streams are.
  void (*start)(Runtime& runtime) = nullptr;
  void (*add_parsers)(Runtime& runtime, streams::InputParsers& parsers) = nullptr;
};

// The natives that a program can name. It is shared by threads.
class Library {
 public:
  Library() = default;
  Library(const Library&) = delete;
  Library& operator=(const Library&) = delete;
  virtual ~Library() = default;

  // The tables under this module name; where two define a name, the first wins.
  [[nodiscard]] virtual std::vector<const Module*> tables(std::string_view module) const = 0;
  [[nodiscard]] virtual std::vector<std::string_view> module_names() const = 0;

  // `name` may start with "module::". Null if there is none.
  [[nodiscard]] virtual const Native* find_function(std::string_view name) const;
  [[nodiscard]] virtual const NativeConstant* find_constant(std::string_view name) const;
};

struct QualifiedName {
  explicit QualifiedName(std::string_view name);

  std::string_view module;
  std::string_view member;
};

// gawk's awk::name is the plain name.
inline std::string_view without_default_namespace(std::string_view name) {
  return name.starts_with("awk::") ? name.substr(5) : name;
}

// One call of a native. Its arguments are owned values, and there are as many as it accepts.
class NativeCall {
 public:
  NativeCall(const Native& callee, Runtime& caller, ops::Context& shared,
             std::span<Value> arguments)
      : native(callee), runtime(caller), context(shared), arguments_(arguments) {}

  [[nodiscard]] std::size_t size() const { return arguments_.size(); }
  [[nodiscard]] std::span<Value> arguments() const { return arguments_; }
  const Value& operator[](std::size_t index) const { return arguments_[index]; }

  // The argument, to be set: the caller stores it back into its variable, element or field.
  Value& output(std::size_t index) {
    outputs_ |= argument_bit(index);
    return arguments_[index];
  }
  [[nodiscard]] std::uint64_t outputs() const { return outputs_; }

  const Native& native;
  Runtime& runtime;
  ops::Context& context;

 private:
  std::span<Value> arguments_;
  std::uint64_t outputs_ = 0;
};

// Why `native`, called `name`, refuses `count` arguments; empty if it accepts them.
std::string check_argument_count(const Native& native, std::string_view name, std::size_t count);

}  // namespace hawk::vm
