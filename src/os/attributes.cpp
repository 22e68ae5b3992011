#include "os/attributes.hpp"

#if HAWK_HAVE_XATTR
#include <sys/xattr.h>
#endif

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <optional>

namespace hawk::os {

#if HAWK_HAVE_XATTR

namespace {

// Nothing if the original lacks it.
std::optional<int> copy_attribute(const std::string& path, const Descriptor& to, const char* name) {
  const ssize_t size = ::getxattr(path.c_str(), name, nullptr, 0);
  if (size < 0) return std::nullopt;
  std::string value(static_cast<std::size_t>(size), '\0');
  const ssize_t got = ::getxattr(path.c_str(), name, value.data(), value.size());
  if (got != size) return got < 0 ? errno : ERANGE;
  return ::fsetxattr(to.number(), name, value.data(), value.size(), 0) == 0 ? 0 : errno;
}

}  // namespace

int copy_user_attributes(const std::string& path, const Descriptor& to) {
  std::string names(std::max<ssize_t>(::listxattr(path.c_str(), nullptr, 0), 0), '\0');
  if (names.empty() || ::listxattr(path.c_str(), names.data(), names.size()) < 0) return 0;
  for (std::size_t at = 0; at < names.size(); at += std::strlen(&names[at]) + 1) {
    if (names.compare(at, 5, "user.") != 0) continue;
    if (const int code = copy_attribute(path, to, &names[at]).value_or(0); code != 0) return code;
  }
  return 0;
}

int copy_access_list(const std::string& path, const Descriptor& to) {
  constexpr const char* name = "system.posix_acl_access";
  const std::optional<int> code = copy_attribute(path, to, name);
  if (!code) ::fremovexattr(to.number(), name);  // It may have inherited the folder's.
  return code.value_or(0);
}

#else

int copy_user_attributes(const std::string& /*path*/, const Descriptor& /*to*/) { return 0; }
int copy_access_list(const std::string& /*path*/, const Descriptor& /*to*/) { return 0; }

#endif

}  // namespace hawk::os
