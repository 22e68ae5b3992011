// The process's environment, as far as other subjects depend on it.
#pragma once

#include "sys/calendar.hpp"
#include "sys/call.hpp"

namespace hawk::sys {

// Makes the time zone that of ENVIRON["TZ"] if the program has changed that, as gawk does.
void follow_time_zone(vm::Runtime& runtime);

// The runtime's calendar, after following the time zone.
Calendar& calendar(vm::Runtime& runtime, Calendar::Zone zone = Calendar::Zone::Local);

}  // namespace hawk::sys
