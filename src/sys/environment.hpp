// The process's environment, as far as other subjects depend on it.
#pragma once

#include "sys/call.hpp"

namespace hawk::sys {

// Makes the time zone that of ENVIRON["TZ"] if the program has changed that, as gawk does.
void follow_time_zone(vm::Runtime& runtime);

}  // namespace hawk::sys
