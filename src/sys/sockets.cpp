// Sockets. Their handles also serve read, write, close and the multiplexer.
#include <fcntl.h>
#include <sys/socket.h>
#include <sys/time.h>

#include <algorithm>

#include "os/calls.hpp"
#include "sys/address.hpp"
#include "sys/tables.hpp"
#include "sys/transfer.hpp"
#include "sys/waiting.hpp"

namespace hawk::sys {
namespace {

Address address_argument(const Call& call, std::size_t index) {
  return Address::parse(call.text(index).text());
}

File& socket_argument(const Call& call) {
  File& file = call.handle(0);
  if (!file.is_socket()) call.reject(0, "is not a socket");
  return file;
}

int integer_option(const File& socket, int option) {
  int value = 0;
  socklen_t size = sizeof value;
  check(::getsockopt(socket.descriptor(), SOL_SOCKET, option, &value, &size));
  return value;
}

int make_socket(Call& call) {
  const int domain = call.integer_or<int>(0, AF_INET);
  const int type = call.integer_or<int>(1, SOCK_STREAM);
  return call.session.handles.add(
      File::adopt(os::make_socket(domain, type, call.integer_or(2, 0))));
}

int family_of(Call& call) { return address_argument(call, 0).family(); }

void bind_socket(Call& call) {
  const Address address = address_argument(call, 1);
  if (address.family() == AF_UNIX) call.require(Capability::file_writes);  // it makes a file
  check(::bind(socket_argument(call).descriptor(), address.data(), address.size));
}

// Returns 0 or an errno value, without blocking.
int start_connecting(const File& socket, const Address& address) {
  const int flags = check(::fcntl(socket.descriptor(), F_GETFL));
  check(::fcntl(socket.descriptor(), F_SETFL, flags | O_NONBLOCK));
  const int error = ::connect(socket.descriptor(), address.data(), address.size) == 0 ? 0 : errno;
  check(::fcntl(socket.descriptor(), F_SETFL, flags));
  return error;
}

void connect_socket(Call& call) {
  const File& socket = socket_argument(call);
  const Address address = address_argument(call, 1);
  int error = start_connecting(socket, address);
  if (error != 0 && is_blocking(socket)) {
    Wait wait(call, socket, POLLOUT);
    // This is how a local socket says that the listener's queue is full.
    while (error == EAGAIN && address.family() == AF_UNIX && wait.pause()) {
      error = start_connecting(socket, address);
    }
    if ((error == EINPROGRESS || error == EALREADY) && wait.until_ready(socket, POLLOUT)) {
      error = start_connecting(socket, address);  // reports the outcome, and allows another try
    }
  }
  if (error != 0) fail(error, address.text());
}

void listen_on(Call& call) { check(::listen(socket_argument(call).descriptor(), call.integer(1))); }

void shut_down(Call& call) {
  call.flush_output();
  check(::shutdown(socket_argument(call).descriptor(), call.integer(1)));
}

int accept_client(Call& call) {
  const File& listener = socket_argument(call);
  const int flags = call.integer_or(1, 0);
  if (integer_option(listener, SO_ACCEPTCONN) == 0) call.reject(0, "is not listening");
  await_input(call, listener);
  Address peer;
  const int client = call.session.handles.add(
      File::adopt(os::accept_client(listener.descriptor(), peer.data(), &peer.size, flags)));
  call.store(2, call.string(peer.text()));
  return client;
}

std::size_t send_to(Call& call) {
  const Value data = call.text(1);
  if (!call.has(2)) return send(call, socket_argument(call), data.text());
  const Address peer = address_argument(call, 2);
  return send(call, socket_argument(call), data.text(), &peer);
}

std::size_t receive_from(Call& call) {
  Address peer;
  const Value bytes = receive(call, socket_argument(call), read_size(call, 2), &peer);
  const std::string sender = peer.text();
  // An empty datagram has a sender, unlike the end of a stream.
  if (bytes.size() == 0 && sender.empty()) return 0;
  call.store(1, bytes);
  call.store(3, call.string(sender));
  return bytes.size();
}

#define SAME HAWK_SYSTEM_CONSTANT
constexpr NativeConstant sockets_constants[] = {
    SAME(AF_INET),
    SAME(AF_INET6),
    SAME(AF_UNIX),
    SAME(SOCK_STREAM),
    SAME(SOCK_DGRAM),
    {"SOCK_CLOEXEC", os::socket_close_on_exec},
    {"SOCK_NONBLOCK", os::socket_non_blocking},
    SAME(SHUT_RD),
    SAME(SHUT_WR),
    SAME(SHUT_RDWR),
    SAME(SOL_SOCKET),
    SAME(SO_BROADCAST),
    SAME(SO_DONTROUTE),
    SAME(SO_KEEPALIVE),
    SAME(SO_RCVBUF),
    SAME(SO_RCVTIMEO),
    SAME(SO_REUSEADDR),
    SAME(SO_SNDBUF),
    SAME(SO_SNDTIMEO),
#ifdef SO_REUSEPORT
    SAME(SO_REUSEPORT),
#endif
};

void set_option(Call& call) {
  const int socket = socket_argument(call).descriptor();
  const int option = call.integer(2);
  const bool known = std::ranges::any_of(sockets_constants, [&](const NativeConstant& constant) {
    return constant.name.starts_with("SO_") && constant.value == option;
  });
  if (call.integer(1) != SOL_SOCKET) call.reject(1, "is not SOL_SOCKET");
  if (!known) call.reject(2, "is not one of the SO_ options");
  if (option == SO_RCVTIMEO || option == SO_SNDTIMEO) {
    const double seconds = call.number(3).to_double();
    if (seconds < 0) call.reject(3, "is negative");
    // Rounded down to 0, a short time would mean no limit.
    const timespec time = to_timespec(seconds > 0 ? std::max(seconds, 2e-6) : 0);
    const timeval limit{time.tv_sec, time.tv_nsec / 1000};
    check(::setsockopt(socket, SOL_SOCKET, option, &limit, sizeof limit));
  } else {
    const int value = call.integer(3);
    check(::setsockopt(socket, SOL_SOCKET, option, &value, sizeof value));
  }
}

constexpr Native sockets_natives[] = {
    row<make_socket>("socket", 0, 3, Capability::network),
    row<family_of>("sockaddrdom", 1, 1, Capability::network),  // a scope names an interface
    row<bind_socket>("bind", 2, 2, Capability::network),
    row<connect_socket>("connect", 2, 2, Capability::network),
    row<listen_on>("listen", 2, 2, Capability::network),
    row<shut_down>("shutdown", 2, 2, Capability::network),
    row<accept_client>("accept", 1, 3, Capability::network, argument_bit(2)),
    row<send_to>("sendto", 2, 3, Capability::network),
    row<receive_from>("recvfrom", 2, 4, Capability::network, argument_bit(1) | argument_bit(3)),
    row<set_option>("setsockopt", 4, 4, Capability::network),
};

}  // namespace

constinit const Module socket_table{"sys", sockets_natives, sockets_constants};

}  // namespace hawk::sys
