#include "os/interface.hpp"

#if HAWK_HAVE_INTERFACES
#include <ifaddrs.h>
#include <net/if.h>
#include <netinet/in.h>
#include <sys/ioctl.h>
#endif

#include <cerrno>
#include <cstring>

#include "os/calls.hpp"
#include "os/descriptor.hpp"

namespace hawk::os {

#if HAWK_HAVE_INTERFACES

namespace {

std::optional<sockaddr_storage> stored(const sockaddr* address, int family) {
  if (address == nullptr) return std::nullopt;
  sockaddr_storage copy{};
  std::memcpy(&copy, address, family == AF_INET6 ? sizeof(sockaddr_in6) : sizeof(sockaddr_in));
  return copy;
}

int find_first_address(std::string_view name, int family, Interface& found) {
  ifaddrs* list = nullptr;
  if (::getifaddrs(&list) != 0) return errno;
  for (const ifaddrs* entry = list; entry != nullptr && !found.address; entry = entry->ifa_next) {
    if (entry->ifa_name == name && entry->ifa_addr != nullptr &&
        entry->ifa_addr->sa_family == family) {
      found.address = stored(entry->ifa_addr, family);
      found.mask = stored(entry->ifa_netmask, family);
    }
  }
  ::freeifaddrs(list);
  return 0;
}

}  // namespace

int examine_interface(std::string_view name, int family, Interface& found) {
  if (name.size() >= IFNAMSIZ) return ENODEV;
  const Descriptor socket =
      Descriptor::adopt(make_socket(AF_INET, SOCK_DGRAM | socket_close_on_exec, 0));
  if (!socket.is_open()) return errno;
  ifreq request{};
  name.copy(request.ifr_name, name.size());
  const auto ask = [&](unsigned long question) {
    return ::ioctl(socket.number(), question, &request) == 0;
  };
  if (!ask(SIOCGIFFLAGS)) return errno;
  found.running = (request.ifr_flags & IFF_RUNNING) != 0;
  if (!ask(SIOCGIFINDEX)) return errno;
  found.index = request.ifr_ifindex;
  if (!ask(SIOCGIFMTU)) return errno;
  found.mtu = request.ifr_mtu;
  if (!ask(SIOCGIFHWADDR)) return errno;
  std::memcpy(found.hardware.data(), request.ifr_hwaddr.sa_data, found.hardware.size());
  return find_first_address(name, family, found);
}

#else

int examine_interface(std::string_view /*name*/, int /*family*/, Interface& /*found*/) {
  return ENOSYS;
}

#endif

}  // namespace hawk::os
