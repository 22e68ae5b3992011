// The clock and the calendar. mktime and strftime take their arguments as gawk's do, with or
// without the prefix.
#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <ctime>
#include <optional>
#include <string>

#include "os/base/library.hpp"
#include "support/buffer.hpp"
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

bool flag(const Call& call, std::size_t index) {
  return call.has(index) && ops::is_true(call.context, call[index]);
}

// "Y M D h m s [dst]". As with scanf, a sign also separates numbers and what follows is ignored.
std::optional<std::tm> parse_date(std::string_view text) {
  std::array<int, 7> fields{0, 0, 0, 0, 0, 0, -1};
  std::size_t count = 0;
  for (; count < fields.size(); ++count) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\n\v\f\r"), text.size()));
    if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
    const auto [end, error] =
        std::from_chars(text.data(), text.data() + text.size(), fields[count]);
    if (error != std::errc()) break;
    text.remove_prefix(end - text.data());
  }
  std::tm date{};
  if (count < 6 || __builtin_sub_overflow(fields[0], 1900, &date.tm_year) ||
      __builtin_sub_overflow(fields[1], 1, &date.tm_mon)) {
    return std::nullopt;
  }
  date.tm_mday = fields[2];
  date.tm_hour = fields[3];
  date.tm_min = fields[4];
  date.tm_sec = fields[5];
  date.tm_isdst = fields[6];
  return date;
}

// Whether local time is UTC, found out once for each setting of TZ.
class LocalZone final : public vm::ModuleState {
 public:
  explicit LocalZone(vm::Runtime& /*runtime*/) {}

  bool is_utc() {
    const char* const given = std::getenv("TZ");
    const std::string_view setting = given != nullptr ? given : "=";  // unset differs from empty
    if (setting_ != setting) {
      constexpr time_t january_2020 = 1579000000;
      constexpr time_t july_2020 = 1595000000;
      ::tzset();
      is_utc_ = is_utc_at(january_2020) && is_utc_at(july_2020);
      setting_ = setting;
    }
    return is_utc_;
  }

 private:
  static bool is_utc_at(time_t moment) {
    std::tm date{};
    std::array<char, 16> zone{};
    return ::localtime_r(&moment, &date) != nullptr &&
           std::strftime(zone.data(), zone.size(), "%Z%z", &date) != 0 &&
           std::string_view(zone.data()) == "UTC+0000";
  }

  std::optional<std::string> setting_;
  bool is_utc_ = false;
};

time_t make_time(Call& call) {
  if (!call.has(0)) return now().tv_sec;
  std::optional<std::tm> date = parse_date(ops::AsText(call.context, call[0]).view());
  if (!date) {
    // Not a Failure: a log can have many such lines, and throwing is slow.
    call.session.message = "mktime: the date is not of the form \"Y M D h m s\"";
    return rc_other;
  }
  if (flag(call, 1)) return os::utc_seconds(*date);
  follow_time_zone(call.runtime);
  // mktime() looks at the zone's file each time, under a lock.
  if (date->tm_isdst <= 0 && call.runtime.state<LocalZone>().is_utc()) {
    return os::utc_seconds(*date);
  }
  return std::mktime(&*date);
}

Value default_format(Call& call) {
  const std::int32_t index = call.runtime.program().find_global("PROCINFO");
  const Value settings = index == compiler::missing ? Value() : vm::global(call.runtime, index);
  const Value* format =
      settings.is_map() ? value::Map::of(settings).find(Value::inlined("strftime")) : nullptr;
  return format != nullptr ? ops::to_text(call.context, *format)
                           : call.string("%a %b %e %H:%M:%S %Z %Y");
}

// `format` has no NUL. As in gawk, a result out of all proportion to it is empty.
void append_date(Call& call, Buffer& out, std::string_view format, const std::tm& date) {
  if (format.empty()) return;
  const std::pmr::string terminated(format, &call.context.heap);
  for (std::size_t room = 256; room <= 2048 * format.size(); room *= 2) {
    char* const end = out.room(room);
    // An empty result and one that does not fit both give 0.
    if (const std::size_t size = std::strftime(end, room, terminated.c_str(), &date)) {
      return out.commit(end + size);
    }
  }
}

Value format_time(Call& call) {
  const Value format = call.has(0) ? ops::to_text(call.context, call[0]) : default_format(call);
  const ops::Number moment =
      call.has(1) ? ops::to_number(call.context, call[1]) : ops::Number::of(now().tv_sec);
  const time_t seconds = ops::to_integer(moment);
  follow_time_zone(call.runtime);
  std::tm date{};
  const bool known = !std::isnan(moment.to_double()) &&
                     (flag(call, 2) ? ::gmtime_r : ::localtime_r)(&seconds, &date) != nullptr;
  if (!known) return call.string("");
  Buffer& out = call.context.start();
  for (std::string_view rest = format.text();;) {
    const std::size_t nul = rest.find('\0');
    append_date(call, out, rest.substr(0, nul), date);
    if (nul == std::string_view::npos) return call.context.finish();
    out.push('\0');
    rest.remove_prefix(nul + 1);
  }
}

// A worker has no ENVIRON to take the zone from, and its message on a bad date would be lost.
bool share_dates(vm::Runtime& runtime) {
  follow_time_zone(runtime);
  return std::ranges::count(runtime.program().natives, "sys::errmsg", &vm::LinkedNative::name) == 0;
}

// Where clocks go back, the C library's choice between the two readings depends on its last call.
bool share_making(vm::Runtime& runtime) {
  return share_dates(runtime) && runtime.state<LocalZone>().is_utc();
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
