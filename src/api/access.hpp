// What lies behind the public API's opaque types, and the one door to their private members.
#pragma once

#include <atomic>
#include <bit>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "hawk/hawk.hpp"
#include "value/value.hpp"
#include "vm/error.hpp"

namespace hawk::vm {
class Library;
struct Program;
}  // namespace hawk::vm

namespace hawk::api {
class Engine;
}

namespace hawk::detail {

struct ErrorData {
  explicit ErrorData(vm::Error original);
  ErrorData(const ErrorData&) = delete;
  ErrorData& operator=(const ErrorData&) = delete;
  ~ErrorData() = default;

  vm::Error error;
  std::string summary;
  std::vector<StackFrame> frames;  // views into `error`
};

struct ProgramData {
  std::shared_ptr<const vm::Program> program;
  std::string module_path;
  std::optional<Confinement> confinement;
};

// Text is a copy, which any threads may share. Anything else keeps its engine alive.
struct Held {
  std::atomic<std::size_t> references = 1;
  value::Kind kind = value::Kind::String;
  std::string text = {};
  std::shared_ptr<api::Engine> engine = {};
  value::Value shared = {};
};

struct Access {
  // Where there is no memory to make an Error with, the result is one that says so.
  static Error error(vm::Error original) noexcept;
  static Error out_of_memory() noexcept;
  static const vm::Error& original(const Error& error) { return error.data_->error; }

  // It keeps what `maker` has to say about its Runtimes.
  static Program program(std::shared_ptr<const vm::Program> linked, const Compiler* maker);
  static const ProgramData& data(const Program& program) { return *program.data_; }

  static const CompilerState& state(const Compiler& compiler) { return *compiler.state_; }
  static api::Engine& engine(Runtime& runtime);
  static Call call(vm::NativeCall& call) { return Call(call); }

  // Takes `held`.
  static Value value(Type type, Held* held) {
    Value made;
    made.type_ = type;
    made.bits_ = std::bit_cast<std::uint64_t>(held);
    return made;
  }
  static bool is_boolean(const Value& value) { return value.type_ == Value::boolean; }
  static std::uint64_t bits(const Value& value) { return value.bits_; }
  static Held& held(const Value& value) { return *std::bit_cast<Held*>(value.bits_); }
};

}  // namespace hawk::detail

namespace hawk::api {

using detail::Access;

// A host that was built against an older header passes options that end sooner.
RuntimeOptions with_later_members(const RuntimeOptions& given, std::size_t size);

// Throws the exception being handled as an Error, unless it is the host's own.
[[noreturn]] void rethrow_for_host();

// For work that runs no script.
template <typename Work>
decltype(auto) translating_errors(Work work) {
  try {
    return work();
  } catch (...) {
    rethrow_for_host();
  }
}

}  // namespace hawk::api
