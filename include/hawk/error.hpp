// The one exception that the library throws of its own accord. Part of <hawk/hawk.hpp>.
#pragma once

#include <cstdint>
#include <exception>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "hawk/error_code.hpp"
#include "hawk/export.h"

namespace hawk {

namespace detail {
struct Access;
struct ErrorData;
}  // namespace detail

// A place in a program. It lasts as long as the Error that gave it.
struct Place {
  std::string_view file;
  std::uint32_t line = 0;    // from 1; 0 if there is no place
  std::uint32_t column = 0;  // from 1, in characters
};

struct StackFrame {
  std::string_view function;
  Place called_at;  // no place if the host or a built-in called it
};

class HAWK_API Error : public std::exception {
 public:
  // Thrown by a native function, it gains the place and the stack of that call.
  explicit Error(std::string_view message, ErrorCode code = ErrorCode::Runtime,
                 std::string_view hint = {});
  Error(const Error&) noexcept = default;
  Error& operator=(const Error&) noexcept = default;
  ~Error() override;

  // "file:line:column: message", or the message alone.
  [[nodiscard]] const char* what() const noexcept override;

  [[nodiscard]] ErrorCode code() const noexcept;
  [[nodiscard]] std::string_view message() const noexcept;
  [[nodiscard]] Place place() const noexcept;
  // The innermost calls, innermost first.
  [[nodiscard]] std::span<const StackFrame> stack() const noexcept;
  // As a compiler shows it: place, message, source line and caret, hint, record and calls.
  [[nodiscard]] std::string report(bool colour = false) const;

 private:
  friend struct detail::Access;
  explicit Error(std::shared_ptr<const detail::ErrorData> data) noexcept;

  std::shared_ptr<const detail::ErrorData> data_;
};

}  // namespace hawk
