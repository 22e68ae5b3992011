// @load "time": the clock to the microsecond, sleeping, and reading dates.
#include <chrono>
#include <ctime>

#include "extensions/tables.hpp"
#include "sys/environment.hpp"
#include "sys/waiting.hpp"
#include "vm/process_info.hpp"

namespace hawk::extensions {
namespace {

Value time_of_day(Call& /*call*/) {
  const auto now = std::chrono::floor<std::chrono::microseconds>(std::chrono::system_clock::now());
  return Value::real(std::chrono::duration<double>(now.time_since_epoch()).count());
}

Value sleep_for(Call& call) {
  const double seconds = call.number(0).to_double();
  if (seconds < 0) {
    vm::note_error(call.runtime, "sleep: argument is negative", EINVAL);
    return Value::integer(-1);
  }
  sys::Wait(call, seconds).until_ready({});
  return Value::integer(0);
}

// The date is in the local time zone, whatever offset the text has.
Value read_date(Call& call) {
  const auto text = call.name(0);
  const auto format = call.name(1);
  sys::Calendar& calendar = sys::calendar(call.runtime);
  std::tm date{};
  date.tm_isdst = -1;
  // The library's %s consults the zone, so that has been chosen first.
  const bool read = ::strptime(text.c_str(), format.c_str(), &date) != nullptr;
  return Value::integer(read ? calendar.to_seconds(date) : -1);
}

constexpr Native time_natives[] = {
    row<time_of_day>("gettimeofday", 0, 0),
    row<sleep_for>("sleep", 1, 1),
    row<read_date>("strptime", 2, 2),
};

}  // namespace

constinit const Module time_table{"@time", time_natives};

}  // namespace hawk::extensions
