// HAWK::Hawk: an interpreter with one runtime context at a time. Part of <Hawk.hpp>.
#pragma once

#include <cstdarg>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "allocator.hpp"
#include "stream_hooks.hpp"
#include "value.hpp"

// NOLINTBEGIN(readability-identifier-naming)
namespace HAWK {

class HawkStd;

class Hawk : public detail::StreamHooks, public detail::Managed {
 public:
  using Run = detail::Run;
  using Source = detail::Source;
  using Value = detail::Value;
  // Hosts cast a method of their subclass. Setting an `r` argument stores into its variable.
  using FunctionHandler = int (Hawk::*)(Run& run, Value& ret, Value* args, hawk_oow_t nargs,
                                        const hawk_fnc_info_t* fi);

  enum depth_t {
    DEPTH_INCLUDE = HAWK_OPT_DEPTH_INCLUDE,
    DEPTH_BLOCK_PARSE = HAWK_OPT_DEPTH_BLOCK_PARSE,
    DEPTH_BLOCK_RUN = HAWK_OPT_DEPTH_BLOCK_RUN,
    DEPTH_EXPR_PARSE = HAWK_OPT_DEPTH_EXPR_PARSE,
    DEPTH_EXPR_RUN = HAWK_OPT_DEPTH_EXPR_RUN,
    DEPTH_REX_BUILD = HAWK_OPT_DEPTH_REX_BUILD,
    DEPTH_REX_MATCH = HAWK_OPT_DEPTH_REX_MATCH
  };

  Hawk(Mmgr* mmgr = nullptr) : Managed(mmgr), run_(this), closed_error_() {}
  Hawk(const Hawk&) = delete;
  Hawk& operator=(const Hawk&) = delete;
  inline ~Hawk() override = 0;

  int open() {
    if (hawk_ != nullptr) return 0;
    hawk_ = hawk_openstdwithmmgr(customMmgr(), sizeof(Hawk*), customCmgr(), &closed_error_);
    if (hawk_ == nullptr) return -1;
    *static_cast<Hawk**>(hawk_getxtn(hawk_)) = this;
    callbacks_.close = [](hawk_t* hawk, void* /*ctx*/) { of(hawk).uponClosing(); };
    callbacks_.clear = [](hawk_t* hawk, void* /*ctx*/) { of(hawk).uponClearing(); };
    hawk_pushecb(hawk_, &callbacks_);
    return 0;
  }
  void close() {
    if (hawk_ == nullptr) return;
    closeRun();
    hawk_geterrinf(hawk_, &closed_error_);
    closed_error_.loc.file = nullptr;
    hawk_close(hawk_);
    hawk_ = nullptr;
    functions_.clear();
    arguments_.clear();
    outputs_.clear();
  }
  hawk_t* getHandle() const { return hawk_; }
  operator hawk_t*() const { return hawk_; }

  // Run like the callbacks of hawk_ecb_t. A destructor reaches no override, so call close() first.
  virtual void uponClosing() {}
  virtual void uponClearing() {}

  // Of script files that name no encoding.
  void setCmgr(hawk_cmgr_t* cmgr) {
    keepCmgr(cmgr);
    if (hawk_ != nullptr) hawk_setcmgr(hawk_, cmgr);
  }

  // Gives a new context, or null. `out` receives the deparsed program, unless it is Source::NONE.
  Run* parse(Source& in, Source& out) {
    if (!isOpen()) return nullptr;
    closeRun();
    sources_[Source::READ] = &in;
    sources_[Source::WRITE] = &out;
    hawk_sio_cbs_t handlers = {serveSource<Source::READ>, nullptr};
    if (&out != &Source::NONE) handlers.out = serveSource<Source::WRITE>;
    return hawk_parse(hawk_, &handlers) < 0 ? nullptr : resetRunContext();
  }
  Run* getRunContext() { return run_.rtx() != nullptr ? &run_ : nullptr; }
  inline Run* resetRunContext();

  // `ret` may be null.
  int loop(Value* ret) { return hasRun() ? deliver(hawk_rtx_loop(run_), ret) : -1; }
  int exec(Value* ret, const Value* args, hawk_oow_t nargs) {
    std::vector<hawk_val_t*> values;
    if (!hasRun() || allocating([&] { values.assign(args, args + nargs); }) < 0) return -1;
    return deliver(hawk_rtx_execwithvals(run_, values.data(), nargs), ret);
  }
  int call(const hawk_bch_t* name, Value* ret, const Value* args, hawk_oow_t nargs) {
    std::vector<hawk_val_t*> values;
    if (!hasRun() || allocating([&] { values.assign(args, args + nargs); }) < 0) return -1;
    return deliver(hawk_rtx_callwithbcstr(run_, name, values.data(), nargs), ret);
  }
  // Until the next parse().
  void halt() {
    if (hawk_ != nullptr) hawk_haltall(hawk_);
  }

  int getTrait() const { return getOption<int>(HAWK_OPT_TRAIT); }
  void setTrait(int trait) { setOption(HAWK_OPT_TRAIT, &trait); }
  hawk_oow_t getMaxDepth(depth_t id) const {
    return getOption<hawk_oow_t>(static_cast<hawk_opt_t>(id));
  }
  void setMaxDepth(depth_t id, hawk_oow_t depth) { setOption(static_cast<hawk_opt_t>(id), &depth); }
  int setIncludeDirs(const hawk_bch_t* folders) { return setOption(HAWK_OPT_INCLUDEDIRS, folders); }

  // ARGV of the contexts made from now on. The first is ARGV[0].
  int addArgument(const hawk_bch_t* argument) {
    return allocating([&] { arguments_.emplace_back(argument); });
  }
  int addArgument(const hawk_bch_t* argument, hawk_oow_t length) {
    return allocating([&] { arguments_.emplace_back(argument, length); });
  }
  void clearArguments() { arguments_.clear(); }
  hawk_oow_t getArgumentCount() const { return arguments_.size(); }
  // Null beyond the last.
  const hawk_ooch_t* getArgument(hawk_oow_t index, hawk_oow_t* length = nullptr) const {
    if (index >= arguments_.size()) return nullptr;
    if (length != nullptr) *length = arguments_[index].size();
    return arguments_[index].c_str();
  }

  int addGlobal(const hawk_bch_t* name) {
    return isOpen() ? hawk_addgblwithbcstr(hawk_, name) : -1;
  }
  int deleteGlobal(const hawk_bch_t* name) {
    return isOpen() ? hawk_delgblwithbcstr(hawk_, name) : -1;
  }
  int findGlobal(const hawk_bch_t* name, bool inc_builtins = false) {
    return isOpen() ? hawk_findgblwithbcstr(hawk_, name, inc_builtins ? 1 : 0) : -1;
  }
  int setGlobal(int id, const Value& value) {
    return hasRun() ? checked(run_.setGlobal(id, value)) : -1;
  }
  int getGlobal(int id, Value& value) { return hasRun() ? checked(run_.getGlobal(id, value)) : -1; }

  int addFunction(const hawk_bch_t* name, hawk_oow_t minArgs, hawk_oow_t maxArgs,
                  const hawk_bch_t* argSpec, FunctionHandler handler, int validOpts = 0) {
    const hawk_fnc_mspec_t spec = {{minArgs, maxArgs, argSpec}, serveFunction, validOpts};
    FunctionHandler* kept = nullptr;
    if (!isOpen() || allocating([&] { kept = &functions_[name]; }) < 0) return -1;
    if (hawk_addfncwithbcstr(hawk_, name, &spec) == nullptr) return -1;
    *kept = handler;
    return 0;
  }
  // The program that is parsed already keeps it.
  int deleteFunction(const hawk_ooch_t* name) {
    return isOpen() ? hawk_delfncwithbcstr(hawk_, name) : -1;
  }

  hawk_errnum_t getErrorNumber() const {
    return hawk_ != nullptr ? hawk_geterrnum(hawk_) : closed_error_.num;
  }
  hawk_loc_t getErrorLocation() const {
    return hawk_ != nullptr ? *hawk_geterrloc(hawk_) : closed_error_.loc;
  }
  const hawk_bch_t* getErrorMessageB() const {
    return hawk_ != nullptr ? hawk_geterrbmsg(hawk_) : closed_error_.msg;
  }
  const hawk_ooch_t* getErrorMessage() const { return getErrorMessageB(); }
  const hawk_bch_t* getErrorLocationFileB() const { return getErrorLocation().file; }
  const hawk_ooch_t* getErrorLocationFile() const { return getErrorLocation().file; }

  // These set the context's error too, so that a native function or a handler may use them.
  void setError(hawk_errnum_t num, const hawk_loc_t* loc = nullptr) {
    if (!isOpen()) return;
    hawk_seterrnum(hawk_, loc, num);
    shareError();
  }
  void clearError() {
    closed_error_ = {};
    if (hawk_ != nullptr) setError(HAWK_ENOERR);
  }
  void formatError(hawk_errnum_t num, const hawk_loc_t* loc, const hawk_bch_t* format, ...) {
    if (!isOpen()) return;
    va_list args;
    va_start(args, format);
    hawk_seterrbvfmt(hawk_, loc, num, format, args);
    va_end(args);
    shareError();
  }

 private:
  friend class HawkStd;

  static Hawk& of(hawk_t* hawk) { return **static_cast<Hawk**>(hawk_getxtn(hawk)); }

  bool isOpen() {
    if (hawk_ == nullptr) closed_error_ = {HAWK_ESTATE, "the interpreter is not open", {}};
    return hawk_ != nullptr;
  }
  bool hasRun() {
    if (run_.rtx() == nullptr) formatError(HAWK_ESTATE, nullptr, "no program has been parsed");
    return run_.rtx() != nullptr;
  }
  template <typename Work>
  int allocating(Work work) {
    if (detail::hadMemory(work)) return 0;
    if (hawk_ != nullptr) {
      setError(HAWK_ENOMEM);
    } else {
      closed_error_ = {HAWK_ENOMEM, "out of memory", {}};
    }
    return -1;
  }
  void closeRun() {
    if (run_.rtx() == nullptr) return;
    hawk_rtx_close(run_);
    *run_.link_ = nullptr;
  }

  void shareError() {
    if (run_.rtx() == nullptr) return;
    run_.formatError(getErrorNumber(), hawk_geterrloc(hawk_), "%s", getErrorMessageB());
  }
  int checked(int status) {
    if (status < 0) hawk_rtx_errortohawk(run_, hawk_);
    return status;
  }
  int deliver(hawk_val_t* result, Value* ret) {
    if (result == nullptr) return checked(-1);
    if (ret != nullptr) ret->setVal(&run_, result);
    hawk_rtx_refdownval(run_, result);
    return 0;
  }

  template <typename Option>
  Option getOption(hawk_opt_t id) const {
    Option value = 0;
    if (hawk_ != nullptr) hawk_getopt(hawk_, id, &value);
    return value;
  }
  int setOption(hawk_opt_t id, const void* value) {
    return isOpen() ? hawk_setopt(hawk_, id, value) : -1;
  }

  template <Source::Mode mode>
  static hawk_ooi_t serveSource(hawk_t* hawk, hawk_sio_cmd_t cmd, hawk_sio_arg_t* arg,
                                hawk_ooch_t* data, hawk_oow_t size) {
    Source& source = *of(hawk).sources_[mode];
    Source::Data io(&of(hawk), mode, arg);
    switch (cmd) {
      case HAWK_SIO_CMD_OPEN: return source.open(io);
      case HAWK_SIO_CMD_CLOSE: return source.close(io);
      case HAWK_SIO_CMD_READ: return source.read(io, data, size);
      default: return source.write(io, data, size);
    }
  }

  template <typename Io,
            hawk_ooi_t (StreamHooks::*serve)(Io, hawk_rio_cmd_t, hawk_ooch_t*, hawk_oow_t)>
  static hawk_ooi_t serveStream(hawk_rtx_t* rtx, hawk_rio_cmd_t cmd, hawk_rio_arg_t* arg,
                                void* data, hawk_oow_t size) {
    Hawk& self = of(hawk_rtx_gethawk(rtx));
    return (self.*serve)(Io(self.run_, arg), cmd, static_cast<hawk_ooch_t*>(data), size);
  }

  static inline int serveFunction(hawk_rtx_t* rtx, const hawk_fnc_info_t* fi);

  hawk_t* hawk_ = nullptr;
  hawk_ecb_t callbacks_ = {};
  Run run_;
  Source* sources_[2] = {};  // by mode, during parse()
  std::map<std::string, FunctionHandler> functions_;
  std::vector<std::string> arguments_;
  hawk_errinf_t closed_error_;

  // A HawkStd's.
  bool standard_streams_ = false;
  std::vector<std::string> outputs_;
  const hawk_cmgr_t* console_cmgr_ = nullptr;
};

Hawk::~Hawk() {
  // They may be gone by now.
  setConsoleHandler(nullptr);
  setFileHandler(nullptr);
  setPipeHandler(nullptr);
  close();
}

Hawk::Run* Hawk::resetRunContext() {
  if (!isOpen()) return nullptr;
  closeRun();
  const auto pointers = [](std::vector<std::string>& texts) {
    std::vector<hawk_bch_t*> list(texts.size() + 2);
    for (std::size_t index = 0; index < texts.size(); ++index) list[index] = &texts[index][0];
    return list;
  };
  std::vector<hawk_bch_t*> arguments;
  std::vector<hawk_bch_t*> outputs;
  const int status = allocating([&] {
    arguments = pointers(arguments_);
    outputs = pointers(outputs_);
    run_.link_ = std::make_shared<hawk_rtx_t*>(nullptr);
  });
  if (status < 0) return nullptr;
  *run_.link_ = hawk_rtx_openstdwithbcstr(hawk_, 0, arguments[0], &arguments[1], outputs.data(),
                                          const_cast<hawk_cmgr_t*>(console_cmgr_));
  if (run_.rtx() == nullptr) return nullptr;

  hawk_rio_cbs_t handlers;
  hawk_rtx_getrio(run_, &handlers);
  standard_ = standard_streams_ ? handlers.file : nullptr;
  handlers = {serveStream<Pipe, &StreamHooks::servePipe>,
              serveStream<File, &StreamHooks::serveFile>,
              serveStream<Console, &StreamHooks::serveConsole>};
  hawk_rtx_setrio(run_, &handlers);
  return &run_;
}

int Hawk::serveFunction(hawk_rtx_t* rtx, const hawk_fnc_info_t* fi) {
  Hawk& self = of(hawk_rtx_gethawk(rtx));
  const auto reference = [rtx](hawk_oow_t index) {
    hawk_val_t* argument = hawk_rtx_getarg(rtx, index);
    return hawk_rtx_getvaltype(rtx, argument) == HAWK_VAL_REF
               ? reinterpret_cast<hawk_val_ref_t*>(argument)
               : nullptr;
  };
  std::vector<Value> args(hawk_rtx_getnargs(rtx));
  std::vector<hawk_val_t*> referred;  // what each reference held at first
  for (hawk_oow_t index = 0; index < args.size(); ++index) {
    hawk_val_t* value = hawk_rtx_getarg(rtx, index);
    if (hawk_val_ref_t* ref = reference(index)) {
      referred.resize(args.size());
      value = referred[index] = hawk_rtx_getrefval(rtx, ref);
    }
    if (args[index].setVal(&self.run_, value) < 0) return -1;
  }

  Value ret(self.run_);
  const FunctionHandler handler = self.functions_.at(fi->name.ptr);
  if ((self.*handler)(self.run_, ret, args.data(), args.size(), fi) < 0) return -1;

  for (hawk_oow_t index = 0; index < referred.size(); ++index) {
    if (referred[index] == nullptr || referred[index] == args[index].toVal()) continue;
    if (hawk_rtx_setrefval(rtx, reference(index), args[index]) < 0) return -1;
  }
  hawk_rtx_setretval(rtx, ret);
  return 0;
}

}  // namespace HAWK
// NOLINTEND(readability-identifier-naming)
