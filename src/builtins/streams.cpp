// close, fflush and system.
#include <cstring>

#include "builtins/tables.hpp"
#include "ops/convert.hpp"
#include "vm/process_info.hpp"
#include "vm/stream_settings.hpp"

namespace hawk::builtins {
namespace {

// Output is buffered, so it may be close or fflush that meets the failure of a print.
template <typename Work>
Value tolerating_failure(NativeCall& call, std::string_view name, Work work) {
  try {
    return Value::integer(work(call.runtime.streams()));
  } catch (const io::Error& error) {
    // A server must outlive a client that leaves early.
    const bool undelivered = dynamic_cast<const io::Undelivered*>(&error) != nullptr;
    if (!undelivered && !vm::is_nonfatal(call.runtime, name)) throw;
    vm::note_error(call.runtime, std::strerror(error.code()), error.code());
    return Value::integer(-1);
  }
}

Value close(NativeCall& call) {
  const ops::AsText name(call.context, call[0]);
  return tolerating_failure(call, name.view(), [&](streams::StreamTable& streams) {
    const int status = call.size() > 1
                           ? streams.close(name.view(), ops::AsText(call.context, call[1]).view())
                           : streams.close(name.view());
    if (status == -1) vm::note_error(call.runtime, "close of redirection that was never opened");
    return status;
  });
}

Value fflush(NativeCall& call) {
  const Value name = ops::to_text(call.context, call.size() > 0 ? call[0] : Value());
  return tolerating_failure(call, name.text(), [&](streams::StreamTable& streams) {
    if (name.size() != 0) return streams.flush(name.text());
    streams.flush_all();
    return 0;
  });
}

Value system(NativeCall& call) {
  int reason = 0;
  const int status =
      call.runtime.streams().system(ops::AsText(call.context, call[0]).view(), &reason);
  if (reason != 0) vm::note_error(call.runtime, std::strerror(reason), reason);
  return Value::integer(status);
}

constexpr Native streams_natives[] = {
    {"close", 1, 2, close},
    {"fflush", 0, 1, fflush},
    {"system", 1, 1, system},
};

}  // namespace

constinit const Module stream_functions{"", streams_natives};

}  // namespace hawk::builtins
