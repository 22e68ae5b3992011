// A whole nested value from one list of items, without a handle for each member.
#include <array>
#include <cstring>
#include <span>
#include <string>
#include <utility>

#include "c_api/context.hpp"
#include "text/word.hpp"
#include "value/array.hpp"
#include "value/map.hpp"

namespace hawk::api {
namespace {

using value::Array;
using value::Kind;
using value::Map;

template <typename Word>
std::uint64_t load_ends(const char* bytes, std::size_t size) {
  Word first = 0;
  Word last = 0;
  std::memcpy(&first, bytes, sizeof first);
  std::memcpy(&last, bytes + size - sizeof last, sizeof last);
  return first | std::uint64_t{last} << 8 * (size - sizeof last);
}

// Like Value::copy_of, but short text goes through registers: reading back a padded copy stalls.
[[gnu::always_inline]] inline Value text_of(value::Heap& heap, const char* bytes, std::size_t size,
                                            Kind kind) {
  if (size > Value::inline_capacity) return Value::copy_of(heap, {bytes, size}, kind);
  if (size >= text::word_size) {
    const std::uint64_t last = text::load_word(bytes + size - text::word_size);
    return Value::inlined_words(text::load_word(bytes) << 16,
                                last >> 8 * (Value::inline_capacity - size), size, kind);
  }
  const std::uint64_t all = size >= 4   ? load_ends<std::uint32_t>(bytes, size)
                            : size >= 2 ? load_ends<std::uint16_t>(bytes, size)
                            : size == 1 ? load_ends<std::uint8_t>(bytes, size)
                                        : 0;
  return Value::inlined_words(all << 16, all >> 48, size, kind);
}

class TreeBuilder {
 public:
  TreeBuilder(value::Heap& heap, std::span<const hawk_val_item_t> items)
      : heap_(heap), rest_(items) {}

  // A container joins its parent while it is empty and is filled in place, so depth takes no
  // recursion.
  [[gnu::always_inline]] Value whole() {
    std::array<Level, deepest> levels;
    Level* outer_end = levels.data();
    const hawk_val_item_t& first = next();
    Value root = value_of(first);
    Level level = root.is_container() ? Level{&root.container(), first.len} : Level{};
    while (true) {
      while (level.left != 0) {
        --level.left;
        const hawk_val_item_t& item = next();
        if (item.type != HAWK_VAL_MAP && item.type != HAWK_VAL_ARR) {
          place_in(*level.container, item) = value_of(item);
          continue;
        }
        if (outer_end == &levels.back()) refuse("are nested too deeply");
        Value& inner = place_in(*level.container, item) = empty_container(item);
        *outer_end++ = std::exchange(level, {&inner.container(), item.len});
      }
      if (outer_end == levels.data()) break;
      level = *--outer_end;
    }
    if (!rest_.empty()) refuse("are more than one value");
    return root;
  }

 private:
  static constexpr std::size_t deepest = 1024;

  struct Level {
    value::Container* container;
    std::size_t left;  // its members that are still to come
  };

  [[noreturn]] static void refuse(const char* why) {
    throw NumberedError(HAWK_EINVAL, std::string("the items ") + why);
  }

  const hawk_val_item_t& next() {
    if (rest_.empty()) refuse("are too few");
    return std::exchange(rest_, rest_.subspan(1)).front();
  }

  [[gnu::always_inline]] Value value_of(const hawk_val_item_t& item) {
    switch (item.type) {
      case HAWK_VAL_NIL: return {};
      case HAWK_VAL_BOOL: return Value::boolean(item.u.integer != 0);
      case HAWK_VAL_INT: return Value::integer(item.u.integer);
      case HAWK_VAL_FLT: return Value::real(item.u.real);
      case HAWK_VAL_STR:
      case HAWK_VAL_MBS:
        return text_of(heap_, item.u.text, item.len,
                       item.type == HAWK_VAL_STR ? Kind::String : Kind::Bytes);
      case HAWK_VAL_MAP:
      case HAWK_VAL_ARR: return empty_container(item);
      default: refuse("have a type that cannot be made");
    }
  }

  [[gnu::always_inline]] Value empty_container(const hawk_val_item_t& item) {
    if (item.len > rest_.size()) refuse("are too few");
    if (item.type == HAWK_VAL_MAP) return Map::make(heap_);
    Value array = Array::make(heap_);
    if (item.len != 0) Array::of(array).reserve(item.len + 1);
    return array;
  }

  [[gnu::always_inline]] Value& place_in(value::Container& container, const hawk_val_item_t& item) {
    if (container.is_array()) return static_cast<Array&>(container).at(container.size() + 1);
    return static_cast<Map&>(container).at(text_of(heap_, item.key, item.klen, Kind::String));
  }

  value::Heap& heap_;
  std::span<const hawk_val_item_t> rest_;
};

}  // namespace
}  // namespace hawk::api

hawk_val_t* hawk_rtx_makevalwithitems(hawk_rtx_t* rtx, const hawk_val_item_t* items,
                                      hawk_oow_t count) {
  return rtx->guard<hawk_val_t*>(nullptr, [&] {
    return rtx->handles.make(hawk::api::TreeBuilder(rtx->context.heap, {items, count}).whole());
  });
}
