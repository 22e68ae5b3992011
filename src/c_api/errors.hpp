// The last error of an object of the C API, and the edge at which exceptions become such errors.
#pragma once

#include <array>
#include <cstdarg>
#include <string>
#include <string_view>

#include "hawk/c/errors.h"
#include "ops/fault.hpp"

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

  [[nodiscard]] hawk_errnum_t number() const { return number_; }
  [[nodiscard]] const char* message() const { return message_.data(); }
  [[nodiscard]] const hawk_loc_t& location() const { return location_; }

  // Changes whenever the error is set, which tells whether a failed callback has set one.
  [[nodiscard]] unsigned serial() const { return serial_; }

 private:
  unsigned serial_ = 0;
  hawk_errnum_t number_ = HAWK_ENOERR;
  hawk_loc_t location_{};
  std::array<char, HAWK_ERRMSG_CAPA> message_;
  std::array<char, 1024> file_;
};

hawk_errnum_t number_for_errno(int code);

// The formats of <hawk/c/errors.h>.
std::string format_message(const char* format, va_list arguments);

}  // namespace hawk::api
