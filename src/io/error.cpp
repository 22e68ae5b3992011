// The wording of I/O errors.
#include "io/error.hpp"

#include <system_error>

namespace hawk::io {

std::string describe_failure(std::string_view action, std::string_view subject, int code) {
  std::string message = "cannot ";
  message.append(action).append(" ").append(subject).append(": ");
  return message.append(std::generic_category().message(code));
}

std::string quote(std::string_view name) {
  std::string quoted = "\"";
  for (const char byte : name) {
    // A NUL would cut what() short.
    quoted.append(byte == '\0' ? std::string_view("\\0") : std::string_view(&byte, 1));
  }
  return quoted.append("\"");
}

}  // namespace hawk::io
