#include "value/map.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <memory>

#include "hash/hash.hpp"
#include "text/number.hpp"

namespace hawk::value {
namespace {

// Whether the two words of a normal key are all there is to compare.
bool is_short(const Value& key) { return !key.is_text() || key.is_inlined(); }

bool is_long(const Value& key) { return key.is_text() && key.size() > Value::inline_capacity; }

// Most texts that start with a digit, such as dates and addresses, show in their first word that
// they are not integers.
[[gnu::always_inline]] inline Value normal_short_key(const Heap* heap, const Value& key) {
  if (!key.is_text())
    return Value::plain(key.head() & ~std::uint64_t{Value::counted_flag}, key.body());
  Value string = key.as_inlined().unmarked_string();
  const auto first = static_cast<std::uint8_t>(string.head() >> 16);
  if (first < '-' || first > '9' || heap->typed_keys()) return string;
  const std::size_t size = string.head() >> 8 & 0xff;
  const std::uint64_t digits =
      ((string.head() >> 16 | string.body() << 48) ^ text::repeat_byte('0'))
      << 8 * (text::word_size - std::min(size, text::word_size));
  if (text::detail::mark_non_digits(digits) != 0 && first != '-') return string;
  if (size <= text::word_size && first > '0')
    return Value::count(text::detail::combine_digits(digits));
  const std::optional<std::int64_t> number = text::parse_canonical_integer(key.text());
  return number ? Value::integer(*number) : std::move(string);
}

// An integer, an inlined String or a borrowed view of longer text.
[[gnu::always_inline]] inline Value normal_key(const Heap* heap, const Value& key) {
  if (!is_long(key)) return normal_short_key(heap, key);
  const std::string_view text = key.text();
  if (text[0] <= '9' && text[0] >= '-' && !heap->typed_keys()) {
    if (const auto number = text::parse_canonical_integer(text)) return Value::integer(*number);
  }
  return Value::view(text, Kind::String, Value::borrowed_flag);
}

// For two long texts. Up to four words are compared without a branch on the size.
[[gnu::always_inline]] inline bool same_text(std::string_view left, std::string_view right) {
  if (left.size() != right.size() || left.size() > 4 * text::word_size) return left == right;
  std::uint64_t difference = 0;
#pragma GCC unroll 4
  for (std::size_t word = 0; word < 4; ++word) {
    const std::size_t at = std::min(word * text::word_size, left.size() - text::word_size);
    difference |= text::load_word(left.data() + at) ^ text::load_word(right.data() + at);
  }
  return difference == 0;
}

[[gnu::always_inline]] inline bool is_same_key(const Value& stored, const Value& normal) {
  return is_short(normal) ? stored.same_words(normal)
                          : !is_short(stored) && same_text(stored.text(), normal.text());
}

// A collision costs a wrongly predicted branch, and in a large map room costs cache misses.
std::size_t slots_for(std::size_t capacity) {
  return capacity * (capacity <= 8 ? 4 : capacity <= 2048 ? 8 : capacity <= 32768 ? 4 : 2);
}

[[gnu::always_inline]] inline std::uint32_t hash_of_words(const Heap* heap, std::uint64_t head,
                                                          std::uint64_t body) {
  return hash_words(head ^ heap->seed()[0], body ^ heap->seed()[1]) >> 32;
}

[[gnu::always_inline]] inline std::uint32_t hash_of(const Heap* heap, const Value& key) {
  return is_short(key) ? hash_of_words(heap, key.head(), key.body()) : hash_key(key.text()) >> 32;
}

}  // namespace

[[gnu::always_inline]] inline std::uint32_t Map::hash(const Value& key) const {
  return hash_of(heap, key);
}

[[gnu::always_inline]] inline Map::Slot* Map::find_slot(const Value& key,
                                                        std::uint32_t hash) const {
  if (live_ == 0) return nullptr;
  for (std::uint32_t position = hash;; ++position) {
    Slot& slot = slots_[position & mask_];
    if (slot == 0) return nullptr;
    // Less than the mask: the hash bits agree and the slot is not erased.
    if ((slot ^ (hash & ~mask_)) >= mask_) continue;
    if (is_same_key(entry_of(slot).key, key)) return &slot;
  }
}

// This is most of a lookup, and needs no registers to be saved.
[[gnu::always_inline]] inline Value* Map::find_short(std::uint64_t head, std::uint64_t body) const {
  if (head == Value::tag_of(Kind::Integer)) {
    if (Value* element = find_in_run(static_cast<std::int64_t>(body))) return element;
  }
  if (live_ == 0) return nullptr;
  for (std::uint32_t position = hash_of_words(heap, head, body), code = position;; ++position) {
    const Slot slot = slots_[position & mask_];
    if (slot == 0) return nullptr;
    if ((slot ^ (code & ~mask_)) >= mask_) continue;
    Entry& entry = entry_of(slot);
    if (((entry.key.head() ^ head) | (entry.key.body() ^ body)) == 0) [[likely]] {
      return &entry.value;
    }
  }
}

Value* Map::find(const Value& key) const {
  if (is_long(key)) return find_long(key);
  const Value normal = normal_short_key(heap, key);
  return find_short(normal.head(), normal.body());
}

Value& Map::at(const Value& key) {
  if (is_long(key)) return at_long(key);
  const Value normal = normal_short_key(heap, key);
  Value* element = find_short(normal.head(), normal.body());
  return element != nullptr ? *element : add_short(normal.head(), normal.body());
}

Value& Map::at_in_turn(const Value& key, std::uint32_t& turn) {
  const Value normal = normal_key(heap, key);
  if (turn < used_ && is_same_key(entries_[turn].key, normal)) return entries_[turn++].value;
  Value& element = at(key);
  // Of no use for an element of the run, and no harm.
  turn = (std::bit_cast<std::uintptr_t>(&element) - std::bit_cast<std::uintptr_t>(entries_)) /
             sizeof(Entry) +
         1;
  return element;
}

[[gnu::noinline, gnu::flatten]] Value* Map::find_long(const Value& key) const {
  return find(probe(*heap, key));
}

[[gnu::noinline]] Value& Map::at_long(const Value& key) {
  const Value normal = normal_key(heap, key);
  if (normal.is_integer()) return at(normal);
  const std::uint32_t code = hash(normal);
  if (const Slot* slot = find_slot(normal, code)) return entry_of(*slot).value;
  // Text that is already counted is shared rather than copied.
  return insert(key.is_counted() ? key.as(Kind::String) : normal.owned(*heap), code);
}

[[gnu::noinline]] Value& Map::add_short(std::uint64_t head, std::uint64_t body) {
  const Value key = Value::plain(head, body);
  if (key.is_integer() && continues_run(key.as_integer())) return extend_run(key.as_integer());
  return insert(key, hash_of_words(heap, head, body));
}

Map::Probe Map::probe(const Heap& heap, const Value& key) {
  Probe probe{normal_key(&heap, key), 0};
  probe.hash = hash_of(&heap, probe.key);
  return probe;
}

Value* Map::find(const Probe& key) const {
  if (key.key.is_integer()) {
    if (Value* element = find_in_run(key.key.as_integer())) return element;
  }
  const Slot* slot = find_slot(key.key, key.hash);
  return slot != nullptr ? &entry_of(*slot).value : nullptr;
}

Value& Map::at(const Probe& key) {
  if (Value* element = find(key)) return *element;
  if (key.key.is_integer() && continues_run(key.key.as_integer()))
    return extend_run(key.key.as_integer());
  return insert(key.key.owned(*heap), key.hash);
}

void Map::make_hint(const Value& element, Value& key, std::uint32_t& hint) const {
  if (key.is_integer() && find_in_run(key.as_integer()) != nullptr) return;
  const auto* entry = reinterpret_cast<const Entry*>(reinterpret_cast<const char*>(&element) -
                                                     offsetof(Entry, value));
  key = entry->key;
  hint = static_cast<std::uint32_t>(entry - entries_);
}

void Map::erase(const Value& key) {
  const Value normal = normal_key(heap, key);
  if (normal.is_integer()) {
    if (Value* element = find_in_run(normal.as_integer())) {
      erase_from_run(*element);
      return;
    }
  }
  Slot* slot = find_slot(normal, hash(normal));
  if (slot == nullptr) return;
  Entry& entry = entry_of(*slot);
  *slot = mask_;
  entry.key = Value::hole();
  entry.value.reset();
  --size_;
  if (--live_ == 0) clear_entries();
}

std::span<Value> Map::renumber(std::size_t count) {
  // The old values stay until they are replaced, which saves two passes over them.
  if (used_ != 0 || size_ != run_size_) clear();
  run_position_ = 0;
  if (count < run_size_) {
    std::destroy(run_ + count, run_ + run_size_);
  } else if (count > run_size_) {
    reserve_run(count);
    std::uninitialized_default_construct(run_ + run_size_, run_ + count);
  }
  first_key_ = 1;
  size_ = run_size_ = count;
  return run();
}

bool Map::continues_run(std::int64_t key) const {
  return run_size_ == 0 ||
         (run_position_ == used_ && static_cast<std::uint64_t>(key) == first_key_ + run_size_);
}

Value& Map::extend_run(std::int64_t key) {
  if (run_is_full()) {
    // A run that is mostly holes would otherwise grow for ever behind one old element.
    if (size_ - live_ < run_size_ / 4) move_run_to_entries();
    reserve_run(run_size_ + 1);
  }
  if (run_size_ == 0) {
    first_key_ = static_cast<std::uint64_t>(key);
    run_position_ = used_;
  }
  ++size_;
  return *new (run_ + run_size_++) Value();
}

void Map::erase_from_run(Value& element) {
  element = Value::hole();
  --size_;
  while (run_size_ > 0 && run_[run_size_ - 1].is_hole()) --run_size_;
  for (; run_size_ > 0 && run_->is_hole(); --run_size_) {
    ++run_;
    ++first_key_;
  }
}

Value& Map::insert(const Value& key, std::uint32_t hash) {
  if (used_ == entry_capacity()) rebuild(live_ / 2 + 1);
  auto* entry = new (entries_ + used_) Entry{key, {}};
  index_entry(used_++, hash);
  ++live_;
  ++size_;
  return entry->value;
}

void Map::index_entry(std::uint32_t number, std::uint32_t hash) {
  std::uint32_t position = hash & mask_;
  while (slots_[position] != 0 && slots_[position] != mask_) position = (position + 1) & mask_;
  slots_[position] = (hash & ~mask_) | (number + 1);
}

// Drops the erased entries and makes room for `extra` more.
void Map::rebuild(std::size_t extra) {
  const std::size_t capacity =
      std::max({std::bit_ceil(live_ + extra), entry_capacity(), std::size_t{4}});
  if (capacity > (std::size_t{1} << 31)) throw std::bad_alloc();
  if (capacity != entry_capacity()) {
    auto* slots = static_cast<Slot*>(heap->take(slots_for(capacity) * sizeof(Slot)));
    try {
      entries_ = static_cast<Entry*>(
          heap->resize(entries_, entry_capacity() * sizeof(Entry), capacity * sizeof(Entry)));
    } catch (...) {
      heap->give(slots, slots_for(capacity) * sizeof(Slot));
      throw;
    }
    if (slots_ != nullptr) heap->give(slots_, slots_for(entry_capacity_) * sizeof(Slot));
    slots_ = slots;
    mask_ = static_cast<std::uint32_t>(slots_for(capacity) - 1);
    entry_capacity_ = static_cast<std::uint32_t>(capacity);
  }

  if (live_ != used_) {
    const auto erased = [](const Entry& entry) { return entry.key.is_hole(); };
    run_position_ -= std::count_if(entries_, entries_ + run_position_, erased);
    used_ = std::remove_if(entries_, entries_ + used_, erased) - entries_;
  }
  std::fill_n(slots_, slots_for(capacity), 0);
  for (std::uint32_t number = 0; number < used_; ++number) {
    index_entry(number, hash(entries_[number].key));
  }
}

// The run must be the last thing that was added.
void Map::move_run_to_entries() {
  const std::size_t count = size_ - live_;
  if (used_ + count > entry_capacity()) rebuild(count + live_ / 2);
  size_ -= count;
  for (std::size_t offset = 0; offset < run_size_; ++offset) {
    if (run_[offset].is_hole()) continue;
    const Value key = Value::count(first_key_ + offset);
    insert(key, hash(key)) = std::move(run_[offset]);
  }
  clear_run();
}

void Map::clear_entries() noexcept {
  run_position_ = 0;
  if (used_ == 0) return;
  std::destroy_n(entries_, used_);
  used_ = live_ = 0;
  // A large index is not worth wiping: the next contents may be few.
  if (entry_capacity() > 64) {
    free_entries();
  } else {
    std::fill_n(slots_, slots_for(entry_capacity_), 0);
  }
}

void Map::free_entries() noexcept {
  if (entries_ == nullptr) return;
  heap->give(entries_, entry_capacity() * sizeof(Entry));
  heap->give(slots_, slots_for(entry_capacity_) * sizeof(Slot));
  entries_ = nullptr;
  slots_ = nullptr;
  mask_ = entry_capacity_ = 0;
}

}  // namespace hawk::value
