// <hawk-script.h>: a confined Compiler and one Runtime, whose standard streams are strings.
#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "api/access.hpp"
#include "c_api/errors.hpp"
#include "hawk-script.h"
#include "text/quoted.hpp"

struct hawk_script_t {  // NOLINT(readability-identifier-naming)
  struct Settings {
    hawk::Confinement confinement;
    hawk_script_record_handler_t record_handler = nullptr;
    void* context = nullptr;
  } settings;
  std::optional<hawk::Program> program;
  bool busy = false;

  // Of the last call.
  std::string output;
  std::string error_output;
  std::string result;
  hawk::api::LastError error;

  std::optional<hawk::Runtime> runtime;  // last, since it writes to the strings
};

namespace hawk::api {
namespace {

static_assert(static_cast<Deny>(HAWK_DENY_COMMANDS) == Deny::Commands &&
              static_cast<Deny>(HAWK_DENY_FILE_READS) == Deny::FileReads &&
              static_cast<Deny>(HAWK_DENY_FILE_WRITES) == Deny::FileWrites &&
              static_cast<Deny>(HAWK_DENY_NETWORK) == Deny::Network &&
              static_cast<Deny>(HAWK_DENY_ENVIRONMENT) == Deny::Environment &&
              static_cast<Deny>(HAWK_DENY_MODULES) == Deny::Modules &&
              static_cast<Deny>(HAWK_DENY_ALL) == Deny::All);

// The arguments may be texts of the last call, so those go only when this one is over.
template <typename Result, typename Work>
Result attempt(hawk_script_t& script, Result result, Work work) noexcept {
  if (script.busy) {
    script.error.set(HAWK_EBUSY, "a script cannot be used from its own handler");
    return result;
  }
  script.busy = true;
  const std::string earlier[] = {std::exchange(script.output, {}),
                                 std::exchange(script.error_output, {})};
  try {
    result = work();
    script.error.set(HAWK_ENOERR, "");
  } catch (const Error& error) {
    script.error.set(number_for(Access::original(error), HAWK_ERUN), error.what());
  } catch (...) {
    script.error.set_from_exception(HAWK_EOTHER);
  }
  script.busy = false;
  return result;
}

template <typename Change>
int configure(hawk_script_t& script, Change change) noexcept {
  return attempt(script, -1, [&] {
    if (script.runtime) throw NumberedError(HAWK_ESTATE, "the script is compiled already");
    change(script.settings);
    return 0;
  });
}

template <typename Result, typename Work>
Result with_runtime(hawk_script_t& script, Result failed, Work work) noexcept {
  return attempt(script, failed, [&] {
    if (!script.runtime) throw NumberedError(HAWK_ESTATE, "the script has not been compiled");
    return work(*script.runtime);
  });
}

const char* lend_text(const std::string& text, std::size_t* size) {
  if (size != nullptr) *size = text.size();
  return text.c_str();
}

// For the value that `work` gives.
template <typename Work>
const char* text_of(hawk_script_t& script, std::size_t* size, Work work) noexcept {
  return with_runtime<const char*>(script, nullptr, [&](Runtime& runtime) {
    return lend_text(script.result = work(runtime).string(), size);
  });
}

std::string_view given(const char* text) {
  if (text == nullptr) throw NumberedError(HAWK_EINVAL, "a string is null");
  return text;
}

std::string_view given(const char* bytes, std::size_t size) {
  return size == 0 ? "" : bytes != nullptr ? std::string_view(bytes, size) : given(bytes);
}

void set_limit(Confinement& limits, std::string_view name, double amount) {
  if (!(amount >= 0)) throw NumberedError(HAWK_EINVAL, "a limit must be 0 or more");
  const auto count =
      static_cast<std::size_t>(std::min<double>(std::ceil(amount), SIZE_MAX / 2 + 1));
  if (name == "memory") {
    limits.memory_limit = count;
  } else if (name == "output") {
    limits.output_limit = count;
  } else if (name == "compile_memory") {
    limits.compile_memory_limit = count;
  } else if (name == "call_depth") {
    limits.call_depth_limit = count;
  } else if (name == "time") {
    limits.time_limit = amount;
  } else if (name == "compile_time") {
    limits.compile_time_limit = amount;
  } else {
    throw NumberedError(HAWK_EINVAL, "there is no limit " + text::quoted(name));
  }
}

void start(hawk_script_t& script, const Program& program) {
  RuntimeOptions options;
  options.input = [](std::span<char>) { return std::size_t{0}; };
  options.output = [&script](std::string_view text) { script.output += text; };
  options.errors = [&script](std::string_view text) { script.error_output += text; };
  options.output_limit = script.settings.confinement.memory_limit;
  if (const hawk_script_t::Settings& settings = script.settings; settings.record_handler) {
    options.on_record_error = [&settings](const Error& error, std::string_view record,
                                          std::int64_t number) {
      const std::string terminated(record);
      if (settings.record_handler(settings.context, error.what(), terminated.c_str(), record.size(),
                                  number) != 0) {
        throw error;
      }
    };
  }
  script.runtime.emplace(program, options);
  script.program = program;
}

}  // namespace
}  // namespace hawk::api

using namespace hawk::api;
using hawk::Runtime;
using Settings = hawk_script_t::Settings;

hawk_script_t* hawk_script_new(int deny) try {
  auto* script = new hawk_script_t();
  script->settings.confinement.deny = static_cast<hawk::Deny>(deny);
  script->error.set(HAWK_ENOERR, "");
  return script;
} catch (const std::bad_alloc&) {
  return nullptr;
}

void hawk_script_free(hawk_script_t* script) { delete script; }

int hawk_script_allow_module(hawk_script_t* script, const char* name) {
  return configure(
      *script, [&](Settings& settings) { settings.confinement.modules.emplace_back(given(name)); });
}

int hawk_script_set_limit(hawk_script_t* script, const char* name, double amount) {
  return configure(
      *script, [&](Settings& settings) { set_limit(settings.confinement, given(name), amount); });
}

int hawk_script_on_record_error(hawk_script_t* script, hawk_script_record_handler_t handler,
                                void* context) {
  return configure(*script, [&](Settings& settings) {
    settings.record_handler = handler;
    settings.context = context;
  });
}

int hawk_script_compile(hawk_script_t* script, const char* source) {
  return configure(*script, [&](const Settings& settings) {
    start(*script, hawk::Compiler().confine(settings.confinement).compile(given(source)));
  });
}

hawk_script_t* hawk_script_clone(hawk_script_t* script) {
  return with_runtime<hawk_script_t*>(*script, nullptr, [&](Runtime& /*runtime*/) {
    std::unique_ptr<hawk_script_t> clone(hawk_script_new(HAWK_DENY_ALL));
    if (!clone) throw std::bad_alloc();
    clone->settings = script->settings;
    start(*clone, *script->program);
    return clone.release();
  });
}

int hawk_script_run(hawk_script_t* script, const char* input, size_t size) {
  return with_runtime(*script, -1, [&](Runtime& runtime) {
    std::istringstream in{std::string(given(input, size))};
    std::ostringstream out;
    try {
      const int status = runtime.run(in, out);
      script->output = std::move(out).str();
      return status;
    } catch (...) {
      script->output = std::move(out).str();
      throw;
    }
  });
}

int hawk_script_feed(hawk_script_t* script, const char* chunk, size_t size) {
  return with_runtime(*script, -1,
                      [&](Runtime& runtime) { return runtime.feed(given(chunk, size)) ? 1 : 0; });
}

int hawk_script_finish(hawk_script_t* script) {
  return with_runtime(*script, -1, [](Runtime& runtime) { return runtime.finish(); });
}

const char* hawk_script_call(hawk_script_t* script, const char* function,
                             const char* const* arguments, size_t count, size_t* size) {
  return text_of(*script, size, [&](Runtime& runtime) {
    std::vector<hawk::Value> values(count);
    for (std::size_t index = 0; index < count; ++index) {
      values[index] = hawk::Value::input(given(arguments != nullptr ? arguments[index] : nullptr));
    }
    return runtime.apply(runtime.function(given(function)), values);
  });
}

int hawk_script_set(hawk_script_t* script, const char* global, const char* text) {
  return with_runtime(*script, -1, [&](Runtime& runtime) {
    runtime.set(given(global), hawk::Value::input(given(text)));
    return 0;
  });
}

const char* hawk_script_get(hawk_script_t* script, const char* global, size_t* size) {
  return text_of(*script, size, [&](Runtime& runtime) { return runtime.get(given(global)); });
}

int hawk_script_reset(hawk_script_t* script) {
  return with_runtime(*script, -1, [](Runtime& runtime) {
    runtime.reset();
    return 0;
  });
}

void hawk_script_halt(hawk_script_t* script) {
  if (script->runtime) script->runtime->halt();
}

const char* hawk_script_output(hawk_script_t* script, size_t* size) {
  return lend_text(script->output, size);
}

const char* hawk_script_error_output(hawk_script_t* script, size_t* size) {
  return lend_text(script->error_output, size);
}

const char* hawk_script_error(hawk_script_t* script) { return script->error.message(); }

hawk_errnum_t hawk_script_error_number(hawk_script_t* script) { return script->error.number(); }
