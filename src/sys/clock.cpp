// The clock and the calendar. mktime and strftime take their arguments as gawk's do, with or
// without the prefix.
#include <algorithm>
#include <array>
#include <cmath>
#include <ctime>
#include <optional>
#include <string>

#include "support/buffer.hpp"
#include "sys/date_text.hpp"
#include "sys/environment.hpp"
#include "sys/tables.hpp"
#include "sys/waiting.hpp"
#include "value/map.hpp"
#include "vm/globals.hpp"

namespace hawk::sys {
namespace {

timespec now() {
  timespec time{};
  ::clock_gettime(CLOCK_REALTIME, &time);
  return time;
}

time_t get_time(Call& call) {
  const timespec time = now();
  call.store(0, Value::integer(time.tv_nsec));
  return time.tv_sec;
}

void set_time(Call& call) {
  if (call[0].is_nil()) call.reject(0, "is unset");
  const double seconds = call.number(0).to_double();
  if (seconds < 0 || !std::isfinite(seconds)) call.reject(0, "is out of range");
  const timespec time{call.integer<time_t>(0), to_timespec(seconds - std::floor(seconds)).tv_nsec};
  check(::clock_settime(CLOCK_REALTIME, &time));
}

void sleep_for(Call& call) {
  const double seconds = call.number(0).to_double();
  if (seconds < 0) call.reject(0, "is negative");
  Wait(call, seconds).until_ready({});
}

Calendar::Zone zone_chosen(const Call& call, std::size_t flag) {
  return call.has(flag) && ops::is_true(call.context, call[flag]) ? Calendar::Zone::Utc
                                                                  : Calendar::Zone::Local;
}

// Whether local time is UTC by name, and so has no seasons.
bool is_utc(Calendar& calendar) {
  constexpr time_t january_2020 = 1579000000;
  constexpr time_t july_2020 = 1595000000;
  return std::ranges::all_of(std::array{january_2020, july_2020}, [&](time_t moment) {
    std::tm date{};
    return calendar.to_date(moment, date) && date.tm_gmtoff == 0 &&
           std::string_view(date.tm_zone) == "UTC";
  });
}

time_t make_time(Call& call) {
  if (!call.has(0)) return now().tv_sec;
  const std::optional<std::tm> date = parse_date(ops::AsText(call.context, call[0]).view());
  if (!date) {
    // Not a Failure: a log can have many such lines, and throwing is slow.
    call.session.message = "mktime: the date is not of the form \"Y M D h m s\"";
    return rc_other;
  }
  return calendar(call.runtime, zone_chosen(call, 1)).to_seconds(*date);
}

Value default_format(Call& call) {
  const std::int32_t index = call.runtime.program().find_global("PROCINFO");
  const Value settings = index == compiler::missing ? Value() : vm::global(call.runtime, index);
  const Value* format =
      settings.is_map() ? value::Map::of(settings).find(Value::inlined("strftime")) : nullptr;
  return format != nullptr ? ops::to_text(call.context, *format)
                           : call.string("%a %b %e %H:%M:%S %Z %Y");
}

Value format_time(Call& call) {
  const Value format = call.has(0) ? ops::to_text(call.context, call[0]) : default_format(call);
  const ops::Number moment =
      call.has(1) ? ops::to_number(call.context, call[1]) : ops::Number::of(now().tv_sec);
  const time_t seconds = ops::to_integer(moment);
  std::tm date{};
  if (std::isnan(moment.to_double()) ||
      !calendar(call.runtime, zone_chosen(call, 2)).to_date(seconds, date)) {
    return call.string("");
  }
  Buffer& out = call.context.start();
  if (!append_plain_date(out, format.text(), date)) {
    // The library's %s calls its mktime().
    if (format.text().find('s') != std::string_view::npos) calendar(call.runtime).catch_up();
    append_any_date(out, format.text(), date, &call.context.heap);
  }
  return call.context.finish();
}

// A worker has no ENVIRON to take the zone from, and its message on a bad date would be lost.
bool share_dates(vm::Runtime& runtime) {
  follow_time_zone(runtime);
  return std::ranges::count(runtime.program().natives, "sys::errmsg", &vm::LinkedNative::name) == 0;
}

// Where clocks go back, the C library's choice between the two readings depends on its last call.
bool share_making(vm::Runtime& runtime) {
  return share_dates(runtime) && is_utc(calendar(runtime));
}

constexpr Native make_time_row = vm::pure(row<make_time>("mktime", 0, 2), share_making);
constexpr Native format_time_row = vm::pure(row<format_time>("strftime", 0, 3), share_dates);

constexpr Native unprefixed[] = {row<get_time>("systime", 0, 0), make_time_row, format_time_row};

constexpr Native clock_natives[] = {
    row<get_time>("gettime", 0, 1, 0, argument_bit(0)),
    row<get_time>("systime", 0, 1, 0, argument_bit(0)),
    row<set_time>("settime", 1, 1, Capability::commands),
    row<sleep_for>("sleep", 1, 1),
    make_time_row,
    format_time_row,
};

constexpr NativeConstant clock_constants[] = {{"STRFTIME_UTC", 1}};

}  // namespace

constinit const Module unprefixed_clock{"", unprefixed};
constinit const Module clock_table{"sys", clock_natives, clock_constants};

}  // namespace hawk::sys
