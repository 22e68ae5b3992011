#include "vm/ordering.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <compare>
#include <numeric>
#include <string_view>
#include <utility>

#include "ops/compare.hpp"
#include "ops/convert.hpp"
#include "ops/elements.hpp"
#include "ops/fault.hpp"
#include "text/quoted.hpp"
#include "value/array.hpp"
#include "vm/process_info.hpp"
#include "vm/runtime.hpp"

namespace hawk::vm {
namespace {

using Items = std::pmr::vector<Item>;
using Places = std::pmr::vector<std::size_t>;

enum class As : std::uint8_t { Type, Text, Number };

struct Order {
  Value Item::* part;
  As as = As::Type;
  bool ties_by_key = false;
  bool descending = false;
};

// A total order: unset values, numbers, then NaN, then text, then everything else.
struct Rank {
  Rank(const ops::Context& context, const Value& ranked, As as) {
    if (as == As::Type && ranked.is_nil()) {
      group = -1;
      return;
    }
    if (ranked.refers_to_container() || ranked.kind() == Kind::Function) {
      group = 3;
      return;
    }
    const auto numeric = as == As::Number ? ops::to_number(context, ranked)
                         : as == As::Type ? ops::numeric_value(context, ranked)
                                          : std::nullopt;
    if (numeric) {
      number = *numeric;
      group = std::isnan(number.to_double()) ? 1 : 0;
    }
    // What counts as the same number is told apart by its spelling.
    if (!numeric || as == As::Number) text = ops::to_text(context, ranked);
  }

  [[nodiscard]] std::partial_ordering compare(const ops::Context& context,
                                              const Rank& other) const {
    if (group != other.group) return group <=> other.group;
    if (group == 0) {
      if (const auto order = ops::compare_numbers(number, other.number); order != 0) return order;
    }
    if (!text.is_text() || !other.text.is_text()) return std::partial_ordering::equivalent;
    const std::partial_ordering order = ops::compare_texts(context, text, other.text);
    // Under IGNORECASE, case still settles a tie.
    return order != 0 ? order : text.text().compare(other.text.text()) <=> 0;
  }

  Value text;
  text::Number number;
  int group = 2;
};

// Stable, and safe whatever `before` answers or throws, which the standard sorts are not.
template <typename Element, typename Before>
void merge_sort(std::pmr::vector<Element>& elements, const Interrupt& interrupt, Before before) {
  std::pmr::vector<Element> merged(elements, elements.get_allocator());
  const std::size_t size = elements.size();
  for (std::size_t width = 1; width < size; width *= 2) {
    for (std::size_t start = 0; start < size; start += 2 * width) {
      const std::size_t middle = std::min(start + width, size);
      const std::size_t end = std::min(start + 2 * width, size);
      for (std::size_t left = start, right = middle, out = start; out < end; ++out) {
        interrupt.poll();
        const bool take_right =
            left == middle || (right < end && before(elements[right], elements[left]));
        merged[out] = elements[take_right ? right++ : left++];
      }
    }
    elements.swap(merged);
  }
}

std::pmr::vector<Item> items_of(ops::Context& context, Value holder) {
  std::pmr::vector<Item> items(&context.heap);
  const Value keys = ops::keys(context, holder);
  items.reserve(keys.container().size());
  for (const Value& key : keys.container().run()) {
    items.push_back({key, ops::element(context, holder, {key}).owned(context.heap)});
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

void sort_by_order(ops::Context& context, const Items& items, Places& places, Order order) {
  std::pmr::vector<Rank> ranks(&context.heap);
  ranks.reserve(items.size());
  for (const Item& item : items) {
    context.interrupt.poll();  // any number of elements can share one long text
    ranks.emplace_back(context, item.*order.part, order.as);
  }
  merge_sort(places, context.interrupt, [&](std::size_t x, std::size_t y) {
    const std::partial_ordering found = ranks[x].compare(context, ranks[y]);
    if (found != 0 || !order.ties_by_key) return found < 0;
    return ops::compare(context, items[x].key, items[y].key) < 0;
  });
  if (order.descending) std::ranges::reverse(places);
}

void sort_by_function(Runtime& runtime, const Items& items, Places& places, const Value& comparison,
                      Value Item::* part) {
  const Function* named =
      comparison.is_text()
          ? runtime.program().find_function(without_default_namespace(comparison.text()))
          : nullptr;
  const bool takes_pairs = named != nullptr && named->parameter_count >= 4;
  // The earlier item goes first, so that a function which answers only 0 or 1 works too.
  merge_sort(places, runtime.interrupt(), [&](std::size_t second, std::size_t first) {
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
    sort_by_order(context, items, places, {part});
  } else if (!how.is_text() || !how.text().starts_with('@')) {
    sort_by_function(runtime, items, places, how, part);
  } else if (how.text() != "@unsorted") {
    sort_by_order(context, items, places, order_named(how.text()));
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
