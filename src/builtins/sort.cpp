// asort and asorti.
#include <memory_resource>
#include <unordered_map>
#include <utility>
#include <vector>

#include "builtins/tables.hpp"
#include "ops/compare.hpp"
#include "ops/elements.hpp"
#include "vm/ordering.hpp"

namespace hawk::builtins {
namespace {

using vm::Item;

// Replaces each container among the values by a copy, to any depth. One that is reached twice is
// copied once, so cycles end.
void copy_subarrays(ops::Context& context, std::pmr::vector<Item>& items) {
  std::pmr::unordered_map<const value::Container*, Value> copies(&context.heap);
  std::pmr::vector<std::pair<Value, Value>> pairs(&context.heap);  // each original and its copy
  const auto copy_of = [&](const Value& original) -> Value {
    if (!original.is_container()) return original;
    Value& copy = copies[&original.container()];
    if (copy.is_nil()) {
      ops::renew(context, copy, original.kind());
      pairs.emplace_back(original, copy);
    }
    return copy;
  };
  for (Item& item : items) item.value = copy_of(item.value);
  // Filling one copy adds its inner containers to the list.
  for (std::size_t filled = 0; filled < pairs.size();) {
    auto [original, copy] = pairs[filled++];
    const Value keys = ops::keys(context, original);
    for (const Value& key : keys.container().run()) {
      context.interrupt.poll();
      Value element = copy_of(ops::element(context, original, {key}).owned(context.heap));
      ops::element(context, copy, {key}) = std::move(element);
    }
  }
}

template <Value Item::* sorted>
Value sort(NativeCall& call) {
  ops::Context& context = call.context;
  const Kind kind = call[0].kind() == Kind::Array ? Kind::Array : Kind::Map;
  std::pmr::vector<Item> ordered =
      vm::sorted_items(call.runtime, call[0], call.size() > 2 ? call[2] : Value(), sorted);
  if (sorted == &Item::value && call.size() > 1 && !ops::identical(context, call[0], call[1])) {
    copy_subarrays(context, ordered);
  }
  Value& target = call.output(call.size() > 1 ? 1 : 0);
  ops::renew(context, target, kind);
  for (std::size_t index = 0; index < ordered.size(); ++index) {
    ops::element(context, target, {Value::count(index + 1)}) = std::move(ordered[index].*sorted);
  }
  return Value::count(ordered.size());
}

constexpr Native sort_natives[] = {
    {"asort", 1, 3, sort<&Item::value>, argument_bit(0) | argument_bit(1)},
    {"asorti", 1, 3, sort<&Item::key>, argument_bit(0) | argument_bit(1)},
};

}  // namespace

constinit const Module sort_functions{"", vm::all_pure<sort_natives>};

}  // namespace hawk::builtins
