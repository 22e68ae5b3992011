#include "sys/address.hpp"

#include <arpa/inet.h>
#include <net/if.h>
#include <netinet/in.h>
#include <sys/un.h>

#include <array>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>

#include "sys/failure.hpp"
#include "text/quoted.hpp"

namespace hawk::sys {
namespace {

constexpr std::size_t npos = std::string_view::npos;

template <typename Specific>
Address general(const Specific& specific) {
  Address address{.size = sizeof specific};
  std::memcpy(&address.storage, &specific, sizeof specific);
  return address;
}

template <typename Specific>
Specific specific(const sockaddr& address) {
  Specific copy{};
  std::memcpy(&copy, &address, sizeof copy);
  return copy;
}

template <typename Integer>
bool parse_number(std::string_view text, Integer& number) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size();
}

// `suffix` is empty or ":port".
bool parse_port(std::string_view suffix, in_port_t& port) {
  if (suffix.empty()) return true;
  if (suffix[0] != ':' || !parse_number(suffix.substr(1), port)) return false;
  port = htons(port);
  return true;
}

std::optional<Address> parse_local(std::string_view path) {
  sockaddr_un local{};
  local.sun_family = AF_UNIX;
  if (path.empty() || path.size() >= sizeof local.sun_path) return std::nullopt;
  path.copy(local.sun_path, path.size());
  return general(local);
}

std::optional<Address> parse_v4(std::string_view host, std::string_view suffix) {
  sockaddr_in v4{};
  v4.sin_family = AF_INET;
  if (::inet_pton(AF_INET, std::string(host).c_str(), &v4.sin_addr) != 1 ||
      !parse_port(suffix, v4.sin_port)) {
    return std::nullopt;
  }
  return general(v4);
}

std::optional<Address> parse_v6(std::string_view host, std::string_view suffix) {
  sockaddr_in6 v6{};
  v6.sin6_family = AF_INET6;
  const std::size_t percent = host.find('%');
  if (::inet_pton(AF_INET6, std::string(host.substr(0, percent)).c_str(), &v6.sin6_addr) != 1 ||
      !parse_port(suffix, v6.sin6_port)) {
    return std::nullopt;
  }
  if (percent != npos && !parse_number(host.substr(percent + 1), v6.sin6_scope_id)) {
    v6.sin6_scope_id = ::if_nametoindex(std::string(host.substr(percent + 1)).c_str());
    if (v6.sin6_scope_id == 0) return std::nullopt;
  }
  return general(v6);
}

std::optional<Address> parse_any(std::string_view text) {
  if (text.size() > sizeof(sockaddr_un) || text.find('\0') != npos) return std::nullopt;
  if (text.starts_with('/')) return parse_local(text);
  if (text.starts_with('@')) return parse_local(text.substr(1));
  if (text.starts_with('[')) {
    const std::size_t close = text.find(']');
    if (close == npos) return std::nullopt;
    return parse_v6(text.substr(1, close - 1), text.substr(close + 1));
  }
  const std::size_t colon = text.find(':');
  if (colon != text.rfind(':')) return parse_v6(text, {});
  return parse_v4(text.substr(0, colon), colon == npos ? "" : text.substr(colon));
}

}  // namespace

Address Address::parse(std::string_view text) {
  const std::optional<Address> address = parse_any(text);
  if (!address) fail(EINVAL, text::quoted(text) + " is not a socket address");
  return *address;
}

std::string Address::text() const {
  if (family() == AF_INET) {
    return host_text(*data()) + ":" +
           std::to_string(ntohs(specific<sockaddr_in>(*data()).sin_port));
  }
  if (family() == AF_INET6) {
    const auto v6 = specific<sockaddr_in6>(*data());
    const std::string scope = v6.sin6_scope_id == 0 ? "" : "%" + std::to_string(v6.sin6_scope_id);
    return "[" + host_text(*data()) + scope + "]:" + std::to_string(ntohs(v6.sin6_port));
  }
  if (family() != AF_UNIX) return "";
  const auto local = specific<sockaddr_un>(*data());
  const std::string path(local.sun_path, ::strnlen(local.sun_path, sizeof local.sun_path));
  return path.empty() || path.starts_with('/') ? path : "@" + path;
}

std::string host_text(const sockaddr& address) {
  std::array<char, INET6_ADDRSTRLEN> text{};
  if (address.sa_family == AF_INET) {
    const auto v4 = specific<sockaddr_in>(address);
    ::inet_ntop(AF_INET, &v4.sin_addr, text.data(), text.size());
  } else if (address.sa_family == AF_INET6) {
    const auto v6 = specific<sockaddr_in6>(address);
    ::inet_ntop(AF_INET6, &v6.sin6_addr, text.data(), text.size());
  }
  return text.data();
}

}  // namespace hawk::sys
