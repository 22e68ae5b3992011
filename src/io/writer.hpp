// Buffered output. A statement appends straight to buffer() and then calls finish_statement(), so
// the stream only ever receives whole statements.
//
// The bytes of a failed write are dropped, so that each failure is reported once. Destroying a
// Writer does not flush it.
#pragma once

#include <cstddef>
#include <memory_resource>

#include "io/stream.hpp"
#include "support/buffer.hpp"

namespace hawk::io {

class Writer {
 public:
  // The stream must outlive the writer. A threshold of 0 flushes after every statement.
  Writer(Stream& stream, std::size_t threshold,
         std::pmr::memory_resource* memory = std::pmr::new_delete_resource())
      : buffer_(memory), threshold_(threshold), stream_(&stream) {}

  [[nodiscard]] Buffer& buffer() { return buffer_; }

  void finish_statement() {
    if (buffer_.size() > threshold_) [[unlikely]] {
      flush();
    }
  }

  // Throws Error.
  void flush();

  void set_threshold(std::size_t threshold) { threshold_ = threshold; }

  // What is still buffered goes there too.
  void set_stream(Stream& stream) { stream_ = &stream; }

 private:
  Buffer buffer_;
  std::size_t threshold_;
  Stream* stream_;
};

}  // namespace hawk::io
