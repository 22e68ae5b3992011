// Every socket is non-blocking, so all waiting happens in poll(), which has a time limit and
// notices an interrupt. Only the system's look-up of a host name does neither.
#include "os/socket.hpp"

#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#if HAWK_HAVE_SEND_QUEUE
#include <linux/sockios.h>
#include <sys/ioctl.h>
#endif

#include <algorithm>
#include <array>
#include <cerrno>
#include <string>
#include <utility>
#include <vector>

#include "os/base/linking.hpp"
#include "os/calls.hpp"
#include "os/descriptor.hpp"
#include "text/quoted.hpp"

namespace hawk::os {
namespace {

constexpr int socket_flags = socket_close_on_exec | socket_non_blocking;
constexpr std::size_t max_datagram_size = std::size_t{64} << 10;

using Addresses = std::unique_ptr<addrinfo, void (*)(addrinfo*)>;

int family_of(const io::SocketName& socket) {
  using enum io::SocketName::Family;
  return socket.family == V4 ? AF_INET : socket.family == V6 ? AF_INET6 : AF_UNSPEC;
}

// An empty host stands for every interface.
Addresses resolve(std::string_view name, const std::string& host, const std::string& port,
                  int family, bool datagrams) {
  addrinfo hints{};
  hints.ai_flags = AI_PASSIVE | (host.find(':') != std::string::npos ? AI_NUMERICHOST : 0);
  hints.ai_family = family;
  hints.ai_socktype = datagrams ? SOCK_DGRAM : SOCK_STREAM;
  addrinfo* found = nullptr;
  prepare_name_lookups();
  const int code =
      ::getaddrinfo(host.empty() ? nullptr : host.c_str(), port.c_str(), &hints, &found);
  if (code != 0) {
    if (const int reason = errno; code == EAI_SYSTEM) {
      throw io::Error(io::describe_failure("open", text::quoted(name), reason), reason);
    }
    const char* note =
        is_self_contained() ? " (a static hawk asks only the files in /etc and DNS)" : "";
    throw io::Error("cannot open " + text::quoted(name) + ": " + ::gai_strerror(code) + note,
                    EHOSTUNREACH);
  }
  return {found, ::freeaddrinfo};
}

void enable(const Descriptor& socket, int level, int option) {
  const int on = 1;
  ::setsockopt(socket.number(), level, option, &on, sizeof on);
}

constexpr std::size_t most_dropped = std::size_t{16} << 20;

#if HAWK_HAVE_SEND_QUEUE

int unacknowledged(const Descriptor& socket) {
  int count = 0;
  return ::ioctl(socket.number(), SIOCOUTQ, &count) == 0 ? count : 0;
}

bool is_reset(const Descriptor& socket) {
  tcp_info info{};
  socklen_t size = sizeof info;
  return ::getsockopt(socket.number(), IPPROTO_TCP, TCP_INFO, &info, &size) != 0 ||
         info.tcpi_state == TCP_CLOSE;
}

void drop_input(const Descriptor& socket) {
  ::recv(socket.number(), nullptr, most_dropped, MSG_TRUNC);
}

#else

// POSIX cannot tell what has arrived, so what the system has taken counts as delivered.
int unacknowledged(const Descriptor& /*socket*/) { return 0; }
bool is_reset(const Descriptor& /*socket*/) { return false; }

void drop_input(const Descriptor& socket) {
  std::array<char, 4096> piece{};
  for (std::size_t dropped = 0; dropped < most_dropped; dropped += piece.size()) {
    if (::recv(socket.number(), piece.data(), piece.size(), 0) <= 0) return;
  }
}

#endif

// What TCP and UDP share: finding an address that works, and sending.
class Socket : public io::Stream {
 public:
  void set_timeouts(const io::Timeouts& timeouts) final { timeouts_ = timeouts; }

  void write(std::string_view bytes) final {
    await_peer();
    const Deadline deadline(timeouts_.write);
    write_failed_ = true;
    while (!bytes.empty()) {
      const ssize_t count = ::send(peer_.number(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
      if (count >= 0) {
        bytes.remove_prefix(static_cast<std::size_t>(count));
      } else if (const int code = retry(peer_, POLLOUT, deadline); code != 0) {
        throw io::Error(io::describe_failure("write to", subject_, code), code);
      }
    }
    write_failed_ = false;
  }

  bool would_block() override { return !peer_.is_open() || !ready_to_read(peer_); }

 protected:
  Socket(std::string_view name, const io::Timeouts& timeouts, const Interrupt* interrupt)
      : subject_(text::quoted(name)), timeouts_(timeouts), interrupt_(interrupt) {}

  // A server meets its peer at the first read or write. Throws InputError only for a read.
  virtual int meet_peer() = 0;
  void await_peer(bool reading = false) {
    const int code = peer_.is_open() ? 0 : meet_peer();
    if (code == 0) return;
    const std::string message = io::describe_failure("accept a client on", subject_, code);
    if (reading) throw io::InputError(message, code);
    throw io::Error(message, code);
  }

  // Binds or connects to the first of the name's addresses that allows it.
  Descriptor open(std::string_view name, const io::SocketName& socket) {
    const Addresses addresses = resolve(name, std::string(socket.host), std::string(socket.port),
                                        family_of(socket), socket.datagrams);
    const Deadline deadline(timeouts_.connect);
    int code = 0;
    for (const addrinfo* at = addresses.get(); at != nullptr; at = at->ai_next) {
      Descriptor opened =
          Descriptor::adopt(make_socket(at->ai_family, at->ai_socktype | socket_flags, 0));
      if (!opened.is_open()) {
        code = errno;
        continue;
      }
      code = 0;
      if (!socket.local_port.empty()) {
        code = bind(opened, *resolve(name, "", std::string(socket.local_port), at->ai_family,
                                     socket.datagrams));
      }
      if (code == 0) code = socket.server ? listen(opened, *at) : connect(opened, *at, deadline);
      if (code == 0) return opened;
    }
    throw io::Error(
        io::describe_failure(socket.server ? "listen on" : "connect to", subject_, code), code);
  }

  std::size_t receive(std::span<char> into, const Deadline& deadline) {
    while (true) {
      const ssize_t count = ::recv(peer_.number(), into.data(), into.size(), 0);
      if (count >= 0) return static_cast<std::size_t>(count);
      if (const int code = retry(peer_, POLLIN, deadline); code != 0) {
        throw io::InputError(io::describe_failure("read from", subject_, code), code);
      }
    }
  }

  // Waits until the peer's system has acknowledged all that was written, and drops what it sends
  // meanwhile. Throws Undelivered, unless a write has already failed.
  void await_delivery(const Descriptor& socket) {
    if (std::exchange(write_failed_, false)) return;
    const Deadline deadline(timeouts_.write);
    ::shutdown(socket.number(), SHUT_WR);
    // No event tells of an acknowledgement. The count includes the end of the output.
    for (double pause = 0.001; unacknowledged(socket) > 1; pause = std::min(pause * 2, 0.05)) {
      const int code = is_reset(socket)                    ? ECONNRESET
                       : deadline.milliseconds_left() == 0 ? ETIMEDOUT
                                                           : 0;
      if (code != 0 && unacknowledged(socket) > 1) {
        throw io::Undelivered(io::describe_failure("write to", subject_, code), code);
      }
      drop_input(socket);
      wait_until_ready({}, interrupt_, Deadline(pause));
    }
  }

  // After a call has failed: 0 once it is worth repeating, or else an errno value.
  [[nodiscard]] int retry(const Descriptor& socket, short event, const Deadline& deadline) const {
    if (errno != EAGAIN && errno != EINTR && errno != EINPROGRESS) return errno;
    pollfd wait{socket.number(), event, 0};
    return wait_until_ready({&wait, 1}, interrupt_, deadline);
  }

  [[nodiscard]] const io::Timeouts& timeouts() const { return timeouts_; }
  Descriptor& peer() { return peer_; }

 private:
  static int bind(const Descriptor& socket, const addrinfo& address) {
    // For UDP the option would let two servers share a port unawares.
    if (address.ai_socktype == SOCK_STREAM) enable(socket, SOL_SOCKET, SO_REUSEADDR);
    return ::bind(socket.number(), address.ai_addr, address.ai_addrlen) == 0 ? 0 : errno;
  }

  static int listen(const Descriptor& socket, const addrinfo& address) {
    const int code = bind(socket, address);
    if (code != 0 || address.ai_socktype != SOCK_STREAM) return code;
    return ::listen(socket.number(), SOMAXCONN) == 0 ? 0 : errno;
  }

  [[nodiscard]] int connect(const Descriptor& socket, const addrinfo& address,
                            const Deadline& deadline) const {
    if (::connect(socket.number(), address.ai_addr, address.ai_addrlen) == 0) return 0;
    int code = retry(socket, POLLOUT, deadline);
    socklen_t size = sizeof code;
    if (code == 0 && ::getsockopt(socket.number(), SOL_SOCKET, SO_ERROR, &code, &size) != 0) {
      return errno;
    }
    return code;
  }

  std::string subject_;
  io::Timeouts timeouts_;
  const Interrupt* interrupt_;
  Descriptor peer_;
  bool write_failed_ = false;  // The latest did.
};

class TcpSocket final : public Socket {
 public:
  TcpSocket(std::string_view name, const io::SocketName& socket, const io::Timeouts& timeouts,
            const Interrupt* interrupt)
      : Socket(name, timeouts, interrupt) {
    if (socket.server) {
      listener_ = open(name, socket);
    } else {
      talk_to(open(name, socket));
    }
  }

  std::size_t read(std::span<char> into) override {
    await_peer(true);
    return receive(into, Deadline(timeouts().read));
  }

  void close_writing() override { ::shutdown(peer().number(), SHUT_WR); }

  // Input that is unread, or comes later, resets a closed connection, and the output that is still
  // on our side is lost.
  int close() override {
    const Descriptor socket = std::move(peer());
    if (!socket.is_open()) return 0;
    await_delivery(socket);
    drop_input(socket);
    return 0;
  }

  bool serves_again() override { return listener_.is_open(); }

 private:
  // Each statement is sent at once, so none should wait for the one before to be acknowledged.
  void talk_to(Descriptor socket) {
    enable(socket, IPPROTO_TCP, TCP_NODELAY);
    peer() = std::move(socket);
  }

  int meet_peer() override {
    const Deadline deadline(timeouts().accept);
    while (true) {
      Descriptor client =
          Descriptor::adopt(accept_client(listener_.number(), nullptr, nullptr, socket_flags));
      if (client.is_open()) {
        talk_to(std::move(client));
        return 0;
      }
      if (errno == ECONNABORTED) continue;
      if (const int code = retry(listener_, POLLIN, deadline); code != 0) return code;
    }
  }

  Descriptor listener_;
};

class UdpSocket final : public Socket {
 public:
  UdpSocket(std::string_view name, const io::SocketName& socket, const io::Timeouts& timeouts,
            const Interrupt* interrupt)
      : Socket(name, timeouts, interrupt), datagram_(max_datagram_size) {
    (socket.server ? unconnected_ : peer()) = open(name, socket);
  }

  // A datagram must be received whole. An empty one is not the end of the input.
  std::size_t read(std::span<char> into) override {
    await_peer(true);
    const Deadline deadline(timeouts().read);
    while (unread_.empty()) unread_ = {datagram_.data(), receive(datagram_, deadline)};
    const std::size_t count = unread_.copy(into.data(), into.size());
    unread_.remove_prefix(count);
    return count;
  }

  bool would_block() override { return unread_.empty() && Socket::would_block(); }

  int close() override {
    peer().close();
    unconnected_.close();
    return 0;
  }

 private:
  int meet_peer() override {
    const Deadline deadline(timeouts().accept);
    sockaddr_storage storage{};
    auto* const sender = reinterpret_cast<sockaddr*>(&storage);
    socklen_t size = sizeof storage;
    char first = 0;
    while (::recvfrom(unconnected_.number(), &first, 1, MSG_PEEK, sender, &size) < 0) {
      if (const int code = retry(unconnected_, POLLIN, deadline); code != 0) return code;
    }
    if (::connect(unconnected_.number(), sender, size) != 0) return errno;
    peer() = std::move(unconnected_);
    return 0;
  }

  Descriptor unconnected_;
  std::vector<char> datagram_;
  std::string_view unread_;
};

}  // namespace

std::unique_ptr<io::Stream> open_system_socket(std::string_view name, const io::Timeouts& timeouts,
                                               const Interrupt* interrupt) {
  const std::optional<io::SocketName> socket = io::SocketName::parse(name);
  if (!socket) throw io::Error(text::quoted(name) + " is not the name of a socket", EINVAL);
  if (!socket->fault.empty()) {
    throw io::Error("cannot open " + text::quoted(name) + ": " + std::string(socket->fault),
                    EINVAL);
  }
  if (socket->datagrams) return std::make_unique<UdpSocket>(name, *socket, timeouts, interrupt);
  return std::make_unique<TcpSocket>(name, *socket, timeouts, interrupt);
}

}  // namespace hawk::os
