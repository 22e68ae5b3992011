// The pattern space or the hold space.
//
// A line is borrowed from the reader's buffer, so one that passes through unchanged is copied only
// to the output. The text always has Buffer::padding readable bytes after it.
#pragma once

#include <cstring>
#include <memory_resource>
#include <string_view>
#include <utility>

#include "support/buffer.hpp"

namespace hawk::sed {

class Space {
 public:
  explicit Space(std::pmr::memory_resource* memory) : own_(memory) { assign({}); }

  [[nodiscard]] std::string_view text() const { return text_; }

  void borrow(std::string_view line) {
    text_ = line;
    borrowed_ = true;
  }

  // Makes the text outlive the line that it came from.
  void keep() {
    if (borrowed_) assign(text_);
  }

  void assign(std::string_view text) {
    own_.clear();
    own_.append(text);
    adopt_own();
  }

  // `built` gets a buffer in exchange.
  void take(Buffer& built) {
    built.room(0);
    own_.swap(built);
    adopt_own();
  }

  void append(char separator, std::string_view text) {
    keep();
    auto dropped = static_cast<std::size_t>(text_.data() - own_.data());
    if (dropped > text_.size()) {
      std::memmove(own_.data(), text_.data(), text_.size());
      own_.truncate(text_.size());
      dropped = 0;
    }
    own_.room(text.size() + 1);
    own_.push(separator);
    own_.append(text);
    text_ = own_.view().substr(dropped);
  }

  void drop_front(std::size_t size) { text_.remove_prefix(size); }

  void exchange(Space& other) {
    keep();
    other.keep();
    own_.swap(other.own_);
    std::swap(text_, other.text_);
    std::swap(terminated, other.terminated);
  }

  // False for a last line that had no newline, which is then written without one.
  bool terminated = true;

 private:
  void adopt_own() {
    text_ = own_.view();
    borrowed_ = false;
  }

  bool borrowed_ = false;
  std::string_view text_;  // Unless borrowed, it ends where own_ does.
  Buffer own_;
};

}  // namespace hawk::sed
