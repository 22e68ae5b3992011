// What gawk lets a program ask of a stream: PROCINFO[name, setting] for one, and PROCINFO[setting]
// for all.
#pragma once

#include <functional>
#include <string_view>

#include "vm/runtime.hpp"

namespace hawk::vm {

// "NONFATAL": the program wants to hear of a failed write through ERRNO, and go on.
[[nodiscard]] bool is_nonfatal(Runtime& runtime, std::string_view name);

// Whether that holds for any stream.
[[nodiscard]] bool has_nonfatal_streams(Runtime& runtime);

// Sets ERRNO, and gives getline's result: -1, or with "RETRY" -2 for a read that ran out of time.
[[nodiscard]] int failed_getline(Runtime& runtime, std::string_view name, const io::Error& error);

// For StreamTable::consult(): "pty", and "READ_TIMEOUT" with GAWK_READ_TIMEOUT as its default.
[[nodiscard]] std::function<streams::StreamWishes(std::string_view)> stream_wishes(
    Runtime& runtime);

// For each command that starts: ENVIRON and PIPECLOEXEC.
[[nodiscard]] io::CommandOptions command_options(Runtime& runtime);

}  // namespace hawk::vm
