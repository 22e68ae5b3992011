#include "sys/transfer.hpp"

#include <fcntl.h>
#include <limits.h>
#include <unistd.h>

#include <algorithm>
#include <optional>

#include "os/calls.hpp"
#include "os/descriptor.hpp"
#include "support/buffer.hpp"
#include "sys/waiting.hpp"

namespace hawk::sys {
namespace {

constexpr std::int64_t default_read = 8192;
constexpr std::int64_t largest_read = 0x7ffff000;  // read(2) never gives more

// Appends to `buffer`. Returns false, with errno set, if the system call failed.
bool read_once(const File& file, Buffer& buffer, std::size_t most, Address* from) {
  char* const end = buffer.room(most);
  const ssize_t count = file.is_socket() || from != nullptr
                            ? os::receive_at_once(file.descriptor(), {end, most},
                                                  from != nullptr ? from->data() : nullptr,
                                                  from != nullptr ? &from->size : nullptr)
                            : ::read(file.descriptor(), end, most);
  if (count >= 0) buffer.commit(end + count);
  return count >= 0;
}

Value deliver_ahead(Call& call, File& file, std::size_t most) {
  Value bytes = call.string(file.ahead().substr(0, most), Kind::Bytes);
  file.skip_ahead(bytes.size());
  return bytes;
}

// Never blocks, so `blocking` only limits how much a pipe or a terminal is given.
ssize_t write_once(const File& file, std::string_view bytes, const Address* to, bool blocking) {
  if (file.is_socket() || to != nullptr) {
    return os::send_at_once(file.descriptor(), bytes, to != nullptr ? to->data() : nullptr,
                            to != nullptr ? to->size : 0);
  }
  if (blocking && !bytes.empty()) {
    if (!is_ready(file, POLLOUT)) {
      errno = EAGAIN;
      return -1;
    }
    bytes = bytes.substr(0, PIPE_BUF);  // all that a ready pipe is sure to have room for
  }
  const os::SigpipeGuard guard;
  return ::write(file.descriptor(), bytes.data(), bytes.size());
}

std::size_t write_regular(File& file, std::string_view bytes) {
  if (!file.ahead().empty()) {
    // The write belongs where the program has read to.
    check(::lseek(file.descriptor(), -static_cast<off_t>(file.ahead().size()), SEEK_CUR));
    file.set_ahead({});
  }
  std::size_t sent = 0;
  do {
    const ssize_t count = ::write(file.descriptor(), bytes.data() + sent, bytes.size() - sent);
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) return sent != 0 ? sent : check(count);
    sent += count;
  } while (sent < bytes.size());
  return sent;
}

}  // namespace

std::size_t read_size(const Call& call, std::size_t index) {
  const std::int64_t asked = call.integer_or<std::int64_t>(index, 0);
  return asked > 0 ? std::min(asked, largest_read) : default_read;
}

Value receive(Call& call, File& file, std::size_t most, Address* from) {
  if (!file.ahead().empty()) return deliver_ahead(call, file, most);
  Buffer buffer(&call.context.heap);
  while (true) {
    await_input(call, file);
    if (read_once(file, buffer, most, from)) return call.string(buffer.view(), Kind::Bytes);
    // Another process may have taken what was there.
    const int error = errno;
    if (error != EINTR && (error != EAGAIN || !is_blocking(file))) fail(error);
    call.context.interrupt.poll();
  }
}

Value receive_through(Call& call, File& file, std::size_t most, char delimiter) {
  const auto find = [&] { return file.ahead().substr(0, most).find(delimiter); };
  if (file.ahead().empty()) {
    file.set_ahead(receive(call, file, most));
  } else if (find() == std::string_view::npos && file.ahead().size() < most &&
             is_ready(file, POLLIN)) {
    // A piece is not cut in two merely because the last read ended inside it.
    Buffer buffer(&call.context.heap);
    buffer.append(file.ahead());
    if (!read_once(file, buffer, most, nullptr) && errno != EAGAIN && errno != EINTR) fail(errno);
    file.set_ahead(call.string(buffer.view(), Kind::Bytes));
  }
  const std::size_t found = find();
  return deliver_ahead(call, file, found == std::string_view::npos ? most : found + 1);
}

std::size_t send(Call& call, File& file, std::string_view bytes, const Address* to) {
  call.flush_output();
  if (file.is_regular() && to == nullptr) return write_regular(file, bytes);
  const int flags = check(::fcntl(file.descriptor(), F_GETFL));
  if ((flags & O_ACCMODE) == O_RDONLY) fail(EBADF);
  const bool blocking = (flags & O_NONBLOCK) == 0;
  std::optional<Wait> wait;
  std::size_t sent = 0;
  try {
    while (true) {
      const ssize_t count = write_once(file, bytes.substr(sent), to, blocking);
      if (count >= 0) {
        sent += count;
        if (sent == bytes.size() || !blocking) return sent;
        call.context.interrupt.poll();
        continue;
      }
      if (!blocking || (errno != EAGAIN && errno != EINTR)) fail(errno);
      if (!wait) wait.emplace(call, file, POLLOUT);
      // Polling does not tell whether the receiver that `to` names has room.
      if (!(to != nullptr ? wait->pause() : wait->until_ready(file, POLLOUT))) fail(EAGAIN);
    }
  } catch (const Failure&) {
    if (sent == 0) throw;
    return sent;
  }
}

}  // namespace hawk::sys
