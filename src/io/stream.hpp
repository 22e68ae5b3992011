// An unbuffered source or sink of bytes: a file, a command, or whatever a Host provides.
//
// A subclass overrides what it supports. Destroying a Stream releases it without reporting
// errors, so whoever has written to one calls close() first.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "io/error.hpp"

namespace hawk::io {

// How many seconds a stream may wait for each of these. Negative means for ever.
struct Timeouts {
  double connect = -1;
  double accept = -1;
  double read = -1;
  double write = -1;
};

// A regular file that is open for reading. Offsets count from its start.
class RandomAccess {
 public:
  // These two give 0 if the system does not tell.
  virtual std::uint64_t size() = 0;
  virtual std::uint64_t position() = 0;  // of the next Stream::read()
  // Throws InputError.
  virtual void seek(std::uint64_t offset) = 0;
  // For any thread. Returns whether it could fill `into`.
  [[nodiscard]] virtual bool read_at(std::uint64_t offset, std::span<char> into) const = 0;
  // Tells, on the stream's own thread, how far read_at() has come.
  virtual void note_reached(std::uint64_t /*offset*/) {}

 protected:
  ~RandomAccess() = default;
};

class Stream {
 public:
  Stream() = default;
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  virtual ~Stream() = default;

  // Waits for at least one byte and returns how many it stored, or 0 at the end of the input.
  // Throws InputError.
  virtual std::size_t read(std::span<char> into);

  // Writes all of `bytes` or throws Error.
  virtual void write(std::string_view bytes);

  // Throws Error if what was written is lost after all. A network file system tells of a full disk
  // only when it is asked, or at close().
  virtual void confirm_writes() {}

  // Returns 0, or for a command its exit status or 256 plus the signal that ended it. Throws
  // Error if written data may be lost; the stream is closed either way.
  virtual int close() { return 0; }

  // Each ends one direction of a two-way stream. close() is still due.
  virtual void close_writing() {}
  virtual void close_reading() {}

  // Whether read() might have to wait.
  [[nodiscard]] virtual bool would_block() { return false; }

  [[nodiscard]] virtual bool is_terminal() { return false; }

  // Whether closing this output and opening its name again to append would go unnoticed.
  [[nodiscard]] virtual bool can_reopen() { return false; }

  // Whether no read ever has to wait.
  [[nodiscard]] virtual bool is_regular_file() { return false; }

  // Null unless read() would give just the rest of a regular file.
  [[nodiscard]] virtual RandomAccess* random_access() { return nullptr; }

  // A hint that reads will be large and far apart.
  virtual void expect_bulk() {}

  // The system's number for a file, or -1.
  [[nodiscard]] virtual int descriptor() const { return -1; }

  // Only sockets heed more than `read`. A wait that runs out is an error with the code ETIMEDOUT.
  virtual void set_timeouts(const Timeouts& /*timeouts*/) {}

  // Whether this is a server that keeps listening after close(), so that the next read or write
  // waits for another client.
  [[nodiscard]] virtual bool serves_again() { return false; }
};

}  // namespace hawk::io
