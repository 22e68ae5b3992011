// How a function of the module fails: the program gets a negative code and goes on.
#pragma once

#include <cerrno>
#include <stdexcept>
#include <string>
#include <string_view>

namespace hawk::sys {

// Call::run() turns this into the function's result and the text of sys::errmsg().
struct Failure : std::runtime_error {
  Failure(int rc, const std::string& message, int reason = 0)
      : std::runtime_error(message), code(rc), error(reason) {}

  int code;   // an RC_ constant
  int error;  // the errno value behind it, if any
};

inline constexpr int rc_other = -1;

// `error` is an errno value. `detail` says what it is about, or why.
[[noreturn]] void fail(int error, std::string_view detail = {});
[[noreturn]] void fail_on_path(int error, std::string_view path);

// Passes on the result of a system call, unless it is negative. `path` is what it was given.
template <typename Result>
Result check(Result result) {
  if (result < 0) fail(errno);
  return result;
}
template <typename Result>
Result check(Result result, std::string_view path) {
  if (result < 0) fail_on_path(errno, path);
  return result;
}

}  // namespace hawk::sys
