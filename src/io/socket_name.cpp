#include "io/socket_name.hpp"

#include <algorithm>
#include <charconv>

namespace hawk::io {
namespace {

bool is_port(std::string_view text) {
  std::uint16_t port = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), port);
  return error == std::errc() && stop == text.data() + text.size();
}

bool is_port_or_service(std::string_view text) {
  return is_port(text) || (!text.empty() && (text[0] | 0x20) >= 'a' && (text[0] | 0x20) <= 'z');
}

bool take_prefix(std::string_view& text, std::string_view prefix) {
  const bool found = text.starts_with(prefix);
  if (found) text.remove_prefix(prefix.size());
  return found;
}

std::string_view take_part(std::string_view& path) {
  const std::string_view part = path.substr(0, path.find('/'));
  path.remove_prefix(std::min(part.size() + 1, path.size()));
  return part;
}

std::optional<SocketName> parse_url(std::string_view name) {
  SocketName socket;
  socket.datagrams = take_prefix(name, "udp");
  if (!socket.datagrams && !take_prefix(name, "tcp")) return std::nullopt;
  socket.server = take_prefix(name, "d");
  if (!take_prefix(name, "://")) return std::nullopt;
  const std::size_t colon = name.rfind(':');
  socket.host = name.substr(0, colon);
  if (colon != std::string_view::npos) socket.port = name.substr(colon + 1);
  const bool bracketed = socket.host.starts_with('[') && socket.host.ends_with(']');
  if (bracketed) socket.host = socket.host.substr(1, socket.host.size() - 2);
  if (socket.host.empty() || !is_port(socket.port) || name.find('\0') != std::string_view::npos ||
      bracketed != (socket.host.find(':') != std::string_view::npos)) {
    socket.fault = "the address must be host:port or [IPv6]:port";
  }
  return socket;
}

std::optional<SocketName> parse_inet(std::string_view name) {
  SocketName socket;
  if (take_prefix(name, "4/")) {
    socket.family = SocketName::Family::V4;
  } else if (take_prefix(name, "6/")) {
    socket.family = SocketName::Family::V6;
  } else if (!take_prefix(name, "/")) {
    return std::nullopt;
  }
  socket.datagrams = take_prefix(name, "udp/");
  if (!socket.datagrams && !take_prefix(name, "tcp/")) return std::nullopt;
  const bool has_nul = name.find('\0') != std::string_view::npos;
  const std::string_view local_port = take_part(name);
  const std::string_view host = take_part(name);
  if (!is_port_or_service(local_port) || host.empty() || !is_port_or_service(name) || has_nul) {
    socket.fault = "the name must end in local-port/host/port";
  }
  socket.server = host == "0";
  socket.port = socket.server ? local_port : name;
  if (!socket.server) socket.host = host;
  if (!socket.server && local_port != "0") socket.local_port = local_port;
  return socket;
}

}  // namespace

std::optional<SocketName> SocketName::parse(std::string_view name) {
  return take_prefix(name, "/inet") ? parse_inet(name) : parse_url(name);
}

}  // namespace hawk::io
