// The names that mean the same under every Host, and what a Host refuses by default.
#include "io/host.hpp"

#include <cerrno>

#include "text/quoted.hpp"

namespace hawk::io {

std::unique_ptr<Replacement> Host::replace_file(std::string_view name, Symlinks /*symlinks*/) {
  throw Error(describe_failure("replace", text::quoted(name), EPERM), EPERM);
}

std::unique_ptr<Stream> Host::open_socket(std::string_view name, const Timeouts& /*timeouts*/) {
  throw Error(describe_failure("open", text::quoted(name), EPERM), EPERM);
}

std::optional<StandardStream> standard_stream_named(std::string_view name, FileMode mode) {
  if (mode == FileMode::Read) {
    if (name == "-" || name == "/dev/stdin" || name == "/dev/fd/0") return StandardStream::Input;
  } else {
    if (name == "-" || name == "/dev/stdout" || name == "/dev/fd/1") return StandardStream::Output;
    if (name == "/dev/stderr" || name == "/dev/fd/2") return StandardStream::Error;
  }
  return std::nullopt;
}

}  // namespace hawk::io
