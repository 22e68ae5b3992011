// Each value starts with two words, like a Value's. Long text and a container's members follow.
#include "parallel/parcel.hpp"

#include <array>
#include <bit>
#include <cstring>

#include "value/array.hpp"
#include "value/map.hpp"

namespace hawk::parallel {
namespace {

using value::Kind;
using value::Value;
using Words = std::array<std::uint64_t, 2>;

// A parcel is made, compared and opened for each chunk.
constexpr std::size_t largest_parcel = std::size_t{256} << 10;
constexpr int deepest_parcel = 16;

void put_words(Parcel& out, Words words) {
  out.append(reinterpret_cast<const char*>(words.data()), sizeof words);
}

bool put_value(Parcel& out, const Value& value, int depth) {
  if (out.size() > largest_parcel || depth > deepest_parcel) return false;
  if (value.refers_to_container() && value.references() != 1) return false;
  if (value.is_undecided() && value.settled().is_nil()) {
    put_words(out, {value.settled().head(), 0});
  } else if (value.refers_to_container()) {
    const value::Container& container = value.container();
    const bool is_array = container.is_array();
    put_words(out, {Value::tag_of(is_array ? Kind::Array : Kind::Map, Value::counted_flag),
                    is_array ? container.run().size() : container.size()});
    bool whole = true;
    if (is_array) {
      for (const Value& element : container.run())
        whole = whole && put_value(out, element, depth + 1);
    } else {
      value::Map::of(value).for_each([&](const Value& key, const Value& element) {
        whole = whole && put_value(out, key, depth) && put_value(out, element, depth + 1);
      });
    }
    return whole;
  } else if (!value.is_text() || value.is_regex_literal()) {
    put_words(out, {value.head(), value.is_nil() ? 0 : value.body()});
  } else if (value.size() <= Value::inline_capacity) {
    const Value inlined = value.as_inlined();
    put_words(out, {inlined.head(), inlined.body()});
  } else {
    if (value.size() > largest_parcel) return false;
    put_words(out, {Value::tag_of(value.kind(), Value::counted_flag), value.size()});
    out.append(value.text());
  }
  return true;
}

Value take_value(value::Heap& heap, std::string_view& rest) {
  Words words{};
  std::memcpy(words.data(), rest.data(), sizeof words);
  rest.remove_prefix(sizeof words);
  const auto [head, size] = words;
  if ((head & Value::counted_flag) == 0) return Value::plain(head, size);
  const auto kind = static_cast<Kind>(head & ~Value::counted_flag);
  if (kind != Kind::Map && kind != Kind::Array) {
    return Value::copy_of(heap, std::exchange(rest, rest.substr(size)).substr(0, size), kind);
  }
  Value container = kind == Kind::Map ? value::Map::make(heap) : value::Array::make(heap);
  for (std::size_t index = 0; index < size; ++index) {
    const Value first = take_value(heap, rest);
    if (kind == Kind::Map) {
      Value element = take_value(heap, rest);
      value::Map::of(container).at(first) = std::move(element);
    } else {
      value::Array::of(container).at(index) = first.is_hole() ? Value() : first;
      if (first.is_hole()) value::Array::of(container).erase(static_cast<std::int64_t>(index));
    }
  }
  return container;
}

}  // namespace

std::optional<Parcel> pack(const Value& value) {
  Parcel parcel;
  return put_value(parcel, value, 0) ? std::optional(std::move(parcel)) : std::nullopt;
}

Value unpack(value::Heap& heap, std::string_view parcel) { return take_value(heap, parcel); }

}  // namespace hawk::parallel
