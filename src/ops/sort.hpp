// Sorts the elements of a container in one of the built-in orders.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <vector>

#include "ops/context.hpp"

namespace hawk::ops {

struct Item {
  Value key;
  Value value;
};

using Places = std::pmr::vector<std::size_t>;

struct Order {
  enum class As : std::uint8_t { Type, Text, Number };

  Value Item::* part;
  As as = As::Type;
  bool ties_by_key = false;
  bool descending = false;
};

// The places of the items, in order: unset values, numbers, NaN, text, and then everything else.
Places sort(Context& context, std::span<const Item> items, Order order);

// Stable, and safe whatever `before` answers or throws, which the standard sorts are not.
template <typename Before>
void merge_sort(Places& elements, const Interrupt& interrupt, Before before) {
  Places merged(elements, elements.get_allocator());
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

}  // namespace hawk::ops
