// Lets a program write to more files than the process may have open.
//
// When descriptors run short, the output file written to least recently gives up its own, and is
// opened again to append when it next has something to write. The pool leaves the last few alone:
// the C library needs one to load a time zone or an encoding, and does not say if there is none.
#pragma once

#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <list>
#include <memory>
#include <memory_resource>
#include <string>
#include <string_view>

#include "io/host.hpp"

namespace hawk::streams {

class FilePool {
 public:
  FilePool(io::Host& host, std::pmr::memory_resource* memory) : host_(host), open_files_(memory) {}

  // As Host::open_file. The pool must outlive the stream.
  std::unique_ptr<io::Stream> open_output(std::string_view name, io::FileMode mode);

  // The files that are open so far were named relative to `path`.
  void leave_directory(std::string_view path);

  // Calls `open`, and again after freeing a descriptor for as long as it fails for lack of one.
  template <class Open>
  auto with_descriptors(const Open& open) {
    while (true) {
      try {
        return open();
      } catch (const io::Error& error) {
        if ((error.code() != EMFILE && error.code() != ENFILE) || open_files_.empty()) throw;
      }
      close_least_recent();
    }
  }

 private:
  class File;

  std::unique_ptr<io::Stream> open_file(std::string_view name, io::FileMode mode);
  void close_least_recent();

  io::Host& host_;
  std::pmr::list<File*> open_files_;  // Those that hold a descriptor, least recently used first.
  std::size_t capacity_ = SIZE_MAX;
  // Shared with the files opened in the current directory, and empty until that is left.
  std::shared_ptr<std::string> directory_;
};

}  // namespace hawk::streams
