// How a worker numbers the elements of the deferred maps. See journal.hpp.
//
// This stands where one thread has a map lookup, and must be quicker, since the main thread's work
// comes on top. So it is one flat table with the keys inline, and does not bother that 5 and "5"
// are one key: an element may well have two names.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <vector>

#include "hash/hash.hpp"
#include "ops/context.hpp"
#include "parallel/journal.hpp"

namespace hawk::parallel {

class Names {
 public:
  struct Entry {
    std::uint64_t head = 0;  // a short key's words, or a long one's size, hash and address
    std::uint64_t body = 0;
    Name parent = 0;
    Name name = 0;
    std::uint64_t latest_frame = 0;  // for the caller's use
  };

  Names(ops::Context& context, std::size_t variables);

  // With `lasting` false, it gives only passing names and forgets nothing.
  void start_chunk(Journal& journal, bool lasting);

  // `family` is the number of any variable of the family that `parent` lies in. The result lasts
  // until the next call.
  [[gnu::always_inline]] Entry& find(std::size_t family, Name parent, const value::Value& key) {
    using value::Value;
    Usage& usage = usage_[family];
    if (!usage.is_on || (key.is_text() ? key.size() > Value::inline_capacity : !key.is_integer())) {
      return find_slowly(usage, parent, key);
    }
    const Value words = !key.is_text()     ? Value::integer(key.as_integer())
                        : key.is_inlined() ? key.unmarked_string()
                                           : Value::inlined_padded(key.text(), value::Kind::String);
    for (std::size_t place = place_of(words.head(), words.body(), parent);; place = next(place)) {
      Entry& entry = entries_[place];
      if (((entry.head ^ words.head()) | (entry.body ^ words.body()) | (entry.parent ^ parent)) ==
          0) [[likely]] {
        ++usage.hits;
        return entry;
      }
      if (entry.head == 0) return add(usage, {words.head(), words.body(), parent}, key);
    }
  }

 private:
  struct Usage {
    std::size_t hits = 0;
    std::size_t added = 0;
    bool lasts = true;  // its keys come back
    bool is_on = true;  // in this chunk
  };

  [[nodiscard]] [[gnu::always_inline]] std::size_t place_of(std::uint64_t head, std::uint64_t body,
                                                            Name parent) const {
    return hash_words(head ^ seed_[0], (body ^ seed_[1]) + (std::uint64_t{parent} << 32)) >> shift_;
  }
  [[nodiscard]] std::size_t next(std::size_t place) const { return (place + 1) & mask_; }

  Entry& find_slowly(Usage& usage, Name parent, const value::Value& key);
  Entry& add(Usage& usage, Entry fresh, const value::Value& key);
  Entry& give_passing(Name parent, const value::Value& key);
  [[nodiscard]] NewName describe(Name parent, const value::Value& key);
  Entry& insert(const Entry& entry);
  void resize(std::size_t size);

  ops::Context& context_;
  std::array<std::uint64_t, 2> seed_ = process_seed();
  Journal* journal_ = nullptr;
  std::pmr::vector<Usage> usage_;
  std::pmr::vector<Entry> entries_;  // at most half are taken, and of a small table a quarter
  std::size_t mask_ = 0;
  int shift_ = 0;
  Name next_name_;
  std::size_t refused_ = 0;  // for want of room
  std::pmr::monotonic_buffer_resource texts_;
  std::size_t text_bytes_ = 0;
  Entry passing_;
};

}  // namespace hawk::parallel
