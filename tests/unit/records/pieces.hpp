// A stream that hands out its input a few bytes at a time, and keeps what is written to it.
#pragma once

#include <algorithm>
#include <cerrno>
#include <string>
#include <utility>

#include "io/stream.hpp"

namespace hawk::io {

struct Pieces : Stream {
  Pieces(std::string input, std::size_t piece) : input(std::move(input)), piece(piece) {}

  std::size_t read(std::span<char> into) override {
    if (++reads == failing_read) throw InputError("broken", EIO);
    const std::size_t count = input.copy(into.data(), std::min(into.size(), piece), position);
    position += count;
    return count;
  }
  void write(std::string_view bytes) override { output.append(bytes); }
  bool would_block() override { return blocks; }

  std::string input;
  std::string output;
  std::size_t piece;
  std::size_t position = 0;
  int reads = 0;
  int failing_read = 0;
  bool blocks = false;
};

}  // namespace hawk::io
