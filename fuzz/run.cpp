// Compiles a program and runs it in the sandbox, where the JIT must agree with the interpreter.
#include <optional>

#include "target.hpp"

namespace hawk::fuzz {

void run(Input input) {
  constexpr Dialect dialects[] = {Dialect::Hawk, Dialect::Posix, Dialect::Qse, Dialect::Fawk};
  const Dialect dialect = dialects[input.choose(std::size(dialects))];
  const bool utf8 = !input.flag();
  const unsigned table = input.choose(4);
  const std::string_view source = input.part();
  const std::string_view text = input.rest();

  std::optional<Program> program;
  try {
    program = Compiler({.dialect = dialect, .utf8 = utf8, .deny = Deny::All}).compile(source);
  } catch (const Error&) {
    return;
  }
  const auto run_with = [&](Jit jit) {
    return confined(text, text.size(), [&](RuntimeOptions& options) {
      options.jit = jit;
      options.call_depth_limit = 200;
      options.input_format = table == 0 ? InputFormat::Plain : InputFormat::Csv;
      options.header = table >= 2;
      options.output_format = table == 3 ? OutputFormat::Csv : OutputFormat::Plain;
      Runtime runtime(*program, options);
      return program->entry().empty() ? runtime.run() : runtime.run_function(program->entry());
    });
  };
  const Outcome compiled = run_with(Jit::Always);
  if (compiled.cut_short) return;
  const Outcome interpreted = run_with(Jit::Off);
  if (interpreted.cut_short || !is_repeatable(source) || shows_nan(interpreted)) return;
  require(compiled == interpreted);
}

}  // namespace hawk::fuzz
