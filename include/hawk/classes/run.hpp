// Hawk::Run, the runtime context of a Hawk. Part of <Hawk.hpp>.
#pragma once

#include <cstdarg>
#include <memory>
#include <new>
#include <type_traits>

#include "../../hawk.h"

// NOLINTBEGIN(readability-identifier-naming)
namespace HAWK {

class Hawk;

namespace detail {

class Value;

// Runs `work`, and returns false if that ran out of memory.
template <typename Work>
bool hadMemory(Work work) {
#ifdef __cpp_exceptions
  try {
    work();
  } catch (const std::bad_alloc&) {
    return false;
  }
#else
  work();
#endif
  return true;
}

class Run {
 public:
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  operator Hawk*() const { return hawk_; }
  operator hawk_rtx_t*() const { return rtx(); }

  void halt() const {
    if (rtx() != nullptr) hawk_rtx_halt(rtx());
  }
  bool isHalt() const { return rtx() != nullptr && hawk_rtx_ishalt(rtx()) != 0; }

  inline int getGlobal(int id, Value& value) const;
  inline int setGlobal(int id, const Value& value);
  int setGlobal(int id, hawk_int_t number) { return store(id, hawk_rtx_makeintval(rtx(), number)); }
  int setGlobal(int id, int number) { return setGlobal(id, static_cast<hawk_int_t>(number)); }
  int setGlobal(int id, hawk_flt_t number) { return store(id, hawk_rtx_makefltval(rtx(), number)); }
  int setGlobal(int id, const hawk_bch_t* text, bool mbs = false) {
    return setGlobal(id, text, hawk_count_bcstr(text), mbs);
  }
  // A template, so that no type of length is as close to bool.
  template <typename Length,
            typename = typename std::enable_if<!std::is_same<Length, bool>::value>::type>
  int setGlobal(int id, const hawk_bch_t* text, Length length, bool mbs = false) {
    const auto make = mbs ? hawk_rtx_makembsvalwithbchars : hawk_rtx_makestrvalwithbchars;
    return store(id, make(rtx(), text, static_cast<hawk_oow_t>(length)));
  }

  hawk_errnum_t getErrorNumber() const { return hawk_rtx_geterrnum(rtx()); }
  hawk_loc_t getErrorLocation() const { return *hawk_rtx_geterrloc(rtx()); }
  const hawk_ooch_t* getErrorMessage() const { return hawk_rtx_geterrmsg(rtx()); }
  const hawk_bch_t* getErrorMessageB() const { return hawk_rtx_geterrbmsg(rtx()); }
  void setError(hawk_errnum_t num, const hawk_loc_t* loc = nullptr) {
    hawk_rtx_seterrnum(rtx(), loc, num);
  }
  void formatError(hawk_errnum_t num, const hawk_loc_t* loc, const hawk_bch_t* format, ...) {
    va_list args;
    va_start(args, format);
    hawk_rtx_seterrbvfmt(rtx(), loc, num, format, args);
    va_end(args);
  }

 private:
  friend class HAWK::Hawk;
  friend class Value;

  // Values share it and it is set to null on closing, so that they may outlive the context.
  using Link = std::shared_ptr<hawk_rtx_t*>;

  explicit Run(Hawk* hawk) : hawk_(hawk) {}

  hawk_rtx_t* rtx() const { return link_ ? *link_ : nullptr; }

  int store(int id, hawk_val_t* value) {
    hawk_rtx_refupval(rtx(), value);
    const int status = hawk_rtx_setgbl(rtx(), id, value);
    hawk_rtx_refdownval(rtx(), value);
    return status;
  }

  Hawk* hawk_;
  Link link_;
};

}  // namespace detail
}  // namespace HAWK
// NOLINTEND(readability-identifier-naming)
