// Maps and arrays.
#include <algorithm>
#include <new>
#include <string>

#include "c_api/context.hpp"
#include "ops/convert.hpp"
#include "ops/elements.hpp"
#include "value/array.hpp"
#include "value/map.hpp"

namespace hawk::api {
namespace {

using value::Array;
using value::Kind;
using value::Map;

[[noreturn]] void refuse(const hawk_val_t* value, const char* wanted) {
  throw NumberedError(HAWK_EINVAL, std::string("expected ") + wanted + ", not a value of type " +
                                       std::string(ops::type_name(Handles::value_of(value))));
}

Map& map_of(const hawk_val_t* map) {
  if (!Handles::is_handle(map) || !map->value.is_map()) refuse(map, "a map");
  return Map::of(map->value);
}

Array& array_of(const hawk_val_t* array) {
  if (!Handles::is_handle(array) || array->value.kind() != Kind::Array) refuse(array, "an array");
  return Array::of(array->value);
}

value::Container& container_of(const hawk_val_t* container) {
  if (!Handles::is_handle(container) || !container->value.is_container()) {
    refuse(container, "a map or an array");
  }
  return container->value.container();
}

void store(hawk_rtx_t& rtx, hawk_val_t& container, const Value& key, const hawk_val_t* value) {
  Value member = Handles::value_of(value);
  ops::element(rtx.context, container.value, {key}) = std::move(member);
}

Value key_of(hawk_rtx_t& rtx, std::string_view text) {
  return Value::copy_of(rtx.context.heap, text);
}

// Null if there is none.
const Value* find_member(const Value& container, const Value& key) {
  if (container.is_map()) return Map::of(container).find(key);
  return container.container().find_in_run(key.as_integer());
}

// An array's index as the key under which its handle keeps a member's.
std::string_view key_bytes(const hawk_ooi_t& index) {
  return {reinterpret_cast<const char*>(&index), sizeof index};
}

template <typename Store>
int put(hawk_rtx_t& rtx, hawk_val_t* value, Store store) {
  if (value == nullptr) return -1;
  const int status = rtx.guard(-1, [&] {
    store();
    return 0;
  });
  rtx.handles.free_if_uncounted(value);
  return status;
}

// Moves to the first key from `position` on that the map still has.
hawk_val_map_itr_t* settle(hawk_rtx_t& rtx, hawk_val_map_itr_t& iterator) {
  hawk_val_t& map = *iterator.map;
  if (!map.derived.is_container()) return nullptr;
  const std::span<const Value> keys = map.derived.container().run();
  for (; iterator.position < keys.size(); ++iterator.position) {
    const Value* member = map_of(&map).find(keys[iterator.position]);
    if (member == nullptr) continue;
    const Value key = ops::to_text(rtx.context, keys[iterator.position]);
    iterator.val = rtx.handles.lend_member(map, key.text(), member->owned(rtx.context.heap));
    iterator.key = {const_cast<char*>(rtx.handles.lend_key(map, key)), key.size()};
    return &iterator;
  }
  // An old error must not make the end look like a failure.
  if (rtx.error.number() == HAWK_ENOMEM) rtx.error.set(HAWK_ENOERR);
  return nullptr;
}

}  // namespace
}  // namespace hawk::api

using namespace hawk::api;

hawk_val_t* hawk_rtx_makemapval(hawk_rtx_t* rtx) {
  return rtx->guard<hawk_val_t*>(nullptr,
                                 [&] { return rtx->handles.make(Map::make(rtx->context.heap)); });
}

hawk_val_t* hawk_rtx_makearrval(hawk_rtx_t* rtx, hawk_ooi_t capacity) {
  return rtx->guard<hawk_val_t*>(nullptr, [&] {
    Value array = Array::make(rtx->context.heap);
    if (capacity > 0) Array::of(array).reserve(capacity);
    return rtx->handles.make(std::move(array));
  });
}

hawk_val_t* hawk_rtx_setmapvalfld(hawk_rtx_t* rtx, hawk_val_t* map, const hawk_ooch_t* key,
                                  hawk_oow_t klen, hawk_val_t* value) {
  if (value == nullptr) return nullptr;
  return rtx->guard<hawk_val_t*>(nullptr, [&] {
    map_of(map);
    store(*rtx, *map, key_of(*rtx, {key, klen}), value);
    rtx->handles.keep_member(*map, {key, klen}, value);
    return value;
  });
}

hawk_val_t* hawk_rtx_getmapvalfld(hawk_rtx_t* rtx, hawk_val_t* map, const hawk_ooch_t* key,
                                  hawk_oow_t klen) {
  return rtx->guard_reading<hawk_val_t>([&]() -> hawk_val_t* {
    if (const Value* member = map_of(map).find(key_of(*rtx, {key, klen}))) {
      return rtx->handles.lend_member(*map, {key, klen}, member->owned(rtx->context.heap));
    }
    rtx->error.set(HAWK_ENOENT);
    return nullptr;
  });
}

hawk_val_t* hawk_rtx_setarrvalfld(hawk_rtx_t* rtx, hawk_val_t* arr, hawk_ooi_t index,
                                  hawk_val_t* value) {
  if (value == nullptr) return nullptr;
  return rtx->guard<hawk_val_t*>(nullptr, [&] {
    array_of(arr);
    store(*rtx, *arr, Value::integer(index), value);
    rtx->handles.keep_member(*arr, key_bytes(index), value);
    return value;
  });
}

hawk_val_t* hawk_rtx_getarrvalfld(hawk_rtx_t* rtx, hawk_val_t* arr, hawk_ooi_t index) {
  return rtx->guard_reading<hawk_val_t>([&]() -> hawk_val_t* {
    if (const Value* member = array_of(arr).find_in_run(index)) {
      return rtx->handles.lend_member(*arr, key_bytes(index), member->owned(rtx->context.heap));
    }
    rtx->error.set(HAWK_ENOENT);
    return nullptr;
  });
}

int hawk_rtx_putvalatkey(hawk_rtx_t* rtx, hawk_val_t* map, const hawk_ooch_t* key, hawk_oow_t klen,
                         hawk_val_t* value) {
  return put(*rtx, value,
             [&] { map_of(map).at(key_of(*rtx, {key, klen})) = Handles::value_of(value); });
}

int hawk_rtx_putvalatindex(hawk_rtx_t* rtx, hawk_val_t* container, hawk_ooi_t index,
                           hawk_val_t* value) {
  return put(*rtx, value, [&] {
    container_of(container);
    store(*rtx, *container, Value::integer(index), value);
  });
}

hawk_ooi_t hawk_rtx_countvalflds(hawk_rtx_t* rtx, const hawk_val_t* container) {
  return rtx->guard<hawk_ooi_t>(-1, [&] { return container_of(container).size(); });
}

hawk_ooi_t hawk_rtx_getarrvalsize(hawk_rtx_t* rtx, const hawk_val_t* arr) {
  return rtx->guard<hawk_ooi_t>(-1, [&] { return array_of(arr).run().size(); });
}

int hawk_rtx_scalearrval(hawk_rtx_t* rtx, hawk_val_t* arr, hawk_ooi_t capacity) {
  return rtx->guard(-1, [&] {
    array_of(arr).reserve(std::max<hawk_ooi_t>(capacity, 0));
    return 0;
  });
}

int hawk_rtx_walkvalflds(hawk_rtx_t* rtx, hawk_val_t* container, hawk_val_visitor_t visit,
                         void* ctx) {
  return rtx->guard(-1, [&] {
    container_of(container);
    // The visitor may change the container, and may release it.
    const Value walked = container->value;
    const Value keys = hawk::ops::keys(rtx->context, walked);
    for (const Value& key : keys.container().run()) {
      const Value* member = find_member(walked, key);
      if (member == nullptr) continue;
      const Handles::Scope scope(rtx->handles);
      hawk_val_t* value = rtx->handles.lend(member->owned(rtx->context.heap));
      if (const int result = visit(rtx, rtx->handles.lend(key), value, ctx)) return result;
    }
    return 0;
  });
}

hawk_val_map_itr_t* hawk_rtx_getfirstmapvalitr(hawk_rtx_t* rtx, hawk_val_t* map,
                                               hawk_val_map_itr_t* itr) {
  return rtx->guard_reading<hawk_val_map_itr_t>([&] {
    map_of(map);
    map->derived = hawk::ops::keys(rtx->context, map->value);
    *itr = {{}, nullptr, map, 0};
    return settle(*rtx, *itr);
  });
}

hawk_val_map_itr_t* hawk_rtx_getnextmapvalitr(hawk_rtx_t* rtx, hawk_val_t* /*map*/,
                                              hawk_val_map_itr_t* itr) {
  ++itr->position;
  return rtx->guard_reading<hawk_val_map_itr_t>([&] { return settle(*rtx, *itr); });
}
