// The RC_ codes, their errno values, and sys::errmsg().
#include "sys/failure.hpp"

#include <algorithm>
#include <system_error>

#include "sys/tables.hpp"
#include "text/quoted.hpp"

namespace hawk::sys {
namespace {

constexpr NativeConstant codes[] = {
    {"RC_EOTHER", rc_other}, {"RC_ENOIMPL", -2},   {"RC_ESYSERR", -3}, {"RC_EINTERN", -4},
    {"RC_ENOMEM", -5},       {"RC_EINVAL", -6},    {"RC_EACCES", -7},  {"RC_EBUSY", -8},
    {"RC_EPERM", -9},        {"RC_ENOSUP", -10},   {"RC_ENOENT", -11}, {"RC_EEXIST", -12},
    {"RC_EIOERR", -13},      {"RC_EBUFFULL", -14}, {"RC_EECERR", -15}, {"RC_EISDIR", -16},
    {"RC_ENOTDIR", -17},     {"RC_EAGAIN", -18},   {"RC_EINTR", -19},  {"RC_EPIPE", -20},
    {"RC_EINPROG", -21},     {"RC_ENOHND", -22},   {"RC_ECHILD", -23}, {"RC_ETMOUT", -24},
    {"RC_ESTATE", -25},
};

consteval int rc(std::string_view name) {
  return static_cast<int>(std::ranges::find(codes, name, &NativeConstant::name)->value);
}

int code_of(int error) {
  switch (error) {
    case ENOMEM: return rc("RC_ENOMEM");
    case EINVAL: return rc("RC_EINVAL");
    case EACCES: return rc("RC_EACCES");
    case EBUSY: return rc("RC_EBUSY");
    case EPERM: return rc("RC_EPERM");
    case ENOENT:
    case ENXIO:
    case ENODEV: return rc("RC_ENOENT");
    case EEXIST: return rc("RC_EEXIST");
    case EISDIR: return rc("RC_EISDIR");
    case ENOTDIR: return rc("RC_ENOTDIR");
    case EAGAIN: return rc("RC_EAGAIN");
    case EINTR: return rc("RC_EINTR");
    case EPIPE: return rc("RC_EPIPE");
    case EINPROGRESS: return rc("RC_EINPROG");
    case ECHILD: return rc("RC_ECHILD");
    case ETIMEDOUT: return rc("RC_ETMOUT");
    case EBADFD:
    case ENOTRECOVERABLE: return rc("RC_ESTATE");
    default: return rc("RC_ESYSERR");
  }
}

Value last_message(Call& call) { return call.string(call.session.message); }

constexpr Native failure_natives[] = {row<last_message>("errmsg", 0, 0)};

}  // namespace

void fail(int error, std::string_view detail) {
  std::string message = std::generic_category().message(error);
  if (!detail.empty()) message.append(": ").append(detail);
  throw Failure(code_of(error), message, error);
}

void fail_on_path(int error, std::string_view path) { fail(error, text::quoted(path)); }

constinit const Module failure_table{"sys", failure_natives, codes};

}  // namespace hawk::sys
