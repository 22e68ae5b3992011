// A hawk_rtx_t: the C API's view of a vm::Runtime. One that the C API opens owns its runtime; any
// other runtime gets one when it first calls a loaded module.
#pragma once

#include <cstdint>
#include <exception>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "c_api/errors.hpp"
#include "c_api/handles.hpp"
#include "c_api/interpreter.hpp"
#include "hawk.h"
#include "vm/runtime.hpp"

namespace hawk::api {

// A call of a C function that is in progress.
struct Frame {
  std::size_t first_argument = 0;  // in the context's `arguments`
  std::size_t argument_count = 0;
  Value result;
  bool result_failed = false;
  bool read_failed = false;  // see guard_reading()
  // An exit or a next in a function that this one called. It takes effect when this one returns.
  std::optional<vm::Outcome> leaving;
  // Why the last failed call of the API failed, and the serial of the error that it set.
  std::exception_ptr failure;
  unsigned failure_serial = 0;
};

// What one module keeps in one context.
struct ModuleData {
  hawk_mod_t* module;
  bool initialised = false;
  void* data = nullptr;
  void (*release)(void*) = nullptr;
};

// The Host of each runtime that the C API opens. Only those call a host's functions, which so find
// their context without a search.
class ContextHost : public io::Host {
 public:
  static hawk_rtx_t& context_of(vm::Runtime& runtime) {
    return *static_cast<ContextHost&>(runtime.host()).context_;
  }

  // Comes before each run or call by the host, for as long as the context is not `prepared`.
  virtual void prepare() = 0;

 protected:
  hawk_rtx_t* context_ = nullptr;
};

// The HAWK_GBL_ id of a name, or -1.
int built_in_global_id(std::string_view name);

}  // namespace hawk::api

// The runtime destroys it, as one of its states, before its own values.
struct hawk_rtx_t final : hawk::vm::ModuleState {  // NOLINT(readability-identifier-naming)
  explicit hawk_rtx_t(hawk::vm::Runtime& owner)
      : runtime(owner), context(owner.context()), handles(context.heap) {}
  ~hawk_rtx_t() override { finish(); }

  // Runs `work`. If that throws, sets the error and gives `failed`.
  template <typename Result, typename Work>
  Result guard(Result failed, Work work) noexcept {
    try {
      return work();
    } catch (...) {
      note_exception();
      return failed;
    }
  }
  void note_exception() noexcept;

  // For reading a value. Null can pass for a missing member or the end of a map, so running out of
  // memory here fails the native that is running, whatever that returns.
  template <typename Result, typename Work>
  Result* guard_reading(Work work) noexcept {
    try {
      return work();
    } catch (...) {
      note_exception();
      if (frame != nullptr && error.number() == HAWK_ENOMEM) {
        frame->read_failed = frame->result_failed = true;
      }
      return nullptr;
    }
  }

  hawk::api::ModuleData& data_of(hawk_mod_t& module);
  // Tells the callbacks, then the modules.
  void finish() noexcept;

  hawk::vm::Runtime& runtime;
  hawk::ops::Context& context;
  hawk_t* hawk = nullptr;
  hawk::api::Handles handles;
  std::vector<hawk_val_t*> arguments;
  hawk::api::Frame* frame = nullptr;  // the innermost
  std::vector<hawk::api::ModuleData> modules;
  hawk::api::Callbacks<hawk_rtx_ecb_t> callbacks;
  hawk_cmgr_t* encoding = nullptr;
  std::string subsep;
  hawk_oocs_t lent_subsep{};

  // These are for a context that the C API has opened.
  bool opened_here = false;
  bool prepared = true;
  bool running = false;
  bool in_stream_handler = false;
  void* extension = nullptr;
  std::vector<std::int32_t> host_globals;  // their indices in the program

  hawk::api::LastError error;
};

namespace hawk::api {

// Text that is all a number becomes that number, if the program detects those.
Value number_if_numeric(const ops::Context& context, Value text);

// Throws if the host waits for a callback that would never come.
void check_callbacks(const hawk_rtx_t& rtx);

// What exit was given, or nil for 0.
Value result_of_exit(vm::Runtime& runtime);

// Calls a function where no script is running, and flushes its output. An exit gives its value.
Value call_from_host(vm::Runtime& runtime, const Value& callee, std::span<Value> arguments);

// Makes a run or a call by the host: gives what `work` gives, with a count, or nil after a halt.
template <typename Work>
hawk_val_t* run_for_host(hawk_rtx_t& rtx, Work work) noexcept {
  if (!rtx.opened_here || rtx.running || rtx.in_stream_handler) {
    rtx.error.set(HAWK_ESTATE, "the context is running already");
    return nullptr;
  }
  rtx.running = true;
  rtx.runtime.interrupt().clear();
  hawk_val_t* result = rtx.guard<hawk_val_t*>(nullptr, [&] {
    if (rtx.hawk->halted) return Handles::nil();
    if (rtx.callbacks.first() != nullptr) check_callbacks(rtx);
    try {
      if (!rtx.prepared) static_cast<ContextHost&>(rtx.runtime.host()).prepare();
      return rtx.handles.make(rtx.runtime.guarded(work));
    } catch (const vm::Error& error) {
      if (error.code != ErrorCode::Halted) throw;
      return Handles::nil();
    }
  });
  rtx.running = false;
  if (result == nullptr) hawk_rtx_errortohawk(&rtx, rtx.hawk);
  rtx.handles.retain(result);
  return result;
}

}  // namespace hawk::api
