// A growable run of bytes that text is built in.
//
// At least Buffer::padding bytes past the capacity can be read and written, so SIMD loads and
// fixed-size copies need no tail handling.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <memory_resource>
#include <string_view>
#include <utility>

#include "support/interrupt.hpp"

namespace hawk {

// memcpy for sizes that are usually small, where the call costs more than the copy.
inline void copy_bytes(char* to, const char* from, std::size_t size) {
  if (size > 32) {
    std::memcpy(to, from, size);
  } else if (size >= 16) {
    std::memcpy(to, from, 16);
    std::memcpy(to + size - 16, from + size - 16, 16);
  } else if (size >= 8) {
    std::memcpy(to, from, 8);
    std::memcpy(to + size - 8, from + size - 8, 8);
  } else if (size >= 4) {
    std::memcpy(to, from, 4);
    std::memcpy(to + size - 4, from + size - 4, 4);
  } else if (size > 0) {
    to[0] = from[0];
    to[size / 2] = from[size / 2];
    to[size - 1] = from[size - 1];
  }
}

// Copies without a branch on small sizes. 16 bytes must be accessible past both ends.
[[gnu::always_inline]] inline void copy_padded(char* to, const char* from, std::size_t size) {
  std::memcpy(to, from, 16);
  if (size > 16) copy_bytes(to + 16, from + 16, size - 16);
}

class Buffer {
 public:
  static constexpr std::size_t padding = 64;
  // So many bytes are written between two polls.
  static constexpr std::size_t step = std::size_t{256} << 10;

  explicit Buffer(std::pmr::memory_resource* memory = std::pmr::new_delete_resource())
      : memory_(memory) {}
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() { deallocate(); }

  [[nodiscard]] char* data() { return begin_; }
  [[nodiscard]] const char* data() const { return begin_; }
  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(end_ - begin_); }
  [[nodiscard]] std::size_t capacity() const { return static_cast<std::size_t>(limit_ - begin_); }
  [[nodiscard]] bool empty() const { return end_ == begin_; }
  [[nodiscard]] std::string_view view() const { return {begin_, size()}; }

  void clear() { end_ = begin_; }
  void truncate(std::size_t size) { end_ = begin_ + size; }

  // Returns the end, with room for `count` more bytes; commit() then says how far they went.
  [[gnu::always_inline]] char* room(std::size_t count) {
    if (static_cast<std::size_t>(limit_ - end_) <= count) [[unlikely]] {
      grow(count);
    }
    return end_;
  }
  void commit(char* end) { end_ = end; }

  // No `text` may point into this buffer.
  void append(std::string_view text) {
    copy_bytes(room(text.size()), text.data(), text.size());
    end_ += text.size();
  }
  [[gnu::always_inline]] void append_padded(std::string_view text) {
    copy_padded(room(text.size()), text.data(), text.size());
    end_ += text.size();
  }
  void push(char byte) {
    *room(1) = byte;
    ++end_;
  }
  void fill(char byte, std::size_t count) {
    set_in_steps(room(count), byte, count);
    end_ += count;
  }

  // From now on, growing and the members below may throw Interrupted. `interrupt` must last.
  void watch(const Interrupt& interrupt) { interrupt_ = &interrupt; }
  void poll() const {
    if (interrupt_ != nullptr) interrupt_->poll();
  }
  // memset and memmove for what may be gigabytes. If the two overlap, `to` lies after `from`.
  void set_in_steps(char* to, char byte, std::size_t count) const {
    for (; count > step; poll()) std::memset(to + (count -= step), byte, step);
    std::memset(to, byte, count);
  }
  void move_in_steps(char* to, const char* from, std::size_t count) const {
    for (; count > step; poll()) {
      count -= step;
      std::memmove(to + count, from + count, step);
    }
    if (count > 0) std::memmove(to, from, count);
  }

  void swap(Buffer& other) noexcept {
    std::swap(memory_, other.memory_);
    std::swap(begin_, other.begin_);
    std::swap(end_, other.end_);
    std::swap(limit_, other.limit_);
  }

 private:
  [[gnu::noinline]] void grow(std::size_t count) {
    const std::size_t used = size();
    const std::size_t wanted = std::max({used + count + 1, capacity() * 2, padding});
    char* larger = static_cast<char*>(memory_->allocate(wanted + padding, 1));
    try {
      move_in_steps(larger, begin_, used);
    } catch (const Interrupted&) {
      memory_->deallocate(larger, wanted + padding, 1);
      throw;
    }
    deallocate();
    begin_ = larger;
    end_ = larger + used;
    limit_ = larger + wanted;
  }
  void deallocate() {
    if (begin_ != nullptr) memory_->deallocate(begin_, capacity() + padding, 1);
  }

  std::pmr::memory_resource* memory_;
  char* begin_ = nullptr;
  char* end_ = nullptr;
  char* limit_ = nullptr;
  const Interrupt* interrupt_ = nullptr;
};

}  // namespace hawk
