// All that a worker's run of one chunk would have done to the outside: what it printed, and its
// notes for the main runtime's steps. It refers to nothing in the worker's heap.
//
// An element is named by a number. The plan's variables come first. A key that the worker expects
// to meet again gets a lasting number, which spares the main runtime a lookup each time; any other
// is numbered within this journal.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <string_view>
#include <vector>

#include "parallel/apart.hpp"
#include "support/buffer.hpp"
#include "value/map.hpp"

namespace hawk::parallel {

using Name = std::uint32_t;
inline constexpr Name passing_name = Name{1} << 31;

// A step's header, or else the two words of an uncounted Value.
struct Cell {
  static constexpr std::uint32_t float_flag = std::uint32_t{1} << 31;

  std::uint32_t step;  // with the flag, if the payload is a float
  Name name;           // for output: how much went to the console before it
  std::uint64_t payload;
};

struct NewName {
  value::Map::Probe key;
  Name parent;
};

class alignas(line_pair) Journal {
 public:
  // A chunk that needs more is left to the main runtime.
  static constexpr std::size_t memory_limit = std::size_t{24} << 20;

  void clear() {
    // Another core has read these. Taking them back in one sweep is quicker than line by line, when
    // each store holds up the ones behind it.
    for (Buffer* used : {&cells, &console, &redirected}) std::fill_n(used->data(), used->size(), 0);
    discard_effects();
    lasting.clear();
    forgets_names = false;
    blocks_used_ = 0;
    free_ = end_ = nullptr;
  }
  void discard_effects() {
    cells.clear();
    passing.clear();
    console.clear();
    statement_ends.clear();
    redirected.clear();
  }

  // The same text, borrowed from this journal unless it is short.
  value::Value keep(const value::Value& text) {
    using value::Value;
    if (text.size() <= Value::inline_capacity) return text.as_inlined();
    if (static_cast<std::size_t>(end_ - free_) < text.size()) take_block(text.size());
    const std::string_view kept(std::exchange(free_, free_ + text.size()), text.size());
    copy_padded(const_cast<char*>(kept.data()), text.text().data(), kept.size());
    return Value::view(kept, text.kind(), Value::borrowed_flag | (text.tag() & Value::ascii_flag));
  }

  [[nodiscard]] std::size_t size() const {
    return cells.size() + console.size() + redirected.size() + passing.size() * sizeof(NewName) +
           blocks_used_ * block_size;
  }

 private:
  static constexpr std::size_t block_size = std::size_t{64} << 10;

  void take_block(std::size_t size) {
    if (blocks_used_ == blocks_.size()) blocks_.emplace_back();
    std::pmr::vector<char>& block = blocks_[blocks_used_++];
    block.resize(std::max({block.size(), size + Buffer::padding, block_size}));
    free_ = block.data();
    end_ = free_ + block.size() - Buffer::padding;
  }

  value::Heap memory_{memory_limit, apart_allocator()};
  std::pmr::vector<std::pmr::vector<char>> blocks_{&memory_};
  std::size_t blocks_used_ = 0;
  char* free_ = nullptr;
  char* end_ = nullptr;

 public:
  Buffer cells{&memory_};
  std::pmr::vector<NewName> lasting{&memory_};  // in the order of their numbers
  std::pmr::vector<NewName> passing{&memory_};
  bool forgets_names = false;  // the lasting numbers start again
  Buffer console{&memory_};
  std::pmr::vector<std::uint32_t> statement_ends{&memory_};
  Buffer redirected{&memory_};  // what Emit steps may write
};

}  // namespace hawk::parallel
