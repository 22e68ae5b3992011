// Hawk::Source, which gives a script, and Hawk::Console, File and Pipe, which stand for a script's
// streams while a handler is called. Results are those of the C handlers. Part of <Hawk.hpp>.
#pragma once

#include "run.hpp"

// NOLINTBEGIN(readability-identifier-naming)
namespace HAWK {
namespace detail {

template <typename Base>
class NoSource;

// A template, because before C++17 only those can define a static member in a header.
template <typename Base>
struct WithNone {              // NOLINT(bugprone-crtp-constructor-accessibility)
  static NoSource<Base> NONE;  // for no deparsed text
};

class Source : public WithNone<Source> {
 public:
  enum Mode { READ, WRITE };

  class Data {
   public:
    Data(Hawk* hawk, Mode mode, hawk_sio_arg_t* arg) : hawk_(hawk), mode_(mode), arg_(arg) {}

    operator Hawk*() const { return hawk_; }
    Mode getMode() const { return mode_; }
    bool isMaster() const { return arg_->prev == nullptr; }
    const hawk_ooch_t* getName() const { return arg_->name; }
    // Of the source that includes this one; null for the main source.
    const hawk_ooch_t* getPrevName() const { return isMaster() ? nullptr : arg_->prev->name; }
    const void* getPrevHandle() const { return isMaster() ? nullptr : arg_->prev->handle; }
    void* getHandle() const { return arg_->handle; }
    void setHandle(void* handle) { arg_->handle = handle; }

    // For open(): the library then uses this file, and calls neither read() nor write().
    void useFile(const hawk_bch_t* path, hawk_cmgr_t* cmgr = nullptr) {
      arg_->path = path;
      arg_->cmgr = cmgr;
    }

   private:
    Hawk* hawk_;
    Mode mode_;
    hawk_sio_arg_t* arg_;
  };

  virtual ~Source() = default;
  virtual int open(Data& io) = 0;
  virtual int close(Data& io) = 0;
  virtual hawk_ooi_t read(Data& io, hawk_ooch_t* buffer, hawk_oow_t size) = 0;
  virtual hawk_ooi_t write(Data& io, const hawk_ooch_t* text, hawk_oow_t size) = 0;
};

// Refuses everything.
template <typename Base>
class NoSource : public Base {
 public:
  int open(Source::Data& /*io*/) override { return -1; }
  int close(Source::Data& /*io*/) override { return 0; }
  hawk_ooi_t read(Source::Data& /*io*/, hawk_ooch_t* /*buffer*/, hawk_oow_t /*size*/) override {
    return -1;
  }
  hawk_ooi_t write(Source::Data& /*io*/, const hawk_ooch_t* /*text*/,
                   hawk_oow_t /*size*/) override {
    return -1;
  }
};

template <typename Base>
NoSource<Base> WithNone<Base>::NONE;

class Stream {
 public:
  Stream(Run& run, hawk_rio_arg_t* arg) : run_(run), arg_(arg) {}

  const hawk_ooch_t* getName() const { return arg_->name; }
  void* getHandle() const { return arg_->handle; }
  void setHandle(void* handle) { arg_->handle = handle; }
  int getUflags() const { return arg_->uflags; }
  void setUflags(int flags) { arg_->uflags = flags; }

  operator Hawk*() const { return run_; }
  operator Run*() const { return &run_; }
  operator hawk_rtx_t*() const { return run_; }
  operator hawk_rio_arg_t*() const { return arg_; }

 protected:
  Run& run_;
  hawk_rio_arg_t* arg_;
};

template <typename Io>
class StreamHandler {
 public:
  virtual ~StreamHandler() = default;
  virtual int open(Io& io) = 0;
  virtual int close(Io& io) = 0;
  virtual int flush(Io& io) = 0;
  virtual hawk_ooi_t read(Io& io, hawk_ooch_t* buffer, hawk_oow_t size) = 0;
  virtual hawk_ooi_t readBytes(Io& io, hawk_bch_t* buffer, hawk_oow_t size) = 0;
  virtual hawk_ooi_t write(Io& io, const hawk_ooch_t* text, hawk_oow_t size) = 0;
  virtual hawk_ooi_t writeBytes(Io& io, const hawk_bch_t* bytes, hawk_oow_t size) = 0;
};

class Console : public Stream {
 public:
  enum Mode { READ = HAWK_RIO_CONSOLE_READ, WRITE = HAWK_RIO_CONSOLE_WRITE };

  class Handler : public StreamHandler<Console> {
   public:
    virtual int next(Console& io) = 0;
  };

  using Stream::Stream;
  Mode getMode() const { return static_cast<Mode>(arg_->mode); }
  // Sets FILENAME, or for output OFILENAME.
  int setFileName(const hawk_ooch_t* name) {
    return run_.setGlobal(getMode() == READ ? HAWK_GBL_FILENAME : HAWK_GBL_OFILENAME, name);
  }
  int setFNR(hawk_int_t number) { return run_.setGlobal(HAWK_GBL_FNR, number); }
};

class File : public Stream {
 public:
  enum Mode {
    READ = HAWK_RIO_FILE_READ,
    WRITE = HAWK_RIO_FILE_WRITE,
    APPEND = HAWK_RIO_FILE_APPEND
  };
  using Handler = StreamHandler<File>;

  using Stream::Stream;
  Mode getMode() const { return static_cast<Mode>(arg_->mode); }
};

class Pipe : public Stream {
 public:
  enum Mode { READ = HAWK_RIO_PIPE_READ, WRITE = HAWK_RIO_PIPE_WRITE, RW = HAWK_RIO_PIPE_RW };
  enum CloseMode {
    CLOSE_FULL = HAWK_RIO_CMD_CLOSE_FULL,
    CLOSE_READ = HAWK_RIO_CMD_CLOSE_READ,
    CLOSE_WRITE = HAWK_RIO_CMD_CLOSE_WRITE
  };
  using Handler = StreamHandler<Pipe>;

  using Stream::Stream;
  Mode getMode() const { return static_cast<Mode>(arg_->mode); }
  CloseMode getCloseMode() const { return static_cast<CloseMode>(arg_->rwcmode); }
};

}  // namespace detail
}  // namespace HAWK
// NOLINTEND(readability-identifier-naming)
