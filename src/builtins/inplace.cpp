// The inplace:: functions behind -i inplace. Between begin() and end(), standard output goes into
// a file's replacement; if the run fails first, the file stays as it was.
#include <memory>
#include <string>
#include <utility>

#include "builtins/tables.hpp"
#include "ops/convert.hpp"
#include "ops/fault.hpp"
#include "vm/runtime.hpp"

namespace hawk::builtins {
namespace {

struct Editing final : vm::ModuleState {
  explicit Editing(vm::Runtime& /*runtime*/) {}

  std::unique_ptr<io::Replacement> replacement;
};

// Ends the diversion, and returns what it went to.
std::unique_ptr<io::Replacement> stop_editing(vm::Runtime& runtime) {
  auto replacement = std::move(runtime.state<Editing>().replacement);
  if (replacement != nullptr) runtime.streams().divert_standard_output(nullptr);
  return replacement;
}

Value begin(NativeCall& call) {
  vm::Runtime& runtime = call.runtime;
  stop_editing(runtime);
  const ops::AsText name(call.context, call[0]);
  if (io::standard_stream_named(name.view(), io::FileMode::Read)) {
    runtime.warn("standard input cannot be edited in place");
    return Value::integer(-1);
  }
  auto& replacement = runtime.state<Editing>().replacement;
  replacement = runtime.host().replace_file(name.view(), io::Symlinks::Replace);
  runtime.streams().divert_standard_output(replacement.get());
  return Value::integer(0);
}

Value end(NativeCall& call) {
  const auto replacement = stop_editing(call.runtime);
  if (replacement == nullptr) return Value::integer(0);
  const ops::AsText suffix(call.context, call[1]);
  replacement->commit(
      suffix->size() == 0 ? "" : std::string(replacement->target()).append(suffix.view()));
  return Value::integer(0);
}

constexpr Native inplace_natives[] = {
    {"begin", 2, 2, begin, 0, 0, vm::Capability::file_writes},
    {"end", 2, 2, end, 0, 0, vm::Capability::file_writes},
};

}  // namespace

constinit const Module inplace_module{"inplace", inplace_natives};

}  // namespace hawk::builtins
