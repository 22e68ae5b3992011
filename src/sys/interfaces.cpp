// sys::getifcfg: how a network interface is set up.
#include "os/interface.hpp"
#include "sys/address.hpp"
#include "sys/tables.hpp"

namespace hawk::sys {
namespace {

std::string optional_host_text(const std::optional<sockaddr_storage>& address) {
  return address ? host_text(reinterpret_cast<const sockaddr&>(*address)) : "";
}

std::string hardware_text(const os::Interface& interface) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string text;
  for (const unsigned char byte : interface.hardware)
    text += {digits[byte >> 4], digits[byte & 0xf], ':'};
  text.pop_back();
  return text;
}

void describe_interface(Call& call) {
  const auto name = call.name(0);
  const int family = call.integer(1);
  if (family != AF_INET && family != AF_INET6) call.reject(1, "is not IFCFG_IN4 or IFCFG_IN6");
  os::Interface found;
  if (const int code = os::examine_interface(name, family, found); code != 0)
    fail_on_path(code, name);
  call.store_map(2, {{"index", Value::integer(found.index)},
                     {"mtu", Value::integer(found.mtu)},
                     {"addr", call.string(optional_host_text(found.address))},
                     {"mask", call.string(optional_host_text(found.mask))},
                     {"ethw", call.string(hardware_text(found))},
                     {"link", call.string(found.running ? "up" : "down")}});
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
