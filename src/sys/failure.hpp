// How a function of the module fails: the program gets a negative code and goes on.
#pragma once

#include <cerrno>
#include <stdexcept>
#include <string>
#include <string_view>

#include "vm/native.hpp"

namespace hawk::sys {

// Call::run() turns this into the function's result and the text of sys::errmsg().
struct Failure : std::runtime_error {
  Failure(int rc, const std::string& message, int reason = 0)
      : std::runtime_error(message), code(rc), error(reason) {}

  int code;   // an RC_ constant
  int error;  // the errno value behind it, if any
};

inline constexpr int rc_other = -1;

inline constexpr vm::NativeConstant failure_codes[] = {
    {"RC_EOTHER", rc_other}, {"RC_ENOIMPL", -2},   {"RC_ESYSERR", -3}, {"RC_EINTERN", -4},
    {"RC_ENOMEM", -5},       {"RC_EINVAL", -6},    {"RC_EACCES", -7},  {"RC_EBUSY", -8},
    {"RC_EPERM", -9},        {"RC_ENOSUP", -10},   {"RC_ENOENT", -11}, {"RC_EEXIST", -12},
    {"RC_EIOERR", -13},      {"RC_EBUFFULL", -14}, {"RC_EECERR", -15}, {"RC_EISDIR", -16},
    {"RC_ENOTDIR", -17},     {"RC_EAGAIN", -18},   {"RC_EINTR", -19},  {"RC_EPIPE", -20},
    {"RC_EINPROG", -21},     {"RC_ENOHND", -22},   {"RC_ECHILD", -23}, {"RC_ETMOUT", -24},
    {"RC_ESTATE", -25},
};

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
