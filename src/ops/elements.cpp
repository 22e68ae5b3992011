#include "ops/elements.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "ops/convert.hpp"
#include "ops/fault.hpp"
#include "value/array.hpp"
#include "value/map.hpp"

namespace hawk::ops {
namespace {

using value::Array;
using value::Container;
using value::Map;

[[noreturn]] void refuse_scalar(const Value& holder) {
  throw Fault("cannot use " + std::string(describe(holder)) + " as an array");
}

// Calls `use` with the key in a form that a Map takes.
template <typename Use>
decltype(auto) with_map_key(const Context& context, const Value& key, Use use) {
  if (key.is_text() || key.is_integer()) [[likely]] {
    return use(key);
  }
  return use(convert_to_key(context, key));
}

std::int64_t array_index(const Context& context, Key key) {
  if (key.joined) throw Fault("a hawk::array takes one subscript, not a list");
  return to_integer(context, key.value);
}

std::int64_t valid_array_index(const Context& context, Key key) {
  const std::int64_t index = array_index(context, key);
  if (index < 0) throw Fault("array index " + std::to_string(index) + " is negative");
  return index;
}

// Null for a variable that is unset, and so counts as empty.
Container* existing_container(const Context& context, const Value& holder) {
  if (holder.refers_to_container()) return &holder.container();
  if (!holder.is_nil() || context.fawk) refuse_scalar(holder);
  return nullptr;
}

bool has_only_integer_keys(const Map& map) {
  return std::ranges::all_of(map.entries(), [](const Map::Entry& entry) {
    return entry.key.is_hole() || entry.key.is_integer();
  });
}

// Adds nothing and returns false if a key is negative.
bool list_ascending(Context& context, const Map& map, Array& list) {
  std::pmr::vector<std::int64_t> numbers(&context.heap);
  numbers.reserve(map.size());
  map.for_each(
      [&](const Value& key, const Value& /*element*/) { numbers.push_back(key.as_integer()); });
  if (std::ranges::any_of(numbers, [](std::int64_t key) { return key < 0; })) return false;
  std::ranges::sort(numbers);
  for (const std::int64_t number : numbers) list.push(integer_text(context.heap, number));
  return true;
}

}  // namespace

Container& ensure_container(Context& context, Value& holder) {
  if (holder.is_container()) [[likely]] {
    return holder.container();
  }
  if (holder.is_undecided()) {
    holder.container().decide();
    holder = holder.settled();
  } else if (holder.is_nil()) {
    holder = Map::make(context.heap);
  } else {
    refuse_scalar(holder);
  }
  return holder.container();
}

Value& element(Context& context, Value& holder, Key key) {
  if (ensure_container(context, holder).is_array()) {
    return Array::of(holder).at(valid_array_index(context, key));
  }
  return with_map_key(context, key.value,
                      [&](const Value& name) -> Value& { return Map::of(holder).at(name); });
}

const Value* read_element(Context& context, Value& holder, Key key) {
  if (holder.kind() != Kind::Array) return &element(context, holder, key);
  return holder.container().find_in_run(valid_array_index(context, key));
}

Value inner_container(Context& context, Value& holder, Key key) {
  Value& inner = element(context, holder, key);
  if (inner.is_nil() && holder.kind() == Kind::Array) inner = Array::make(context.heap);
  ensure_container(context, inner);
  return inner;
}

bool contains(Context& context, const Value& holder, Key key) {
  const Container* container = existing_container(context, holder);
  if (container == nullptr) return false;
  if (container->is_array()) return container->find_in_run(array_index(context, key)) != nullptr;
  return with_map_key(context, key.value,
                      [&](const Value& name) { return Map::of(holder).find(name) != nullptr; });
}

void erase(Context& context, Value& holder, Key key) {
  if (ensure_container(context, holder).is_array()) {
    Array::of(holder).erase(valid_array_index(context, key));
  } else {
    with_map_key(context, key.value, [&](const Value& name) { Map::of(holder).erase(name); });
  }
}

Value keys(Context& context, const Value& holder) {
  const Container* container = existing_container(context, holder);
  Value result = Array::make(context.heap);
  if (container == nullptr) return result;
  Array& list = Array::of(result);
  list.reserve(container->size());
  if (container->is_array()) {
    for (std::size_t index = 0; index < container->run().size(); ++index) {
      if (!container->run()[index].is_hole()) list.push(Value::count(index));
    }
    return result;
  }
  const Map& map = Map::of(holder);
  if (context.gawk && !map.entries().empty() && has_only_integer_keys(map) &&
      list_ascending(context, map, list)) {
    return result;
  }
  map.for_each([&](const Value& key, const Value& /*element*/) {
    list.push(key.is_integer() && !context.fawk ? integer_text(context.heap, key.as_integer())
                                                : key);
  });
  return result;
}

void mark_integer_keys(const Value& holder, const Value& keys) {
  if (!holder.refers_to_container() || holder.container().is_array() ||
      !has_only_integer_keys(Map::of(holder))) {
    return;
  }
  for (Value& key : keys.container().run()) {
    if (key.is_inlined()) key.mark_integer_key();
  }
}

Container& renew(Context& context, Value& holder, Kind kind) {
  if (holder.is_undecided() || context.gawk) ensure_container(context, holder);
  if (holder.kind() == kind) {
    holder.container().clear();
  } else {
    holder = kind == Kind::Array ? Array::make(context.heap) : Map::make(context.heap);
  }
  return holder.container();
}

}  // namespace hawk::ops
