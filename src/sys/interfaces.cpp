// sys::getifcfg: how a network interface is set up.
#include <ifaddrs.h>
#include <net/ethernet.h>
#include <net/if.h>
#include <sys/ioctl.h>

#include <memory>

#include "sys/address.hpp"
#include "sys/tables.hpp"

namespace hawk::sys {
namespace {

struct HostAndMask {
  std::string host;
  std::string mask;
};

// Empty if the interface has none of this family.
HostAndMask first_address(std::string_view name, int family) {
  ifaddrs* list = nullptr;
  check(::getifaddrs(&list));
  const std::unique_ptr<ifaddrs, void (*)(ifaddrs*)> owner(list, ::freeifaddrs);
  for (const ifaddrs* entry = list; entry != nullptr; entry = entry->ifa_next) {
    if (entry->ifa_name == name && entry->ifa_addr != nullptr &&
        entry->ifa_addr->sa_family == family) {
      return {host_text(*entry->ifa_addr),
              entry->ifa_netmask != nullptr ? host_text(*entry->ifa_netmask) : ""};
    }
  }
  return {};
}

std::string hardware_text(const sockaddr& address) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string text;
  for (int index = 0; index < ETHER_ADDR_LEN; ++index) {
    const auto byte = static_cast<unsigned char>(address.sa_data[index]);
    text += {digits[byte >> 4], digits[byte & 0xf], ':'};
  }
  text.pop_back();
  return text;
}

void describe_interface(Call& call) {
  const auto name = call.name(0);
  const int family = call.integer(1);
  if (family != AF_INET && family != AF_INET6) call.reject(1, "is not IFCFG_IN4 or IFCFG_IN6");
  if (name.size() >= IFNAMSIZ) fail_on_path(ENODEV, name);

  const File socket = File::adopt(::socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0));
  const auto ask = [&](unsigned long question) {
    ifreq request{};
    name.copy(request.ifr_name, name.size());
    check(::ioctl(socket.descriptor(), question, &request), name);
    return request;
  };
  const HostAndMask address = first_address(name, family);
  const bool running = (ask(SIOCGIFFLAGS).ifr_flags & IFF_RUNNING) != 0;
  call.store_map(2, {{"index", Value::integer(ask(SIOCGIFINDEX).ifr_ifindex)},
                     {"mtu", Value::integer(ask(SIOCGIFMTU).ifr_mtu)},
                     {"addr", call.string(address.host)},
                     {"mask", call.string(address.mask)},
                     {"ethw", call.string(hardware_text(ask(SIOCGIFHWADDR).ifr_hwaddr))},
                     {"link", call.string(running ? "up" : "down")}});
}

constexpr Native interfaces_natives[] = {
    row<describe_interface>("getifcfg", 3, 3, Capability::network, argument_bit(2)),
    row<describe_interface>("getnwifcfg", 3, 3, Capability::network, argument_bit(2)),
};

constexpr NativeConstant interfaces_constants[] = {
    {"IFCFG_IN4", AF_INET},
    {"IFCFG_IN6", AF_INET6},
    {"NWIFCFG_IN4", AF_INET},
    {"NWIFCFG_IN6", AF_INET6},
};

}  // namespace

constinit const Module interface_table{"sys", interfaces_natives, interfaces_constants};

}  // namespace hawk::sys
