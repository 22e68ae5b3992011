// The classes HAWK::Sed and HAWK::SedStd (C++11), for hosts that are written to them. New code is
// better served by <hawk/sed.hpp>.
//
// They are inline over <hawk-sed.h> and follow its rules: errors are results, not exceptions.
#ifndef HAWK_SED_CLASSES_HPP
#define HAWK_SED_CLASSES_HPP

#include <string>

#include "hawk-sed.h"
#include "hawk/classes/allocator.hpp"

// NOLINTBEGIN(readability-identifier-naming)
namespace HAWK {

class Sed : public detail::Managed {
 public:
  // A script, an input or an output. Each method returns -1 for failure; read() returns how much it
  // stored, 0 at the end, and write() how much it took.
  class Stream {
   public:
    enum Mode { READ, WRITE };

    class Data {
     public:
      operator Sed*() const { return sed_; }
      Mode getMode() const { return mode_; }
      // Always null: the library itself opens the files of r and w.
      const hawk_ooch_t* getName() const { return nullptr; }
      void* getHandle() const { return handle_; }
      void setHandle(void* handle) { handle_ = handle; }

      // For open(): the library then uses this file, and calls neither read() nor write().
      void useFile(const hawk_bch_t* path, hawk_cmgr_t* cmgr = nullptr) {
        items_[0].type = HAWK_SED_IOSTD_FILE;
        items_[0].u.file.path = path;
        items_[0].u.file.cmgr = cmgr;
      }

      Data(const Data&) = delete;
      Data& operator=(const Data&) = delete;

     private:
      friend class Sed;

      Data(Sed* sed, Stream& stream, Mode mode) : sed_(sed), stream_(stream), mode_(mode) {
        items_[0].type = HAWK_SED_IOSTD_HANDLER;
        items_[0].u.handler.transfer = transfer;
        items_[0].u.handler.context = this;
      }
      ~Data() = default;

      static hawk_ooi_t transfer(void* context, hawk_bch_t* bytes, hawk_oow_t count) {
        Data& io = *static_cast<Data*>(context);
        return io.mode_ == READ ? io.stream_.read(io, bytes, count)
                                : io.stream_.write(io, bytes, count);
      }

      Sed* sed_;
      Stream& stream_;
      Mode mode_;
      void* handle_ = nullptr;
      hawk_sed_iostd_t items_[2] = {};
    };

    virtual ~Stream() = default;
    virtual int open(Data& io) = 0;
    virtual int close(Data& io) = 0;
    virtual hawk_ooi_t read(Data& io, hawk_ooch_t* buffer, hawk_oow_t size) = 0;
    virtual hawk_ooi_t write(Data& io, const hawk_ooch_t* text, hawk_oow_t size) = 0;
  };

  Sed(Mmgr* mmgr = nullptr) : Managed(mmgr) {}
  Sed(const Sed&) = delete;
  Sed& operator=(const Sed&) = delete;
  virtual ~Sed() { close(); }

  int open() {
    if (sed_ == nullptr) sed_ = hawk_sed_open(customMmgr(), 0, customCmgr(), nullptr);
    return sed_ != nullptr ? 0 : -1;
  }
  void close() {
    hawk_sed_close(sed_);
    sed_ = nullptr;
  }
  hawk_sed_t* getHandle() const { return sed_; }

  // Of files that name no encoding.
  void setCmgr(hawk_cmgr_t* cmgr) {
    keepCmgr(cmgr);
    if (sed_ != nullptr) hawk_sed_setcmgr(sed_, cmgr);
  }

  int getTrait() const {
    int traits = 0;
    if (sed_ != nullptr) hawk_sed_getopt(sed_, HAWK_SED_TRAIT, &traits);
    return traits;
  }
  void setTrait(int traits) {
    if (sed_ != nullptr) hawk_sed_setopt(sed_, HAWK_SED_TRAIT, &traits);
  }

  int compile(Stream& script) {
    return whileOpen(script, Stream::READ, [&](hawk_sed_iostd_t* items) {
      return hawk_sed_compstd(sed_, items, nullptr);
    });
  }
  int execute(Stream& in, Stream& out) {
    return whileOpen(in, Stream::READ, [&](hawk_sed_iostd_t* inputs) {
      return whileOpen(out, Stream::WRITE, [&](hawk_sed_iostd_t* output) {
        return hawk_sed_execstd(sed_, inputs, output);
      });
    });
  }
  void halt() {
    if (sed_ != nullptr) hawk_sed_halt(sed_);
  }
  bool isHalt() const { return sed_ != nullptr && hawk_sed_ishalt(sed_) != 0; }

  // The number of the latest input line.
  hawk_oow_t getConsoleLine() const { return sed_ != nullptr ? hawk_sed_getlinenum(sed_) : 0; }
  void setConsoleLine(hawk_oow_t number) {
    if (sed_ != nullptr) hawk_sed_setlinenum(sed_, number);
  }

  hawk_errnum_t getErrorNumber() const {
    return sed_ != nullptr ? hawk_sed_geterrnum(sed_) : HAWK_ESTATE;
  }
  hawk_loc_t getErrorLocation() const {
    return sed_ != nullptr ? *hawk_sed_geterrloc(sed_) : hawk_loc_t();
  }
  const hawk_bch_t* getErrorMessageB() const {
    return sed_ != nullptr ? hawk_sed_geterrbmsg(sed_) : "the editor is not open";
  }
  const hawk_ooch_t* getErrorMessage() const { return getErrorMessageB(); }
  const hawk_bch_t* getErrorLocationFileB() const { return getErrorLocation().file; }
  const hawk_ooch_t* getErrorLocationFile() const { return getErrorLocation().file; }

  void setError(hawk_errnum_t num, const hawk_loc_t* loc = nullptr) {
    if (sed_ != nullptr) hawk_sed_seterrnum(sed_, loc, num);
  }
  void clearError() { setError(HAWK_ENOERR); }
  void formatError(hawk_errnum_t num, const hawk_loc_t* loc, const hawk_bch_t* format, ...) {
    if (sed_ == nullptr) return;
    va_list args;
    va_start(args, format);
    hawk_sed_seterrbvfmt(sed_, loc, num, format, args);
    va_end(args);
  }

 private:
  template <typename Work>
  int whileOpen(Stream& stream, Stream::Mode mode, Work work) {
    if (sed_ == nullptr) return -1;
    setError(HAWK_ENOERR);
    Stream::Data io(this, stream, mode);
    bool failed = stream.open(io) < 0;
    if (!failed) {
      failed = work(io.items_) < 0;
      if (stream.close(io) < 0) failed = true;
    }
    if (failed && getErrorNumber() == HAWK_ENOERR) setError(HAWK_EIOERR);
    return failed ? -1 : 0;
  }

  hawk_sed_t* sed_ = nullptr;
};

class SedStd : public Sed {
 public:
  SedStd(Mmgr* mmgr = nullptr) : Sed(mmgr) {}

  // A null path is standard input or output. The path must outlive the stream.
  class FileStream : public Stream {
   public:
    FileStream(const hawk_bch_t* path = nullptr, hawk_cmgr_t* cmgr = nullptr)
        : path_(path), cmgr_(cmgr) {}

    int open(Data& io) override {
      io.useFile(path_, cmgr_);
      return 0;
    }
    int close(Data& /*io*/) override { return 0; }
    hawk_ooi_t read(Data& /*io*/, hawk_ooch_t* /*buffer*/, hawk_oow_t /*size*/) override {
      return -1;
    }
    hawk_ooi_t write(Data& /*io*/, const hawk_ooch_t* /*text*/, hawk_oow_t /*size*/) override {
      return -1;
    }

   private:
    const hawk_bch_t* path_;
    hawk_cmgr_t* cmgr_;
  };

  // Gives a copy of a text, from its start each time, and keeps the latest output.
  class StringStream : public Stream {
   public:
    StringStream() = default;
    StringStream(const hawk_bch_t* in) : input_(in) {}
    StringStream(const hawk_bch_t* in, hawk_oow_t len) : input_(in, len) {}

    const hawk_bch_t* getOutputB(hawk_oow_t* len = nullptr) const {
      if (len != nullptr) *len = output_.size();
      return output_.c_str();
    }
    const hawk_ooch_t* getOutput(hawk_oow_t* len = nullptr) const { return getOutputB(len); }

    int open(Data& io) override {
      if (io.getMode() == READ) position_ = 0;
      if (io.getMode() == WRITE) output_.clear();
      return 0;
    }
    int close(Data& /*io*/) override { return 0; }
    hawk_ooi_t read(Data& /*io*/, hawk_ooch_t* buffer, hawk_oow_t size) override {
      const hawk_oow_t count = input_.copy(buffer, size, position_);
      position_ += count;
      return static_cast<hawk_ooi_t>(count);
    }
    hawk_ooi_t write(Data& /*io*/, const hawk_ooch_t* text, hawk_oow_t size) override {
      output_.append(text, size);
      return static_cast<hawk_ooi_t>(size);
    }

   private:
    std::string input_;
    hawk_oow_t position_ = 0;
    std::string output_;
  };
};

}  // namespace HAWK
// NOLINTEND(readability-identifier-naming)

#endif
