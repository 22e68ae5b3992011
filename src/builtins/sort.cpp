// asort and asorti.
#include <algorithm>
#include <array>
#include <cmath>
#include <memory_resource>
#include <optional>
#include <string>
#include <vector>

#include "builtins/tables.hpp"
#include "ops/compare.hpp"
#include "ops/convert.hpp"
#include "ops/elements.hpp"
#include "ops/fault.hpp"
#include "value/array.hpp"
#include "vm/runtime.hpp"

namespace hawk::builtins {
namespace {

struct Item {
  Value key;
  Value value;
};

// The order of <, made total: numbers, then NaN, then text, then everything else.
struct Rank {
  Rank(const ops::Context& context, const Value& ranked) : value(&ranked) {
    if (ranked.refers_to_container() || ranked.kind() == Kind::Function) {
      group = 3;
    } else if (const auto numeric = ops::numeric_value(context, ranked)) {
      number = *numeric;
      group = std::isnan(number.to_double()) ? 1 : 0;
    }
  }

  [[nodiscard]] bool before(const ops::Context& context, const Rank& other) const {
    if (group != other.group) return group < other.group;
    if (group == 0) return ops::compare_numbers(number, other.number) < 0;
    return group == 2 && ops::compare_texts(context, *value, *other.value) < 0;
  }

  const Value* value;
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

// The sorted part of each item, in order.
std::pmr::vector<const Value*> order(NativeCall& call, const std::pmr::vector<Item>& items,
                                     Value Item::* sorted) {
  ops::Context& context = call.context;
  std::pmr::vector<const Value*> result(&context.heap);
  if (call.size() < 3) {
    std::pmr::vector<Rank> ranks(&context.heap);
    for (const Item& item : items) ranks.emplace_back(context, item.*sorted);
    merge_sort(ranks, context.interrupt,
               [&](const Rank& x, const Rank& y) { return x.before(context, y); });
    for (const Rank& rank : ranks) result.push_back(rank.value);
    return result;
  }

  const Value& comparison = call[2];
  const vm::Function* named =
      comparison.is_text() ? call.runtime.program().find_function(comparison.text()) : nullptr;
  const bool takes_pairs = named != nullptr && named->parameter_count >= 4;
  std::pmr::vector<const Item*> ordered(&context.heap);
  for (const Item& item : items) ordered.push_back(&item);
  // The earlier item goes first, so that a function which answers only 0 or 1 works too.
  merge_sort(ordered, context.interrupt, [&](const Item* later, const Item* earlier) {
    std::array<Value, 4> arguments =
        takes_pairs ? std::array{earlier->key, earlier->value, later->key, later->value}
                    : std::array<Value, 4>{earlier->*sorted, later->*sorted};
    const Value answer =
        call.runtime.call(comparison, std::span(arguments).first(takes_pairs ? 4 : 2));
    return ops::to_double(context, answer) > 0;
  });
  for (const Item* item : ordered) result.push_back(&(item->*sorted));
  return result;
}

template <Value Item::* sorted>
Value sort(NativeCall& call) {
  ops::Context& context = call.context;
  const Kind kind = call[0].kind() == Kind::Array ? Kind::Array : Kind::Map;
  const std::pmr::vector<Item> items = items_of(context, call[0]);
  const std::pmr::vector<const Value*> ordered = order(call, items, sorted);
  Value& target = call.output(call.size() > 1 ? 1 : 0);
  ops::renew(context, target, kind);
  for (std::size_t index = 0; index < ordered.size(); ++index) {
    ops::element(context, target, {Value::count(index + 1)}) = *ordered[index];
  }
  return Value::count(ordered.size());
}

constexpr Native functions[] = {
    {"asort", 1, 3, sort<&Item::value>, argument_bit(0) | argument_bit(1)},
    {"asorti", 1, 3, sort<&Item::key>, argument_bit(0) | argument_bit(1)},
};

}  // namespace

constinit const Module sort_functions{"", functions};

}  // namespace hawk::builtins
