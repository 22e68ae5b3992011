#include "compression/decompressed_stream.hpp"

#include <utility>

#include "compression/format.hpp"
#include "compression/pump.hpp"

namespace hawk::compression {

DecompressedStream::DecompressedStream(io::Stream& inner, std::string subject,
                                       const Options& options)
    : InputFilter(inner), subject_(std::move(subject)), options_(options) {}

DecompressedStream::~DecompressedStream() = default;

std::size_t DecompressedStream::read(std::span<char> into) {
  while (!is_plain_ && pump_ == nullptr) {
    const std::string_view piece(into.data(), inner().read(into));
    if (start_.empty() && (piece.empty() || recognise(piece) == Format::Plain)) {
      is_plain_ = true;
      return piece.size();
    }
    at_end_ = piece.empty();
    const std::optional<Format> format = recognise(start_.append(piece));
    is_plain_ = at_end_ || format == Format::Plain;
    if (!is_plain_ && format)
      pump_ = std::make_unique<Pump>(inner(), std::exchange(start_, {}), subject_, options_);
  }
  if (pump_ != nullptr) return pump_->read(into);
  if (start_.empty()) return std::exchange(at_end_, false) ? 0 : inner().read(into);
  const std::size_t count = start_.copy(into.data(), into.size());
  start_.erase(0, count);
  return count;
}

// The first read may take several of the inner stream's.
bool DecompressedStream::would_block() {
  if (pump_ != nullptr) return pump_->would_block();
  return is_plain_ ? is_plain() && inner().would_block() : !is_regular_file();
}

io::RandomAccess* DecompressedStream::random_access() {
  return is_plain() ? inner().random_access() : nullptr;
}

void DecompressedStream::rest() {
  if (pump_ != nullptr) pump_->rest();
}

}  // namespace hawk::compression
