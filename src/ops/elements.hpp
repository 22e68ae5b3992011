// Indexing. `holder` is the variable that is indexed: if it is unset, it becomes a map.
#pragma once

#include "ops/context.hpp"

namespace hawk::ops {

struct Key {
  const Value& value;
  bool joined = false;  // made of several subscripts, which an array refuses
};

// Throws for a scalar.
value::Container& ensure_container(Context& context, Value& holder);

// The element, created as nil if it is missing. It stays in place until the container changes.
Value& element(Context& context, Value& holder, Key key);
// The same, but an array is left as it is and gives null.
const Value* read_element(Context& context, Value& holder, Key key);
// The element, made a container of its parent's kind if it is nil.
Value inner_container(Context& context, Value& holder, Key key);

bool contains(Context& context, const Value& holder, Key key);
void erase(Context& context, Value& holder, Key key);

// An Array of the keys, in for-in's order.
Value keys(Context& context, const Value& holder);
// If `holder` is a map whose keys are all integers, makes these keys of it compare as numbers.
void mark_integer_keys(const Value& holder, const Value& keys);

// Makes `holder` an empty container of this kind. One that it already holds is reused, so that
// its other holders see the new contents.
value::Container& renew(Context& context, Value& holder, Kind kind);

}  // namespace hawk::ops
