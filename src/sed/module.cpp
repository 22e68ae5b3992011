// A script runs with the calling runtime's host, memory and interrupt, so that runtime's sandbox
// and limits hold. Running into one of them ends the program; any other failure is a result.
#include "sed/module.hpp"

#include <array>
#include <string>

#include "ops/convert.hpp"
#include "sed/run.hpp"
#include "sed/text_stream.hpp"
#include "vm/runtime.hpp"

namespace hawk::sed {
namespace {

using vm::NativeCall;
using vm::Value;

enum class Result : std::int8_t { Done = 0, BadScript = -3, Failed = -4 };

Result run_script(NativeCall& call, text::Encoding encoding, RunOptions options) {
  options.memory = &call.context.heap;
  options.memory_limit = call.context.heap.limit();
  options.interrupt = &call.context.interrupt;
  const ops::AsText source(call.context, call[0]);
  try {
    const Script script =
        compile(std::array{source.view()}, {.encoding = encoding}, options.memory);
    const bool reaches_out = !options.files.empty() || script.reaches_out;
    if (reaches_out) call.runtime.streams().flush_all();
    try {
      run(script, call.runtime.host(), options);
    } catch (const io::Error&) {
      return Result::Failed;
    }
  } catch (const RunError&) {
    return Result::Failed;
  } catch (const ScriptError&) {
    return Result::BadScript;
  }
  return Result::Done;
}

Value as_value(Result result) { return Value::integer(static_cast<std::int64_t>(result)); }

Value str_to_str(NativeCall& call) {
  const ops::AsText input(call.context, call[1]);
  TextStream stream(input.view(), &call.context.heap);
  const Result result = run_script(call, call.context.encoding_of(call[1]),
                                   {.standard_input = &stream, .standard_output = &stream});
  if (result == Result::Done) {
    call.output(2) =
        Value::copy_of_padded(call.context.heap, stream.written(), ops::derived_kind(call[1]));
  }
  return as_value(result);
}

Value file_to_file(NativeCall& call) {
  const std::array files{std::string(ops::AsText(call.context, call[1]).view())};
  const ops::AsText output(call.context, call[2]);
  if (output.view().empty()) return as_value(Result::Failed);
  return as_value(
      run_script(call, call.context.encoding, {.files = files, .output_file = output.view()}));
}

constexpr vm::Native functions[] = {
    {"str_to_str", 3, 3, str_to_str, vm::argument_bit(2)},
    {"file_to_file", 3, 3, file_to_file},
};

}  // namespace

constinit const vm::Module module_table{"sed", functions};

}  // namespace hawk::sed
