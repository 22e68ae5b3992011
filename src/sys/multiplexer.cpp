// Waiting for several handles at once.
//
// It is built on poll(). An epoll instance would be shared with a forked child, so that a server's
// child closing its copy of a handle would remove the parent's; and it refuses regular files.
#include <poll.h>

#include "sys/tables.hpp"
#include "sys/waiting.hpp"

namespace hawk::sys {
namespace {

int multiplexer_argument(const Call& call) {
  std::ignore = call.handle<Multiplexer>(0);
  return call.id(0);
}

File& member_argument(const Call& call) {
  const int multiplexer = multiplexer_argument(call);
  File& file = call.handle(1);
  if (file.watch.multiplexer != multiplexer) fail(EPERM, "the handle is not in this multiplexer");
  return file;
}

int open_multiplexer(Call& call) {
  return call.session.handles.add(
      Multiplexer{std::pmr::vector<Multiplexer::Event>(&call.context.heap)});
}

void close_multiplexer(Call& call) {
  const int multiplexer = multiplexer_argument(call);
  call.session.handles.for_each_file([&](int /*handle*/, File& file) {
    if (file.watch.multiplexer == multiplexer) file.watch = {};
  });
  call.session.handles.remove(multiplexer);
}

void add_member(Call& call) {
  const int multiplexer = multiplexer_argument(call);
  File& file = call.handle(1);
  if (file.watch.multiplexer >= 0) fail(EPERM, "the handle is in a multiplexer already");
  file.watch = {multiplexer, call.integer<short>(2)};
}

void modify_member(Call& call) { member_argument(call).watch.events = call.integer<short>(2); }

void remove_member(Call& call) { member_argument(call).watch = {}; }

// What was read ahead is ready, though the system knows nothing of it.
short ready_ahead(const File& file) {
  return static_cast<short>(file.ahead().empty() ? 0 : file.watch.events & POLLIN);
}

std::size_t wait_for_members(Call& call) {
  const int multiplexer = multiplexer_argument(call);
  auto& ready = call.handle<Multiplexer>(0).ready;
  double seconds = call.number(1).to_double();
  if (seconds < 0) seconds = Wait::for_ever;

  ready.clear();
  std::pmr::vector<pollfd> descriptors(&call.context.heap);
  call.session.handles.for_each_file([&](int /*handle*/, const File& file) {
    if (file.watch.multiplexer != multiplexer) return;
    descriptors.push_back({file.descriptor(), file.watch.events, 0});
    if (ready_ahead(file) != 0) seconds = 0;
  });
  Wait(call, seconds).until_ready(descriptors);

  auto polled = descriptors.begin();
  call.session.handles.for_each_file([&](int handle, File& file) {
    if (file.watch.multiplexer != multiplexer) return;
    auto events = static_cast<short>((polled++)->revents | ready_ahead(file));
    if ((events & POLLNVAL) != 0) events = POLLERR;
    file.watch.reported = events != 0;
    if (events != 0) ready.push_back({handle, events});
  });
  return ready.size();
}

void get_event(Call& call) {
  const auto& ready = call.handle<Multiplexer>(0).ready;
  const auto index = call.integer<std::size_t>(1);
  if (index >= ready.size()) call.reject(1, "is out of range");
  const File* file = call.session.handles.find<File>(ready[index].handle);
  if (file == nullptr || file->watch.multiplexer != call.id(0) || !file->watch.reported) {
    fail(ENOENT, "the handle has left the multiplexer");
  }
  call.store(2, Value::integer(ready[index].handle));
  call.store(3, Value::integer(ready[index].events));
}

constexpr Native multiplexer_natives[] = {
    row<open_multiplexer>("openmux", 0, 0),
    row<close_multiplexer>("closemux", 1, 1),
    row<add_member>("addtomux", 3, 3),
    row<modify_member>("modinmux", 3, 3),
    row<remove_member>("delfrommux", 2, 2),
    row<wait_for_members>("waitonmux", 2, 2),
    row<get_event>("getmuxevt", 4, 4, 0, argument_bit(2) | argument_bit(3)),
};

constexpr NativeConstant multiplexer_constants[] = {
    {"MUX_EVT_IN", POLLIN},
    {"MUX_EVT_OUT", POLLOUT},
    {"MUX_EVT_ERR", POLLERR},
    {"MUX_EVT_HUP", POLLHUP},
};

}  // namespace

constinit const Module multiplexer_table{"sys", multiplexer_natives, multiplexer_constants};

}  // namespace hawk::sys
