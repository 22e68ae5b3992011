#include "c_api/channel.hpp"

#include <algorithm>
#include <cerrno>
#include <utility>

#include "text/quoted.hpp"

namespace hawk::api {

Channel::Channel(hawk_rtx_t& rtx, io::Host& system, hawk_rio_impl_t handler, Request request,
                 std::list<Channel*>& all)
    : hawk_rio_arg_t{},
      rtx_(rtx),
      system_(system),
      handler_(handler),
      request_(std::move(request)),
      shown_name_(request_.kind == Kind::Console ? "" : request_.name),
      all_(all),
      place_(all.insert(all.begin(), this)) {
  name = shown_name_.data();
  mode = request_.mode;
}

Channel::~Channel() {
  close_finally();
  all_.erase(place_);
}

void Channel::close_finally() noexcept {
  if (open_ && rtx_.guard(-1, [&] { return close(); }) < 0) hawk_rtx_errortohawk(&rtx_, rtx_.hawk);
}

void Channel::open() {
  // A handler would see only the part before it.
  if (shown_name_.find('\0') != std::string::npos) {
    throw io::Error(io::describe_failure("open", text::quoted(shown_name_), EINVAL), EINVAL);
  }
  call(HAWK_RIO_CMD_OPEN, "open");
  open_ = true;
  if (served_by_host_ != nullptr) *served_by_host_ = !standard_;
}

std::size_t Channel::read(std::span<char> into) {
  if (!open_) open();
  return std::min(call(HAWK_RIO_CMD_READ, "read", into.data(), into.size()), into.size());
}

bool Channel::move_on() {
  try {
    if (!open_) open();
  } catch (const io::InputError&) {
    return false;  // BEGINFILE has skipped this input unread
  }
  if (standard_ || !has_more_inputs_) return false;
  has_more_inputs_ = call(HAWK_RIO_CMD_NEXT, "move on in") != 0;
  if (has_more_inputs_) ++input_number_;
  return has_more_inputs_;
}

void Channel::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::size_t count =
        call(HAWK_RIO_CMD_WRITE, "write to", const_cast<char*>(bytes.data()), bytes.size());
    if (count == 0) throw io::Error("the host's handler takes no more output", EIO);
    bytes.remove_prefix(std::min(count, bytes.size()));
  }
  call(HAWK_RIO_CMD_FLUSH, "flush");
}

int Channel::close() {
  if (std::exchange(open_, false)) close_part(HAWK_RIO_CMD_CLOSE_FULL);
  return status_;
}

void Channel::close_part(hawk_rio_rwcmode_t part) {
  rwcmode = part;
  call(HAWK_RIO_CMD_CLOSE, "close");
}

void Channel::set_timeouts(const io::Timeouts& timeouts) {
  if (standard_) standard_->set_timeouts(timeouts);
}

std::size_t Channel::call(hawk_rio_cmd_t command, const char* action, void* data,
                          std::size_t size) {
  const unsigned serial = rtx_.error.serial();
  standard_failure_ = nullptr;
  hawk_ooi_t result = -1;
  if (handler_ != nullptr) {
    const bool nested = std::exchange(rtx_.in_stream_handler, true);
    result = rtx_.guard<hawk_ooi_t>(-1, [&] { return handler_(&rtx_, command, this, data, size); });
    rtx_.in_stream_handler = nested;
  }
  if (result >= 0) return result;
  if (standard_failure_) std::rethrow_exception(standard_failure_);

  const std::string message =
      rtx_.error.serial() != serial
          ? rtx_.error.message()
          : std::string("cannot ") + action + " " +
                (request_.kind == Kind::Console ? "the console" : text::quoted(request_.name)) +
                (handler_ != nullptr ? ": the host's handler failed" : ": the host allows none");
  const bool reading = command == HAWK_RIO_CMD_READ || command == HAWK_RIO_CMD_NEXT ||
                       (command == HAWK_RIO_CMD_OPEN && mode == HAWK_RIO_FILE_READ);
  if (reading) throw io::InputError(message, EIO);
  throw io::Error(message, EIO);
}

// Goes by `name` and `mode`, which the host's handler may have changed.
std::unique_ptr<io::Stream> Channel::open_standard() {
  if (request_.kind != Kind::Pipe) {
    return system_.open_file(request_.kind == Kind::Console ? request_.name.c_str() : name,
                             mode == HAWK_RIO_FILE_READ    ? io::FileMode::Read
                             : mode == HAWK_RIO_FILE_WRITE ? io::FileMode::Write
                                                           : io::FileMode::Append);
  }
  if (mode == HAWK_RIO_PIPE_RW && io::SocketName::parse(name)) {
    return system_.open_socket(name, request_.timeouts);
  }
  return system_.start_command(name,
                               mode == HAWK_RIO_PIPE_READ    ? io::CommandMode::Read
                               : mode == HAWK_RIO_PIPE_WRITE ? io::CommandMode::Write
                                                             : io::CommandMode::TwoWay,
                               request_.command, &rtx_.context.heap);
}

hawk_ooi_t Channel::serve(hawk_rio_cmd_t command, char* data, std::size_t size) {
  if (command == HAWK_RIO_CMD_OPEN) {
    standard_ = open_standard();
    return 1;
  }
  if (command == HAWK_RIO_CMD_FLUSH || command == HAWK_RIO_CMD_NEXT) return 0;
  if (command == HAWK_RIO_CMD_CLOSE) {
    if (!standard_) return 0;
    if (rwcmode == HAWK_RIO_CMD_CLOSE_READ) {
      standard_->close_writing();
    } else if (rwcmode == HAWK_RIO_CMD_CLOSE_WRITE) {
      standard_->close_reading();
    } else {
      status_ = std::exchange(standard_, nullptr)->close();
    }
    return 0;
  }
  if (!standard_) throw io::Error("the standard handler has not opened this stream", EBADF);
  if (command == HAWK_RIO_CMD_READ || command == HAWK_RIO_CMD_READ_BYTES) {
    return static_cast<hawk_ooi_t>(standard_->read({data, size}));
  }
  standard_->write({data, size});
  return static_cast<hawk_ooi_t>(size);
}

hawk_ooi_t Channel::standard_handler(hawk_rtx_t* rtx, hawk_rio_cmd_t command,
                                     hawk_rio_arg_t* argument, void* data, hawk_oow_t size) {
  auto& channel = static_cast<Channel&>(*argument);
  try {
    return channel.serve(command, static_cast<char*>(data), size);
  } catch (...) {
    channel.standard_failure_ = std::current_exception();
    rtx->error.set_from_exception(HAWK_EIOERR);
    return -1;
  }
}

}  // namespace hawk::api
