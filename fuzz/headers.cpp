// --oheader and --comment, on any program and table: neither threads nor the way the input arrives
// may change the output.
#include <optional>

#include "target.hpp"

namespace hawk::fuzz {

void headers(Input input) {
  const unsigned form = input.choose(6);
  const std::size_t piece = 1 + input.choose(70);
  const std::string comment(input.part().substr(0, 2));
  const std::string_view source = input.part();
  const std::string_view text = input.rest();
  if (!is_repeatable(source)) return;

  std::optional<Program> program;
  try {
    program = Compiler({.deny = Deny::All}).compile(source);
  } catch (const Error&) {
    return;
  }
  const auto run_with = [&](std::size_t size, std::size_t threads) {
    return confined(text, size, [&](RuntimeOptions& options) {
      options.jit = Jit::Off;
      options.call_depth_limit = 200;
      options.unbuffered_output = true;
      options.input_format = form % 2 == 0 ? InputFormat::Csv : InputFormat::Plain;
      options.header = options.output_header = form < 4;
      options.output_format = form < 2 ? OutputFormat::Csv : OutputFormat::Plain;
      options.comment = comment;
      options.threads = threads;
      options.chunk_bytes = piece;
      if (threads == 1) return Runtime(*program, options).run();
      // Threads need no memory limit, and input that does not have to be waited for.
      options.memory_limit = 0;
      Runtime runtime(*program, options);
      runtime.feed(text);
      return runtime.finish();
    });
  };
  const Outcome whole = run_with(text.size(), 1);
  if (whole.cut_short || shows_nan(whole)) return;
  for (const Outcome& other : {run_with(piece, 1), run_with(piece, 2)})
    require(other.cut_short || other == whole);
}

}  // namespace hawk::fuzz
