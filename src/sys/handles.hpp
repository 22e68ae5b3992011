// What a program has open, by handle: the lowest number from 0 that was free.
#pragma once

#include <sys/types.h>

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "value/value.hpp"

namespace hawk::sys {

// A descriptor: a file, a pipe or a socket. Unlike an os::Descriptor it can be a standard one,
// which only an explicit close() closes, and it can be given up.
class File {
 public:
  static constexpr std::string_view mismatch = "is not an open file or socket";

  // Takes over a descriptor as it is.
  explicit File(int descriptor);
  // Takes over the result of a call such as open(), and fails if that did. It is moved off a
  // standard descriptor that was closed, or it would receive what print writes.
  static File adopt(int result);

  File(File&&) noexcept = default;
  File& operator=(File&&) noexcept = default;
  ~File() = default;

  [[nodiscard]] int descriptor() const { return descriptor_.number; }
  int release() { return std::exchange(descriptor_.number, -1); }

  [[nodiscard]] bool is_socket() const;
  [[nodiscard]] bool is_regular() const;
  // Starts afresh, once the descriptor stands for another file.
  void examine();

  // Bytes that were read in search of a delimiter, and not yet delivered.
  [[nodiscard]] std::string_view ahead() const {
    return ahead_.is_nil() ? std::string_view() : ahead_.text().substr(delivered_);
  }
  void set_ahead(value::Value bytes) {
    ahead_ = std::move(bytes);
    delivered_ = 0;
  }
  void skip_ahead(std::size_t count) { delivered_ += count; }

  struct Watch {
    int multiplexer = -1;
    short events = 0;
    bool reported = false;  // by the last wait, so that a later holder of the handle is not
  } watch;

 private:
  struct Owned {
    explicit Owned(int descriptor) : number(descriptor) {}
    Owned(Owned&& other) noexcept : number(std::exchange(other.number, -1)) {}
    Owned& operator=(Owned&& other) noexcept {
      std::swap(number, other.number);
      return *this;
    }
    ~Owned();

    int number;
  };

  Owned descriptor_;
  mode_t mode_ = 0;
  value::Value ahead_;
  std::size_t delivered_ = 0;
};

// The names are read when it is opened, so a forked child does not disturb its parent's place.
struct Directory {
  static constexpr std::string_view mismatch = "is not an open directory";

  std::pmr::vector<value::Value> names;
  std::size_t next = 0;
  bool sorted = false;
};

// Its members are the files whose `watch` names it.
struct Multiplexer {
  static constexpr std::string_view mismatch = "is not an open multiplexer";

  struct Event {
    int handle;
    short events;
  };
  std::pmr::vector<Event> ready;
};

class Handles {
 public:
  using Slot = std::variant<std::monostate, File, Directory, Multiplexer>;

  explicit Handles(value::Heap& heap) : slots_(&heap) {}

  int add(Slot resource);
  void remove(int handle);

  // Null unless the handle is open and of this kind.
  template <typename Resource>
  Resource* find(int handle) {
    return static_cast<std::size_t>(handle) < slots_.size() ? std::get_if<Resource>(&slots_[handle])
                                                            : nullptr;
  }

  // Calls visit(handle, file).
  template <typename Visit>
  void for_each_file(Visit visit) {
    for (int handle = 0; std::cmp_less(handle, slots_.size()); ++handle) {
      if (File* file = find<File>(handle)) visit(handle, *file);
    }
  }

 private:
  std::pmr::vector<Slot> slots_;
  std::size_t maybe_free_ = 0;  // all below it are taken
};

}  // namespace hawk::sys
