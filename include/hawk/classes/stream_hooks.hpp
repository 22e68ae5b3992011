// The I/O half of HAWK::Hawk. Each virtual function passes its call to the handler object if one is
// set, and otherwise to the standard handler, which only a HawkStd has. Part of <Hawk.hpp>.
#pragma once

#include "streams.hpp"

// NOLINTBEGIN(readability-identifier-naming)
namespace HAWK {
namespace detail {

class StreamHooks {
 public:
  using Console = detail::Console;
  using File = detail::File;
  using Pipe = detail::Pipe;

  virtual ~StreamHooks() = default;

  // A handler must last until close(), or until it is replaced.
  void setConsoleHandler(Console::Handler* handler) { console_ = handler; }
  void setFileHandler(File::Handler* handler) { file_ = handler; }
  void setPipeHandler(Pipe::Handler* handler) { pipe_ = handler; }
  Console::Handler* getConsoleHandler() const { return console_; }
  File::Handler* getFileHandler() const { return file_; }
  Pipe::Handler* getPipeHandler() const { return pipe_; }

 protected:
  // Defines openKind, closeKind, flushKind, readKind, readKindBytes, writeKind and writeKindBytes,
  // and serveKind, which chooses among them.
#define HAWK_STREAM_HOOKS(Kind, handler)                                                          \
  virtual int open##Kind(Kind& io) {                                                              \
    return handler ? handler->open(io) : control(io, HAWK_RIO_CMD_OPEN);                          \
  }                                                                                               \
  virtual int close##Kind(Kind& io) {                                                             \
    return handler ? handler->close(io) : control(io, HAWK_RIO_CMD_CLOSE);                        \
  }                                                                                               \
  virtual int flush##Kind(Kind& io) {                                                             \
    return handler ? handler->flush(io) : control(io, HAWK_RIO_CMD_FLUSH);                        \
  }                                                                                               \
  virtual hawk_ooi_t read##Kind(Kind& io, hawk_ooch_t* data, hawk_oow_t size) {                   \
    return handler ? handler->read(io, data, size) : transfer(io, HAWK_RIO_CMD_READ, data, size); \
  }                                                                                               \
  virtual hawk_ooi_t read##Kind##Bytes(Kind& io, hawk_bch_t* data, hawk_oow_t size) {             \
    return handler ? handler->readBytes(io, data, size)                                           \
                   : transfer(io, HAWK_RIO_CMD_READ_BYTES, data, size);                           \
  }                                                                                               \
  virtual hawk_ooi_t write##Kind(Kind& io, const hawk_ooch_t* data, hawk_oow_t size) {            \
    return handler ? handler->write(io, data, size)                                               \
                   : transfer(io, HAWK_RIO_CMD_WRITE, data, size);                                \
  }                                                                                               \
  virtual hawk_ooi_t write##Kind##Bytes(Kind& io, const hawk_bch_t* data, hawk_oow_t size) {      \
    return handler ? handler->writeBytes(io, data, size)                                          \
                   : transfer(io, HAWK_RIO_CMD_WRITE_BYTES, data, size);                          \
  }                                                                                               \
  hawk_ooi_t serve##Kind(Kind io, hawk_rio_cmd_t cmd, hawk_ooch_t* data, hawk_oow_t size) {       \
    switch (cmd) {                                                                                \
      case HAWK_RIO_CMD_OPEN: return open##Kind(io);                                              \
      case HAWK_RIO_CMD_CLOSE: return close##Kind(io);                                            \
      case HAWK_RIO_CMD_FLUSH: return flush##Kind(io);                                            \
      case HAWK_RIO_CMD_READ: return read##Kind(io, data, size);                                  \
      case HAWK_RIO_CMD_READ_BYTES: return read##Kind##Bytes(io, data, size);                     \
      case HAWK_RIO_CMD_WRITE: return write##Kind(io, data, size);                                \
      case HAWK_RIO_CMD_WRITE_BYTES: return write##Kind##Bytes(io, data, size);                   \
      default: return advance(io);                                                                \
    }                                                                                             \
  }
  HAWK_STREAM_HOOKS(Console, console_)
  HAWK_STREAM_HOOKS(File, file_)
  HAWK_STREAM_HOOKS(Pipe, pipe_)
#undef HAWK_STREAM_HOOKS

  virtual int nextConsole(Console& io) {
    return console_ != nullptr ? console_->next(io) : control(io, HAWK_RIO_CMD_NEXT);
  }

 private:
  friend class HAWK::Hawk;

  int advance(Console& io) { return nextConsole(io); }
  static int advance(Stream& /*io*/) { return 0; }

  int control(Stream& io, hawk_rio_cmd_t cmd) {
    return static_cast<int>(transfer(io, cmd, nullptr, 0));
  }
  hawk_ooi_t transfer(Stream& io, hawk_rio_cmd_t cmd, const hawk_ooch_t* data, hawk_oow_t size) {
    if (standard_ != nullptr) return standard_(io, cmd, io, const_cast<hawk_ooch_t*>(data), size);
    hawk_rtx_seterrbfmt(io, nullptr, HAWK_ENOIMPL, "the host has no handler for this stream");
    return -1;
  }

  Console::Handler* console_ = nullptr;
  File::Handler* file_ = nullptr;
  Pipe::Handler* pipe_ = nullptr;
  hawk_rio_impl_t standard_ = nullptr;
};

}  // namespace detail
}  // namespace HAWK
// NOLINTEND(readability-identifier-naming)
