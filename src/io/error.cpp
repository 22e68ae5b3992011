// The wording of I/O errors.
#include "io/error.hpp"

#include <system_error>

namespace hawk::io {

std::string describe_failure(std::string_view action, std::string_view subject, int code) {
  std::string message = "cannot ";
  message.append(action).append(" ").append(subject).append(": ");
  return message.append(std::generic_category().message(code));
}

}  // namespace hawk::io
