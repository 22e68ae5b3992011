// Opening and closing interpreters and contexts, and running a whole program.
#include <memory>
#include <optional>
#include <utility>

#include "c_api/encodings.hpp"
#include "c_api/handler_host.hpp"
#include "jit/jit.hpp"

namespace hawk::api {
namespace {

void* resize_with(void* context, void* block, std::size_t /*old_size*/, std::size_t new_size) {
  auto* allocator = static_cast<hawk_mmgr_t*>(context);
  if (new_size == 0) {
    if (block != nullptr) allocator->free(allocator, block);
    return nullptr;
  }
  return block != nullptr ? allocator->realloc(allocator, block, new_size)
                          : allocator->alloc(allocator, new_size);
}

// What stands behind a context that is opened here: its runtime, whose Host this is.
class Opened final : public HandlerHost {
 public:
  Opened(hawk_t& hawk, std::size_t extension_size, vm::RuntimeOptions options,
         const hawk_cmgr_t* encoding)
      : extension_(hawk.allocator, extension_size),
        runtime_(hawk.program, *this, std::move(options)),
        rtx_(runtime_.state<hawk_rtx_t>()) {
    attach(rtx_);
    rtx_.hawk = &hawk;
    rtx_.opened_here = true;
    rtx_.extension = extension_.bytes();
    for (const std::string& name : hawk.globals) {
      rtx_.host_globals.push_back(hawk.program->find_global(name));
    }
    if (encoding != nullptr) console_encoding_ = codepage_of(encoding);
    rtx_.prepared = !console_encoding_;
    seat_ = &hawk.contexts.enter(rtx_, runtime_.interrupt());
  }

  // Handlers and modules are told first, while they can still use the context.
  ~Opened() override {
    rtx_.running = true;
    const int status = rtx_.guard(-1, [&] {
      runtime_.streams().close_all();
      return 0;
    });
    if (status < 0) hawk_rtx_errortohawk(&rtx_, rtx_.hawk);
    rtx_.finish();
    close_channels();
    rtx_.hawk->contexts.leave(*seat_);
  }

  // Null for the context of a runtime that was made in another way.
  static Opened* of(hawk_rtx_t& rtx) {
    return rtx.opened_here ? &static_cast<Opened&>(rtx.runtime.host()) : nullptr;
  }

  hawk_rtx_t& context() { return rtx_; }

  // Until the runtime is initialised, nothing has read that list.
  void add_output(const char* path) {
    const_cast<vm::RuntimeOptions&>(runtime_.options()).output_files.emplace_back(path);
  }

  Value run() {
    if (runtime_.progress().stage() == vm::Stage::Over) {
      runtime_.streams().close_all();
      rewind();
      prepare();
    }
    try {
      runtime_.progress().run();
    } catch (...) {
      // What could not be written now must not turn up in the next run's output.
      try {
        runtime_.streams().close_all();
      } catch (...) {  // the first failure is the one to report
        rewind();
      }
      throw;
    }
    return result_of_exit(runtime_);
  }

  // Setting an encoding opens the console, so it waits until the host has had its say on handlers.
  void prepare() override {
    if (!console_encoding_) return;
    streams::StreamTable& streams = runtime_.streams();
    streams.set_input_encoding(*console_encoding_);
    const std::vector<std::string>& files = runtime_.options().output_files;
    for (const std::string& name : files) streams.set_attributes(name, {console_encoding_, {}});
    if (files.empty()) {
      streams.set_output_encoding(*console_encoding_);
    } else {
      for (const char* name : {"-", "/dev/stdout", "/dev/fd/1"}) {
        streams.set_attributes(name, {console_encoding_, {}});
      }
    }
    rtx_.prepared = true;
  }

 private:
  void rewind() {
    runtime_.progress().rewind();
    start_run();
    rtx_.prepared = !console_encoding_;
  }

  Extension extension_;
  vm::Runtime runtime_;
  hawk_rtx_t& rtx_;
  std::optional<io::Codepage> console_encoding_;
  OpenContexts::Seat* seat_ = nullptr;
};

// make(index) gives an argument for the entry function.
template <typename Make>
hawk_val_t* execute(hawk_rtx_t& rtx, std::size_t count, Make make) {
  const vm::Program& program = rtx.runtime.program();
  if (program.summary.entry == compiler::missing) return hawk_rtx_loop(&rtx);
  return run_for_host(rtx, [&] {
    std::pmr::vector<Value> values(&rtx.context.heap);
    for (std::size_t index = 0; index < count; ++index) values.push_back(make(index));
    const Value entry = Value::function(program.functions[program.summary.entry]);
    Value result = call_from_host(rtx.runtime, entry, values);
    rtx.runtime.streams().close_all();
    return result;
  });
}

void append_all(std::vector<std::string>& list, char** names) {
  for (; names != nullptr && *names != nullptr; ++names) list.emplace_back(*names);
}

}  // namespace
}  // namespace hawk::api

using namespace hawk::api;

hawk_t* hawk_openstd(hawk_oow_t xtnsize, hawk_errinf_t* errinf) {
  return hawk_openstdwithmmgr(nullptr, xtnsize, nullptr, errinf);
}

hawk_t* hawk_openstdwithmmgr(hawk_mmgr_t* mmgr, hawk_oow_t xtnsize, hawk_cmgr_t* cmgr,
                             hawk_errinf_t* errinf) {
  try {
    return new hawk_t(mmgr, xtnsize, cmgr);
  } catch (...) {
    LastError error;
    error.set_from_exception(HAWK_EOTHER);
    if (errinf != nullptr) error.copy_to(*errinf);
    return nullptr;
  }
}

void hawk_close(hawk_t* hawk) {
  if (hawk == nullptr) return;
  for (auto* seat = hawk->contexts.first(); seat != nullptr; seat = seat->next) {
    hawk_rtx_close(seat->context);
  }
  hawk->callbacks.tell(&hawk_ecb_t::clear, hawk);
  hawk->callbacks.tell(&hawk_ecb_t::close, hawk);
  delete hawk;
}

hawk_rtx_t* hawk_rtx_openstdwithbcstr(hawk_t* hawk, hawk_oow_t xtnsize, const hawk_bch_t* id,
                                      hawk_bch_t* icf[], hawk_bch_t* ocf[], hawk_cmgr_t* cmgr) {
  return hawk->guard<hawk_rtx_t*>(nullptr, [&] {
    if (!hawk->program) throw NumberedError(HAWK_ESTATE, "no program has been parsed");
    hawk::vm::RuntimeOptions options;
    if (id != nullptr) options.arguments.front() = id;
    append_all(options.arguments, icf);
    append_all(options.output_files, ocf);
    options.module_path = hawk->module_search.folders;
    options.call_depth_limit = hawk->limit(HAWK_OPT_DEPTH_BLOCK_RUN);
    if (&hawk->allocator != hawk_get_sys_mmgr())
      options.allocator = {resize_with, &hawk->allocator};
    options.acceleration = hawk::jit::acceleration(hawk::jit::Mode::Auto);
    return &(new Opened(*hawk, xtnsize, std::move(options), cmgr))->context();
  });
}

hawk_rtx_t* hawk_rtx_open(hawk_t* hawk, hawk_oow_t xtnsize, hawk_rio_cbs_t* rio) {
  hawk_rtx_t* rtx = hawk_rtx_openstdwithbcstr(hawk, xtnsize, nullptr, nullptr, nullptr, nullptr);
  if (rtx != nullptr) hawk_rtx_setrio(rtx, rio);
  return rtx;
}

void hawk_rtx_close(hawk_rtx_t* rtx) {
  if (rtx != nullptr) delete Opened::of(*rtx);
}

int hawk_rtx_addconsoleoutput(hawk_rtx_t* rtx, const hawk_bch_t* path) {
  return rtx->guard(-1, [&] {
    if (!rtx->opened_here || rtx->runtime.progress().initialised()) {
      throw NumberedError(HAWK_ESTATE, "the context has run already");
    }
    Opened::of(*rtx)->add_output(path);
    return 0;
  });
}

void hawk_rtx_getrio(hawk_rtx_t* rtx, hawk_rio_cbs_t* rio) {
  const Opened* opened = Opened::of(*rtx);
  *rio = opened != nullptr ? opened->handlers : hawk_rio_cbs_t{};
}

void hawk_rtx_setrio(hawk_rtx_t* rtx, const hawk_rio_cbs_t* rio) {
  if (Opened* opened = Opened::of(*rtx))
    opened->handlers = rio != nullptr ? *rio : hawk_rio_cbs_t{};
}

hawk_val_t* hawk_rtx_loop(hawk_rtx_t* rtx) {
  return run_for_host(*rtx, [&] { return Opened::of(*rtx)->run(); });
}

hawk_val_t* hawk_rtx_execwithbcstrarr(hawk_rtx_t* rtx, const hawk_bch_t* args[], hawk_oow_t nargs) {
  return execute(*rtx, nargs, [&](std::size_t index) {
    return Value::copy_of(rtx->context.heap, args[index], hawk::value::Kind::Input);
  });
}

hawk_val_t* hawk_rtx_execwithvals(hawk_rtx_t* rtx, hawk_val_t* args[], hawk_oow_t nargs) {
  return execute(*rtx, nargs, [&](std::size_t index) { return Handles::value_of(args[index]); });
}
