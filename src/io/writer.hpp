// Buffered output. A statement appends straight to buffer() and then calls finish_statement(), so
// the stream only ever receives whole statements.
//
// The bytes of a failed write are dropped, so that each failure is reported once. Destroying a
// Writer does not flush it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <string_view>
#include <vector>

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
      statement_ends_ != nullptr ? note_statement_end() : flush();
    }
  }

  // Throws Error.
  void flush();

  // The same as appending whole statements and flushing, without the copy.
  void flush_with(std::string_view statements) {
    flush();
    stream_->write(statements);
  }
  // How much more a statement can leave in the buffer without a flush.
  [[nodiscard]] std::size_t room() const {
    return threshold_ - std::min(threshold_, buffer_.size());
  }

  // For a threshold of 0: in place of flushing, lists where each statement ends. Null ends that.
  void hold_statements(std::pmr::vector<std::uint32_t>* ends) { statement_ends_ = ends; }

  void set_threshold(std::size_t threshold) { threshold_ = threshold; }

  // What is still buffered goes there too.
  void set_stream(Stream& stream) { stream_ = &stream; }

  // For --oheader. A new writer does.
  [[nodiscard]] bool wants_header() const { return wants_header_; }
  void set_wants_header(bool wants) { wants_header_ = wants; }

 private:
  void note_statement_end();

  Buffer buffer_;
  std::size_t threshold_;
  Stream* stream_;
  std::pmr::vector<std::uint32_t>* statement_ends_ = nullptr;
  bool wants_header_ = true;
};

}  // namespace hawk::io
