// The RC_ code of each errno value.
#include "sys/failure.hpp"

#include <algorithm>
#include <system_error>

#include "text/quoted.hpp"

namespace hawk::sys {
namespace {

consteval int rc(std::string_view name) {
  return static_cast<int>(std::ranges::find(failure_codes, name, &vm::NativeConstant::name)->value);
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

}  // namespace

void fail(int error, std::string_view detail) {
  std::string message = std::generic_category().message(error);
  if (!detail.empty()) message.append(": ").append(detail);
  throw Failure(code_of(error), message, error);
}

void fail_on_path(int error, std::string_view path) { fail(error, text::quoted(path)); }

}  // namespace hawk::sys
