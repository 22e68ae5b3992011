// The last error of an object of the C API, and the edge at which exceptions become such errors.
#pragma once

#include <array>
#include <cstdarg>
#include <memory>
#include <string>
#include <string_view>

#include "hawk/c/errors.h"
#include "ops/fault.hpp"
#include "vm/error.hpp"

namespace hawk::api {

// A failure whose number is known where it is thrown.
struct NumberedError : ops::Fault {
  NumberedError(hawk_errnum_t code, const std::string& message) : Fault(message), number(code) {}

  hawk_errnum_t number;
};

// The buffers are fixed, so that running out of memory can be reported and a pointer that the host
// has been given never dangles.
class LastError {
 public:
  LastError() { set(HAWK_ENOERR); }
  LastError(const LastError&) = delete;
  LastError& operator=(const LastError&) = delete;
  ~LastError() = default;

  void set(hawk_errnum_t number, const hawk_loc_t* where = nullptr) noexcept;
  void set(hawk_errnum_t number, std::string_view message,
           const hawk_loc_t* where = nullptr) noexcept;
  void set_formatted(hawk_errnum_t number, const hawk_loc_t* where, const char* format,
                     va_list arguments) noexcept;
  // From the exception being handled. `otherwise` is for one that has no finer number.
  void set_from_exception(hawk_errnum_t otherwise) noexcept;
  void copy_to(hawk_errinf_t& out) const noexcept;
  void copy_to(hawk_errnum_t* number, const char** text, hawk_loc_t* where) const noexcept;
  const char* back_up() noexcept;

  [[nodiscard]] hawk_errnum_t number() const { return number_; }
  [[nodiscard]] const char* message() const { return message_.data(); }
  [[nodiscard]] const hawk_loc_t& location() const { return location_; }

  // Changes whenever the error is set, which tells whether a failed callback has set one.
  [[nodiscard]] unsigned serial() const { return serial_; }

 private:
  using Message = std::array<char, HAWK_ERRMSG_CAPA>;

  unsigned serial_ = 0;
  hawk_errnum_t number_ = HAWK_ENOERR;
  hawk_loc_t location_{};
  Message message_;
  std::unique_ptr<Message> backup_;
  std::array<char, 1024> file_;
};

const char* standard_message(hawk_errnum_t number);
hawk_errnum_t number_for(const vm::Error& error, hawk_errnum_t otherwise);
hawk_errnum_t number_for_errno(int code);

// The formats of <hawk/c/errors.h>.
std::string format_message(const char* format, va_list arguments);

}  // namespace hawk::api

// Defines what every kind of object has in the same way, given its `error` and its `callbacks`.
#define HAWK_COMMON_FUNCTIONS(prefix, name)                                                    \
  void prefix##_geterror(prefix##_t* name, hawk_errnum_t* num, const hawk_ooch_t** msg,        \
                         hawk_loc_t* loc) {                                                    \
    name->error.copy_to(num, msg, loc);                                                        \
  }                                                                                            \
  void prefix##_seterrinf(prefix##_t* name, const hawk_errinf_t* errinf) {                     \
    prefix##_seterrbfmt(name, &errinf->loc, errinf->num, "%s", errinf->msg);                   \
  }                                                                                            \
  void prefix##_seterror(prefix##_t* name, const hawk_loc_t* loc, hawk_errnum_t num,           \
                         const hawk_oocs_t* /*args*/) {                                        \
    prefix##_seterrnum(name, loc, num);                                                        \
  }                                                                                            \
  const hawk_ooch_t* prefix##_backuperrmsg(prefix##_t* name) { return name->error.back_up(); } \
  void prefix##_pushecb(prefix##_t* name, prefix##_ecb_t* ecb) { name->callbacks.push(ecb); }  \
  prefix##_ecb_t* prefix##_popecb(prefix##_t* name) { return name->callbacks.pop(); }          \
  void prefix##_killecb(prefix##_t* name, prefix##_ecb_t* ecb) { name->callbacks.remove(ecb); }
