// The C++ API: compile a program once, then run it in any number of Runtimes on any threads.
//
//   hawk::Compiler compiler;
//   compiler.define("kib", [](double bytes) { return bytes / 1024; });
//   hawk::Runtime runtime(compiler.compile("{ total += kib($2) }"));
//   runtime.run("logo.png 2048\n");
//   double total = runtime.get("total").number();
//
// The "..."_hawk literal brings the whole front end with it, so it has its own header,
// <hawk/literal.hpp>.
#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "hawk/convert.hpp"
#include "hawk/error.hpp"
#include "hawk/export.h"
#include "hawk/native.hpp"
#include "hawk/options.hpp"
#include "hawk/runtime.hpp"
#include "hawk/value.hpp"

namespace hawk {

namespace compiler {
struct Bytecode;
}
namespace detail {
struct CompilerState;
}

// Of the library that is running, such as "1.2.3".
HAWK_API std::string_view version() noexcept;

// The name in an operand of the form name=value, or nothing.
HAWK_API std::optional<std::string_view> assigned_name(std::string_view operand);

// One part of a program.
struct HAWK_API Source {
  // Reads the file now, unless there is a text.
  void load();

  std::string name;                 // for messages; relative includes are looked for beside it
  std::optional<std::string> text;  // without it, the file of that name is read
};

// Makes Programs, which do not depend on it afterwards. Threads may share its const members.
class HAWK_API Compiler {
 public:
  Compiler() : Compiler(CompileOptions{}) {}
  explicit Compiler(const CompileOptions& options) : Compiler(options, sizeof options) {}
  Compiler(Compiler&& other) noexcept;
  Compiler& operator=(Compiler&& other) noexcept;
  ~Compiler();

  // Adds a function, in place of any other of that name that POSIX does not reserve. The name may
  // be of the form module::name. Every Runtime of the Program calls this one object, each on its
  // own thread.
  //
  // Arguments and the result go through Convert. A std::string_view is not copied, a std::optional
  // may be left out, a non-const reference is assigned back, and Runtime& is the caller. A function
  // whose only parameter is Call& takes any number of arguments.
  template <typename Function>
  Compiler& define(std::string_view name, Function function) {
    using Binding = detail::Binding<decltype(std::function(std::move(function)))>;
    if constexpr (std::copy_constructible<Function>) {
      return define(name, Binding::signature(),
                    [function = std::move(function)](Call& call) mutable {
                      return Binding::invoke(function, call);
                    });
    } else {
      return define(name, Binding::signature(),
                    [shared = std::make_shared<Function>(std::move(function))](Call& call) {
                      return Binding::invoke(*shared, call);
                    });
    }
  }
  Compiler& define(std::string_view name, Signature signature, NativeFunction function);

  // Lets worker threads call a function that has been defined: on several threads at once, out of
  // order, and also for records whose results are then dropped. So it must depend only on its
  // arguments, keep none of them, and use nothing of its Runtime except user_data().
  Compiler& declare_pure(std::string_view function);

  // Makes a global exist even if the program does not mention or declare it.
  Compiler& declare(std::string_view global);

  // Turns a trait of the language, such as "implicit", on or off. `hawk --help` lists them.
  Compiler& set_trait(std::string_view name, bool on);

  // Confines compiling, and every Runtime of the Programs that are compiled from now on. Their
  // options can deny more and set lower limits, but undo nothing. It can be called only once.
  Compiler& confine(const Confinement& confinement) {
    return confine(confinement, sizeof confinement);
  }

  [[nodiscard]] Program compile(std::string_view source, std::string_view name = "<script>") const;
  [[nodiscard]] Program compile_file(std::string_view path) const;
  [[nodiscard]] Program compile(std::span<const Source> sources) const;

  // Program text that means the same as the sources.
  [[nodiscard]] std::string deparse(std::span<const Source> sources) const;

  // What is valid in the sources but probably a mistake, in the order of the text. Each has a
  // place, and reports itself as a warning. A declared global counts as both set and read.
  [[nodiscard]] std::vector<Error> lint(std::span<const Source> sources) const;

 private:
  friend struct detail::Access;
  Compiler(const CompileOptions& options, std::size_t options_size);
  Compiler& confine(const Confinement& confinement, std::size_t size);

  std::unique_ptr<detail::CompilerState> state_;
};

namespace detail {

// Makes a Program of ready bytecode without parsing. It can call the built-ins of its dialect, and
// the functions of `natives` if that is given.
HAWK_API Program link(compiler::Bytecode&& bytecode, const Compiler* natives = nullptr);

}  // namespace detail
}  // namespace hawk
