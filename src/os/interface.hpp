// How a network interface is set up.
#pragma once

#include <sys/socket.h>

#include <array>
#include <optional>
#include <string_view>

namespace hawk::os {

struct Interface {
  int index = 0;
  int mtu = 0;
  bool running = false;
  std::array<unsigned char, 6> hardware{};
  // Its first of the family that was asked for.
  std::optional<sockaddr_storage> address;
  std::optional<sockaddr_storage> mask;
};

// Returns 0 or an errno value, which is ENOSYS on a system whose way to ask we do not know.
[[nodiscard]] int examine_interface(std::string_view name, int family, Interface& found);

}  // namespace hawk::os
