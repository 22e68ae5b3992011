// A stream for editing text in memory: it gives one text to its reader, and collects what is
// written.
#pragma once

#include <memory_resource>
#include <span>
#include <string_view>

#include "io/stream.hpp"
#include "support/buffer.hpp"

namespace hawk::sed {

class TextStream final : public io::Stream {
 public:
  TextStream(std::string_view input, std::pmr::memory_resource* memory)
      : unread_(input), written_(memory) {
    written_.room(0);
  }

  std::size_t read(std::span<char> into) override {
    const std::size_t count = unread_.copy(into.data(), into.size());
    unread_.remove_prefix(count);
    return count;
  }
  void write(std::string_view bytes) override { written_.append(bytes); }

  [[nodiscard]] std::string_view written() const { return written_.view(); }

 private:
  std::string_view unread_;
  Buffer written_;
};

}  // namespace hawk::sed
