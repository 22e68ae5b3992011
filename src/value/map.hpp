// AWK's associative array, in insertion order.
//
// A key is an integer or a text. Text that spells an integer is that integer, so keys are never
// formatted just to be looked up. Consecutive integers that were inserted one after another live
// in the container's run; all other keys live in `entries_`, found through an open-addressing
// index. The order is: the first `run_position_` entries, the run, the remaining entries.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "value/container.hpp"

namespace hawk::value {

class Map final : public Container {
 public:
  struct Entry {
    Value key;  // a hole once erased
    Value value;
  };

  // A key as maps store it, with its hash. It is the same for every map of the process that does
  // not have typed keys. Long text is borrowed from the key that it was made of.
  struct Probe {
    Value key;
    std::uint32_t hash;
  };

  static Value make(Heap& heap) { return make_empty<Map>(heap); }
  static Map& of(const Value& map) { return static_cast<Map&>(map.container()); }

  // A key is an Integer or any text, borrowed too; with typed keys also nil or a Float.
  // The results last until the map changes.
  [[nodiscard]] Value* find(const Value& key) const;
  Value& at(const Value& key);  // made nil if it is missing
  void erase(const Value& key);

  // The same as at(), but quicker for keys that come in the order of their insertion. `turn` is the
  // caller's to keep, and may start as anything.
  Value& at_in_turn(const Value& key, std::uint32_t& turn);

  // The same, for a key that is looked up more than once, or some time after it is known.
  [[nodiscard]] static Probe probe(const Heap& heap, const Value& key);
  [[nodiscard]] Value* find(const Probe& key) const;
  Value& at(const Probe& key);
  // Ask the memory for what a lookup will need: the first well ahead, and then the second.
  void prefetch_index(const Probe& key) const {
    if (slots_ != nullptr) __builtin_prefetch(slots_ + (key.hash & mask_));
  }
  void prefetch_entry(const Probe& key) const {
    const Slot slot = slots_ != nullptr ? slots_[key.hash & mask_] : 0;
    if (slot != 0 && (slot ^ (key.hash & ~mask_)) < mask_) __builtin_prefetch(&entry_of(slot));
  }

  // Notes where one of the elements is, and its key as stored, so that find_by_hint() needs no
  // search.
  void make_hint(const Value& element, Value& key, std::uint32_t& hint) const;
  // Null if the map has changed too much since, or if the element is missing.
  [[nodiscard]] [[gnu::always_inline]] Value* find_by_hint(const Value& key,
                                                           std::uint32_t hint) const {
    if (hint < used_ && entries_[hint].key.same_words(key)) return &entries_[hint].value;
    return key.is_integer() ? find_in_run(key.as_integer()) : nullptr;
  }

  // Leaves the map with just the keys 1 to `count`. The caller must set all their values.
  std::span<Value> renumber(std::size_t count);

  // Calls visit(key, value) in order. The map must not change meanwhile.
  template <typename Visit>
  void for_each(Visit visit) const {
    const auto visit_entries = [&](std::span<Entry> some) {
      for (Entry& entry : some) {
        if (!entry.key.is_hole()) visit(std::as_const(entry.key), entry.value);
      }
    };
    visit_entries(entries().first(run_position_));
    for (std::size_t offset = 0; offset < run_size_; ++offset) {
      if (!run_[offset].is_hole()) visit(Value::count(first_key_ + offset), run_[offset]);
    }
    visit_entries(entries().subspan(run_position_));
  }

  // Includes erased ones.
  [[nodiscard]] std::span<Entry> entries() const { return {entries_, used_}; }

  // Where machine code finds what find_short() reads.
  struct IndexAddresses {
    Entry* const* entries;
    std::uint32_t* const* slots;
    const std::uint32_t* mask;
    const std::uint32_t* used;
  };
  [[nodiscard]] IndexAddresses index_addresses() const {
    return {&entries_, &slots_, &mask_, &used_};
  }

 private:
  friend class Container;

  // A slot is 0 when free. Otherwise its bits under `mask_` hold an entry's number plus one (all
  // set: erased), and the bits above hold that much of the key's hash.
  using Slot = std::uint32_t;

  explicit Map(Heap& owner) : Container(owner, false) {}

  [[nodiscard]] std::size_t entry_capacity() const { return entry_capacity_; }
  [[nodiscard]] std::uint32_t hash(const Value& key) const;
  [[nodiscard]] Slot* find_slot(const Value& key, std::uint32_t hash) const;
  [[nodiscard]] Entry& entry_of(Slot slot) const { return entries_[(slot & mask_) - 1]; }

  // By the words of a normal key.
  [[nodiscard]] Value* find_short(std::uint64_t head, std::uint64_t body) const;
  Value& add_short(std::uint64_t head, std::uint64_t body);
  [[nodiscard]] Value* find_long(const Value& key) const;
  Value& at_long(const Value& key);

  [[nodiscard]] bool continues_run(std::int64_t key) const;
  Value& extend_run(std::int64_t key);
  void erase_from_run(Value& element);
  Value& insert(const Value& key, std::uint32_t hash);
  void index_entry(std::uint32_t number, std::uint32_t hash);
  void rebuild(std::size_t extra);
  void move_run_to_entries();
  void clear_entries() noexcept;
  void free_entries() noexcept;

  Entry* entries_ = nullptr;
  Slot* slots_ = nullptr;
  std::uint32_t mask_ = 0;  // the number of slots, less one; at most half are ever taken
  std::uint32_t entry_capacity_ = 0;
  std::uint32_t used_ = 0;
  std::uint32_t live_ = 0;  // entries that are not erased
  std::uint32_t run_position_ = 0;
};

}  // namespace hawk::value
