#include "vm/ordering.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <string_view>
#include <utility>

#include "ops/convert.hpp"
#include "ops/elements.hpp"
#include "ops/fault.hpp"
#include "text/quoted.hpp"
#include "value/array.hpp"
#include "value/map.hpp"
#include "vm/process_info.hpp"
#include "vm/runtime.hpp"

namespace hawk::vm {
namespace {

using Items = std::pmr::vector<Item>;
using ops::Order;
using ops::Places;
using As = Order::As;

std::pmr::vector<Item> items_of(ops::Context& context, Value holder) {
  std::pmr::vector<Item> items(&context.heap);
  const Value keys = ops::keys(context, holder);
  items.reserve(keys.container().size());
  for (Value& key : keys.container().run()) items.push_back({std::move(key), {}});
  // Only the gawk dialect may list the keys in another order than the map has them.
  if (holder.is_map() && (!context.gawk || value::Map::of(holder).entries().empty())) {
    value::Map::of(holder).for_each(
        [&, item = items.begin()](const Value& /*key*/, const Value& element) mutable {
          item++->value = element.owned(context.heap);
        });
  } else {
    for (Item& item : items)
      item.value = ops::element(context, holder, {item.key}).owned(context.heap);
  }
  return items;
}

Order order_named(std::string_view name) {
  constexpr std::pair<std::string_view, Order> orders[] = {
      {"@ind_str", {&Item::key, As::Text}},           {"@ind_num", {&Item::key, As::Number}},
      {"@val_type", {&Item::value, As::Type, true}},  {"@val_str", {&Item::value, As::Text, true}},
      {"@val_num", {&Item::value, As::Number, true}},
  };
  for (auto [stem, order] : orders) {
    if (!name.starts_with(stem)) continue;
    order.descending = name.substr(stem.size()) == "_desc";
    if (order.descending || name.substr(stem.size()) == "_asc") return order;
  }
  throw ops::Fault("there is no sort order " + text::quoted(name));
}

void sort_by_function(Runtime& runtime, const Items& items, Places& places, const Value& comparison,
                      Value Item::* part) {
  const Function* named =
      comparison.is_text()
          ? runtime.program().find_function(without_default_namespace(comparison.text()))
          : nullptr;
  const bool takes_pairs = named != nullptr && named->parameter_count >= 4;
  // The earlier item goes first, so that a function which answers only 0 or 1 works too.
  ops::merge_sort(places, runtime.interrupt(), [&](std::size_t second, std::size_t first) {
    const Item& earlier = items[first];
    const Item& later = items[second];
    std::array<Value, 4> arguments =
        takes_pairs ? std::array{earlier.key, earlier.value, later.key, later.value}
                    : std::array<Value, 4>{earlier.*part, later.*part};
    const Value answer =
        runtime.calls().call(comparison, std::span(arguments).first(takes_pairs ? 4 : 2));
    return ops::to_double(runtime.context(), answer) > 0;
  });
}

}  // namespace

Items sorted_items(Runtime& runtime, const Value& holder, const Value& how, Value Item::* part) {
  ops::Context& context = runtime.context();
  Items items = items_of(context, holder);
  Places places(items.size(), &context.heap);
  std::iota(places.begin(), places.end(), 0);
  if (how.is_nil() || (how.is_text() && how.size() == 0)) {
    places = ops::sort(context, items, {part});
  } else if (!how.is_text() || !how.text().starts_with('@')) {
    sort_by_function(runtime, items, places, how, part);
  } else if (how.text() != "@unsorted") {
    places = ops::sort(context, items, order_named(how.text()));
  }
  Items sorted(&context.heap);
  sorted.reserve(items.size());
  for (const std::size_t place : places) sorted.push_back(std::move(items[place]));
  return sorted;
}

Value keys_in_order(Runtime& runtime, const Value& holder) {
  const Value* chosen = process_info(runtime, "sorted_in");
  if (chosen == nullptr || chosen->is_nil() || (chosen->is_text() && chosen->size() == 0)) {
    Value keys = ops::keys(runtime.context(), holder);
    ops::mark_integer_keys(holder, keys);
    return keys;
  }
  // A comparison function may change PROCINFO, or enter the routine that has `holder`.
  const Value how = *chosen;
  const Value walked = holder;  // NOLINT(performance-unnecessary-copy-initialization)
  runtime.stack().keep_running_routine_live();
  Value keys = value::Array::make(runtime.heap());
  for (Item& item : sorted_items(runtime, walked, how, &Item::key)) {
    value::Array::of(keys).push(std::move(item.key));
  }
  ops::mark_integer_keys(walked, keys);
  return keys;
}

}  // namespace hawk::vm
