// A compiled program, and one run of it. Part of <hawk/hawk.hpp>.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <iosfwd>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "hawk/export.h"
#include "hawk/options.hpp"
#include "hawk/value.hpp"

namespace hawk {

namespace detail {
struct ProgramData;
class RuntimeState;
}  // namespace detail

// It never changes, so any threads may share it. Copies are cheap.
class HAWK_API Program {
 public:
  // Compiles with the default options; a Compiler offers the rest.
  explicit Program(std::string_view source, std::string_view name = "<script>");

  // Runs it over `input` in a Runtime of its own, and returns the output.
  [[nodiscard]] std::string run(std::string_view input = {}) const;

  [[nodiscard]] bool has_function(std::string_view name) const;
  [[nodiscard]] bool has_global(std::string_view name) const;
  // Their names, with those of the special variables. They last as long as the Program.
  [[nodiscard]] std::vector<std::string_view> globals() const;
  // The paths of its sources, with all that they include.
  [[nodiscard]] std::vector<std::string> source_files() const;
  // The function that `@pragma entry` names, "main" in fawk, and otherwise empty.
  [[nodiscard]] std::string_view entry() const;
  // The bytecode, for people to read.
  [[nodiscard]] std::string disassemble() const;

 private:
  friend struct detail::Access;
  explicit Program(std::shared_ptr<const detail::ProgramData> data) noexcept;

  std::shared_ptr<const detail::ProgramData> data_;
};

// A program's variables, streams and calls. One thread at a time may use it.
//
// A failure is thrown as Error, and an exception from the host's own code passes through as it is.
// Either way the Runtime stays usable. Output has been delivered when a member returns.
class HAWK_API Runtime {
 public:
  explicit Runtime(const Program& program) : Runtime(program, nullptr, 0) {}
  Runtime(const Program& program, const RuntimeOptions& options)
      : Runtime(program, &options, sizeof options) {}
  // A Runtime that was moved from can only be assigned to or destroyed.
  Runtime(Runtime&& other) noexcept;
  Runtime& operator=(Runtime&& other) noexcept;
  ~Runtime();

  // Each runs BEGIN, the rules and END, and closes the files and commands that the script opened.
  // Another run starts again with the variables as they are, and NR at 0.
  int run();                                           // returns the exit status
  int run(std::istream& input, std::ostream& output);  // in place of standard input and output
  std::string run(std::string_view input);             // returns the output
  // Calls `function` with these arguments in place of the three. Its result is the exit status.
  int run_function(std::string_view function, std::span<const std::string> arguments = {});

  // The same run in steps. begin() runs BEGIN, unless that has been done.
  void begin();
  // Runs as far as the input so far allows; a chunk may end anywhere. Returns false once the script
  // wants no more.
  bool feed(std::string_view chunk);
  // Ends the input, runs END, closes the script's streams and returns the exit status.
  int finish();

  // Calls a function, by name or as a Value. A name that the script does not define may be that of
  // a native or a built-in. BEGIN is not run for it. If the function
  // exits, the result is nil and exited() is true.
  template <typename... Arguments>
  Value call(const Value& function, const Arguments&... arguments) {
    const std::array<Value, sizeof...(Arguments)> values{make(arguments)...};
    return apply(function, values);
  }
  template <std::convertible_to<std::string_view> Name, typename... Arguments>
  Value call(const Name& name, const Arguments&... arguments) {
    const std::array<Value, sizeof...(Arguments)> values{make(arguments)...};
    return apply_named(name, values);
  }
  Value apply(const Value& function, std::span<const Value> arguments);
  // Spares each call the search for the name.
  [[nodiscard]] Value function(std::string_view name);

  [[nodiscard]] bool exited() const noexcept;
  [[nodiscard]] int exit_status() const noexcept;

  // A global that the program never mentions is an error, unless Compiler::declare() named it.
  [[nodiscard]] Value get(std::string_view global);
  template <typename T>
  void set(std::string_view global, const T& value) {
    set_value(global, make(value));
  }
  // Does what the operand name=value does: resolves escapes, and ignores an unknown name.
  void assign(std::string_view assignment);
  // $number of the current record.
  [[nodiscard]] Value field(std::size_t number);
  // A line for each of the program's own globals, with its value.
  [[nodiscard]] std::string list_globals();
  // A line or two on how much of the input has run in parallel, and what kept the rest from it.
  [[nodiscard]] std::string explain();

  [[nodiscard]] Value make_map();
  [[nodiscard]] Value make_array();
  template <typename T>
  [[nodiscard]] Value make(const T& value) {
    if constexpr (std::convertible_to<const T&, Value>) {
      return value;
    } else if constexpr (requires { Convert<T>::to(*this, value); }) {
      return Convert<T>::to(*this, value);
    } else {
      static_assert(std::convertible_to<const T&, Value>,
                    "hawk cannot pass this type to a script: specialise hawk::Convert with to()");
      return {};
    }
  }

  // Makes it as it was when new, with the same options. A run in progress is dropped.
  void reset();

  // Ends the current call, or else the next one, with ErrorCode::Halted. This member alone is safe
  // from any thread and from a signal handler.
  void halt() noexcept;

  [[nodiscard]] std::size_t memory_used() const noexcept;  // what the memory limit counts
  [[nodiscard]] void* user_data() const noexcept;

 private:
  friend struct detail::Access;

  Runtime(const Program& program, const RuntimeOptions* options, std::size_t options_size);
  Value apply_named(std::string_view name, std::span<const Value> arguments);
  void set_value(std::string_view global, const Value& value);

  detail::RuntimeState* state_;
};

}  // namespace hawk
