// The one place where buffered output reaches its stream.
#include "io/writer.hpp"

namespace hawk::io {

void Writer::flush() {
  if (buffer_.empty()) return;
  const std::string_view bytes = buffer_.view();
  buffer_.clear();  // First, so that bytes that failed are not tried again.
  stream_->write(bytes);
}

void Writer::note_statement_end() {
  statement_ends_->push_back(static_cast<std::uint32_t>(buffer_.size()));
}

}  // namespace hawk::io
