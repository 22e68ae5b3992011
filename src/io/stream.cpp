// What a Stream does in a direction that it does not support.
#include "io/stream.hpp"

#include <cerrno>

namespace hawk::io {

std::size_t Stream::read(std::span<char> /*into*/) {
  throw InputError("cannot read from an output stream", EBADF);
}

void Stream::write(std::string_view /*bytes*/) {
  throw Error("cannot write to an input stream", EBADF);
}

}  // namespace hawk::io
