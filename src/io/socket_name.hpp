// The names of sockets, in Hawk's spelling and in gawk's:
//
//   tcp://HOST:PORT   udp://HOST:PORT   and for a server tcpd:// and udpd://
//   /inet/tcp/LOCAL_PORT/HOST/PORT      also /inet4, /inet6 and udp; the HOST of a server is 0
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace hawk::io {

struct SocketName {
  enum class Family : std::uint8_t { Any, V4, V6 };

  // Nothing unless `name` has one of the prefixes. The views are into it.
  static std::optional<SocketName> parse(std::string_view name);
  // Whether it has one of gawk's, which are sockets in any redirection.
  static bool is_path(std::string_view name) { return name.starts_with('/') && parse(name); }

  bool datagrams = false;
  bool server = false;
  Family family = Family::Any;
  std::string_view host;        // Empty for a server on every interface.
  std::string_view port;        // A number, or in gawk's spelling the name of a service.
  std::string_view local_port;  // Of a client. Empty for any.
  std::string_view fault;       // What is wrong with the name, if anything.
};

}  // namespace hawk::io
