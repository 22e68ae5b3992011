// Socket addresses and their text. They are numeric: no name is ever looked up.
//
//   1.2.3.4[:port]   [::1][:port]   [fe80::1%eth0]:port   ::1   /path   @path
#pragma once

#include <sys/socket.h>

#include <string>
#include <string_view>

namespace hawk::sys {

struct Address {
  // Throws Failure.
  static Address parse(std::string_view text);

  // What parse() reads back; empty for a socket that has no name.
  [[nodiscard]] std::string text() const;

  [[nodiscard]] int family() const { return storage.ss_family; }
  sockaddr* data() { return reinterpret_cast<sockaddr*>(&storage); }
  [[nodiscard]] const sockaddr* data() const { return reinterpret_cast<const sockaddr*>(&storage); }

  sockaddr_storage storage{};
  socklen_t size = sizeof storage;
};

// An IPv4 or IPv6 address without port, scope or brackets.
std::string host_text(const sockaddr& address);

}  // namespace hawk::sys
