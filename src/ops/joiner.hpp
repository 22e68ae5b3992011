// Appends a row of values to a Buffer.
//
// Any byte that is written might be the buffer's own end, for all the compiler knows, so each plain
// append reads that back from memory. This keeps it in a register until finish().
#pragma once

#include "ops/convert.hpp"

namespace hawk::ops {

class Joiner {
 public:
  [[gnu::always_inline]] Joiner(Buffer& out, const NumberFormat& format)
      : out_(out), format_(format) {
    resume(0);
  }

  [[gnu::always_inline]] void add_text(const Value& text) {
    const std::size_t size = text.size();
    make_room(size + text::word_size);
    text.is_inlined() ? text.write_inlined(end_) : copy_padded(end_, text.text().data(), size);
    end_ += size;
  }

  [[gnu::always_inline]] void add(const Value& value) {
    if (value.is_text()) [[likely]] {
      add_text(value);
    } else if (value.is_integer()) {
      make_room(text::integer_room + text::word_size);
      end_ = text::write_integer(end_, value.as_integer());
    } else {
      finish();
      append_converted(out_, value, format_);
      resume(text::word_size);
    }
  }

  // Only after one of the above, which leave room for a brief one.
  [[gnu::always_inline]] void add_separator(const Value& text) {
    constexpr std::uint64_t sizes_above_three = 0xfc00;
    if ((text.head() & (sizes_above_three | Value::inlined_flag)) != Value::inlined_flag)
        [[unlikely]] {
      return add_text(text);
    }
    const std::uint64_t head = text.head();
    text::store_word(end_, head >> 16);
    end_ += head >> 8 & 0xff;
  }

  [[gnu::always_inline]] void finish() { out_.commit(end_); }

 private:
  [[gnu::always_inline]] void resume(std::size_t room) {
    end_ = out_.room(room);
    limit_ = out_.data() + out_.capacity();
  }
  [[gnu::always_inline]] void make_room(std::size_t size) {
    if (static_cast<std::size_t>(limit_ - end_) > size) [[likely]] {
      return;
    }
    finish();
    resume(size);
  }

  Buffer& out_;
  const NumberFormat& format_;
  char* end_ = nullptr;
  char* limit_ = nullptr;
};

}  // namespace hawk::ops
