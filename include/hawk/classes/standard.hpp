// HAWK::HawkStd: a Hawk with the standard streams and sources. Part of <Hawk.hpp>.
#pragma once

#include <string>

#include "interpreter.hpp"

// NOLINTBEGIN(readability-identifier-naming)
namespace HAWK {

class HawkStd : public Hawk {
 public:
  // A file to parse, or to receive the deparsed program; "-" is standard input or output. `cmgr`
  // is also that of the files that it includes.
  class SourceFile : public detail::NoSource<Source> {
   public:
    SourceFile(const hawk_bch_t* path, hawk_cmgr_t* cmgr = nullptr)
        : path_(path != nullptr ? path : "-"), cmgr_(cmgr) {}

    int open(Data& io) override {
      io.useFile(io.isMaster() ? path_.c_str() : io.getName(), cmgr_);
      return 1;
    }

   private:
    std::string path_;
    hawk_cmgr_t* cmgr_;
  };

  // A text to parse. `cmgr` is that of the files that it includes.
  class SourceString : public detail::NoSource<Source> {
   public:
    SourceString(const hawk_bch_t* text, hawk_cmgr_t* cmgr = nullptr)
        : text_(text != nullptr ? text : ""), cmgr_(cmgr) {}

    int open(Data& io) override {
      if (!io.isMaster()) io.useFile(io.getName(), cmgr_);
      offset_ = 0;
      return io.getMode() == READ ? 1 : -1;
    }
    hawk_ooi_t read(Data& /*io*/, hawk_ooch_t* buffer, hawk_oow_t size) override {
      const hawk_oow_t count = text_.copy(buffer, size, offset_);
      offset_ += count;
      return static_cast<hawk_ooi_t>(count);
    }

   private:
    std::string text_;
    hawk_cmgr_t* cmgr_;
    hawk_oow_t offset_ = 0;
  };

  HawkStd(Mmgr* mmgr = nullptr) : Hawk(mmgr) { standard_streams_ = true; }

  // For the contexts made from now on, and for the current one if it has not run yet.
  int addConsoleOutput(const hawk_bch_t* path) {
    return addConsoleOutput(path, hawk_count_bcstr(path));
  }
  int addConsoleOutput(const hawk_bch_t* path, hawk_oow_t length) {
    if (allocating([&] { outputs_.emplace_back(path, length); }) < 0) return -1;
    Run* run = getRunContext();
    if (run == nullptr || hawk_rtx_addconsoleoutput(*run, outputs_.back().c_str()) == 0) return 0;
    return run->getErrorNumber() == HAWK_ESTATE ? 0 : checked(-1);
  }
  // These are for the contexts made from now on.
  void clearConsoleOutputs() { outputs_.clear(); }
  void setConsoleCmgr(const hawk_cmgr_t* cmgr) { console_cmgr_ = cmgr; }
  const hawk_cmgr_t* getConsoleCmgr() const { return console_cmgr_; }
};

}  // namespace HAWK
// NOLINTEND(readability-identifier-naming)
