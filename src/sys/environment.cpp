// sys::getenv, setenv, unsetenv and uname. A change is for the whole process.
#include "sys/environment.hpp"

#include <sys/utsname.h>

#include <cstdlib>
#include <ctime>
#include <optional>
#include <utility>

#include "sys/tables.hpp"
#include "text/quoted.hpp"
#include "value/map.hpp"

namespace hawk::sys {
namespace {

using Setting = std::optional<std::string>;

constexpr vm::Capabilities changes_environment = Capability::environment | Capability::commands;

Setting host_setting(vm::Runtime& runtime, std::string_view name) {
  for (const std::string_view entry : runtime.host().environment()) {
    const std::size_t equals = entry.find('=');
    if (equals != std::string_view::npos && entry.substr(0, equals) == name) {
      return std::string(entry.substr(equals + 1));
    }
  }
  return std::nullopt;
}

struct TimeZone final : vm::ModuleState {
  explicit TimeZone(vm::Runtime& runtime)
      : seen(host_setting(runtime, "TZ")),
        local(Calendar::Zone::Local, runtime.heap()),
        utc(Calendar::Zone::Utc, runtime.heap()) {}

  // The host, a module or another runtime may have changed TZ too.
  void follow_process() {
    const char* const given = std::getenv("TZ");
    const std::string_view setting = given != nullptr ? given : "=";  // unset differs from empty
    if (loaded == setting) return;
    ::tzset();
    local.forget();
    utc.forget();  // a zone with leap seconds has them in UTC too
    loaded = setting;
  }

  Setting seen;    // what ENVIRON["TZ"] was when it was last looked at
  Setting loaded;  // what the calendars are for
  Calendar local;
  Calendar utc;
};

// A null `value` unsets it.
void change(vm::Runtime& runtime, const char* name, const char* value) {
  const bool is_zone = std::string_view(name) == "TZ";
  if (is_zone) runtime.state<TimeZone>().local.catch_up();
  check(value != nullptr ? ::setenv(name, value, 1) : ::unsetenv(name), name);
  if (is_zone) runtime.state<TimeZone>().follow_process();  // localtime_r() does not look again
}

// Commands get their environment from ENVIRON if the program uses it, so it has to follow.
void change_for_commands(Call& call, const char* name, const char* value) {
  follow_time_zone(call.runtime);
  change(call.runtime, name, value);
  const Value& variables = call.runtime.special(vm::Special::ENVIRON);
  if (!variables.is_map()) return;
  if (value != nullptr) {
    value::Map::of(variables).at(call.string(name)) = call.string(value, Kind::Input);
  } else {
    value::Map::of(variables).erase(call.string(name));
  }
  follow_time_zone(call.runtime);
}

void get_variable(Call& call) {
  const auto name = call.name(0);
  const Setting value = host_setting(call.runtime, name);
  if (!value) fail(ENOENT, "the variable " + text::quoted(name) + " is not set");
  call.store(1, call.string(*value, Kind::Input));
}

void set_variable(Call& call) {
  const auto name = call.name(0);
  const auto value = call.name(1);
  if (call.integer_or(2, 1) != 0 || std::getenv(name.c_str()) == nullptr) {
    change_for_commands(call, name.c_str(), value.c_str());
  }
}

void unset_variable(Call& call) { change_for_commands(call, call.name(0).c_str(), nullptr); }

Value describe_system(Call& call) {
  utsname names{};
  check(::uname(&names));
  const std::pair<std::string_view, std::string_view> entries[] = {{"sysname", names.sysname},
                                                                   {"nodename", names.nodename},
                                                                   {"release", names.release},
                                                                   {"version", names.version},
                                                                   {"machine", names.machine}};
  Value map = value::Map::make(call.context.heap);
  for (const auto& [key, text] : entries) {
    value::Map::of(map).at(Value::inlined(key)) = call.string(text);
  }
  return map;
}

constexpr Native environment_natives[] = {
    row<get_variable>("getenv", 2, 2, Capability::environment, argument_bit(1)),
    row<set_variable>("setenv", 2, 3, changes_environment),
    row<unset_variable>("unsetenv", 1, 1, changes_environment),
    row<describe_system>("uname", 0, 0, Capability::environment),
};

}  // namespace

void follow_time_zone(vm::Runtime& runtime) {
  const Value& variables = runtime.special(vm::Special::ENVIRON);
  if (!variables.is_map() || !runtime.permits(changes_environment)) return;
  Setting wanted;
  if (const Value* zone = value::Map::of(variables).find(Value::inlined("TZ"))) {
    // Merely testing ENVIRON["TZ"] makes an element, which must not select UTC.
    if (!zone->is_nil()) wanted = ops::AsText(runtime.context(), *zone).view();
  }
  Setting& seen = runtime.state<TimeZone>().seen;
  if (wanted == seen) return;
  change(runtime, "TZ", wanted ? wanted->c_str() : nullptr);
  seen = std::move(wanted);
}

Calendar& calendar(vm::Runtime& runtime, Calendar::Zone zone) {
  follow_time_zone(runtime);
  auto& state = runtime.state<TimeZone>();
  state.follow_process();
  return zone == Calendar::Zone::Utc ? state.utc : state.local;
}

constinit const Module environment_table{"sys", environment_natives};

}  // namespace hawk::sys
