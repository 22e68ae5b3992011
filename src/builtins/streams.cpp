// close, fflush and system.
#include "builtins/tables.hpp"
#include "ops/convert.hpp"
#include "vm/runtime.hpp"

namespace hawk::builtins {
namespace {

Value close(NativeCall& call) {
  io::StreamTable& streams = call.runtime.streams();
  const ops::AsText name(call.context, call[0]);
  const int status = call.size() > 1
                         ? streams.close(name.view(), ops::AsText(call.context, call[1]).view())
                         : streams.close(name.view());
  if (status == -1) call.runtime.note_error("close of redirection that was never opened");
  return Value::integer(status);
}

Value fflush(NativeCall& call) {
  const Value name = ops::to_text(call.context, call.size() > 0 ? call[0] : Value());
  if (name.size() != 0) return Value::integer(call.runtime.streams().flush(name.text()));
  call.runtime.streams().flush_all();
  return Value::integer(0);
}

Value system(NativeCall& call) {
  return Value::integer(call.runtime.streams().system(ops::AsText(call.context, call[0]).view()));
}

constexpr Native streams_natives[] = {
    {"close", 1, 2, close},
    {"fflush", 0, 1, fflush},
    {"system", 1, 1, system},
};

}  // namespace

constinit const Module stream_functions{"", streams_natives};

}  // namespace hawk::builtins
