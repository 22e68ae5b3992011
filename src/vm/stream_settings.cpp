#include "vm/stream_settings.hpp"

#include <cerrno>
#include <cstring>
#include <optional>
#include <string>

#include "ops/convert.hpp"
#include "value/map.hpp"
#include "vm/process_info.hpp"

namespace hawk::vm {
namespace {

// Null if it is absent. A standard stream answers to each of its names.
const Value* stream_setting(Runtime& runtime, std::string_view name, io::FileMode mode,
                            std::string_view setting) {
  const Value& settings = runtime.special(Special::PROCINFO);
  if (!settings.is_map()) return nullptr;
  ops::Context& context = runtime.context();
  const auto find = [&](std::string_view key) {
    return value::Map::of(settings).find(Value::copy_of(context.heap, key));
  };
  const std::string suffix = std::string(context.subscript_separator.text()).append(setting);
  if (const Value* own = find(std::string(name) + suffix)) return own;
  const auto standard = io::standard_stream_named(name, mode);
  for (const char* alias : {"-", "/dev/stdin", "/dev/stdout"}) {
    if (!standard || io::standard_stream_named(alias, mode) != standard) continue;
    if (const Value* shared = find(alias + suffix)) return shared;
  }
  return find(setting);
}

double default_read_milliseconds(Runtime& runtime) {
  constexpr std::string_view prefix = "GAWK_READ_TIMEOUT=";
  for (const std::string_view entry : runtime.host().environment()) {
    if (!entry.starts_with(prefix)) continue;
    ops::Context& context = runtime.context();
    return ops::to_double(context, Value::copy_of(context.heap, entry.substr(prefix.size())));
  }
  return 0;
}

}  // namespace

bool is_nonfatal(Runtime& runtime, std::string_view name) {
  return stream_setting(runtime, name, io::FileMode::Write, "NONFATAL") != nullptr;
}

bool has_nonfatal_streams(Runtime& runtime) {
  const Value& settings = runtime.special(Special::PROCINFO);
  bool found = false;
  if (!settings.is_map()) return false;
  value::Map::of(settings).for_each([&](const Value& key, const Value& /*setting*/) {
    found = found || (key.is_text() && key.text().ends_with("NONFATAL"));
  });
  return found;
}

int failed_getline(Runtime& runtime, std::string_view name, const io::Error& error) {
  const bool retries = error.code() == ETIMEDOUT &&
                       stream_setting(runtime, name, io::FileMode::Read, "RETRY") != nullptr;
  note_error(runtime, std::strerror(error.code()), error.code());
  return retries ? -2 : -1;
}

std::function<streams::StreamWishes(std::string_view)> stream_wishes(Runtime& runtime) {
  return [&runtime, usual = std::optional<double>()](std::string_view name) mutable {
    if (!usual) usual = default_read_milliseconds(runtime);
    const Value* timeout = stream_setting(runtime, name, io::FileMode::Read, "READ_TIMEOUT");
    const Value* pty = stream_setting(runtime, name, io::FileMode::Read, "pty");
    const double milliseconds =
        timeout != nullptr ? ops::to_double(runtime.context(), *timeout) : *usual;
    return streams::StreamWishes{
        .read_timeout = milliseconds > 0 ? milliseconds / 1000 : -1,
        .terminal = pty != nullptr && ops::is_true(runtime.context(), *pty)};
  };
}

io::CommandOptions command_options(Runtime& runtime) {
  io::CommandOptions options;
  const Value& closing = runtime.special(Special::PIPECLOEXEC);
  options.standard_descriptors_only = closing.is_nil()
                                          ? runtime.program().summary.traits.pipecloexec
                                          : ops::is_true(runtime.context(), closing);
  if (!runtime.special(Special::ENVIRON).is_map()) return options;
  io::Environment& entries = options.environment.emplace();
  value::Map::of(runtime.special(Special::ENVIRON))
      .for_each([&](const Value& name, const Value& text) {
        entries.emplace_back(ops::AsText(runtime.context(), name).view())
            .append("=")
            .append(ops::AsText(runtime.context(), text).view());
      });
  return options;
}

}  // namespace hawk::vm
