// The file names that mean the same under every Host.
#include "io/host.hpp"

namespace hawk::io {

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
