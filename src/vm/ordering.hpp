// The orders in which asort, asorti and a for-in under PROCINFO["sorted_in"] take a container.
#pragma once

#include <memory_resource>
#include <vector>

#include "ops/sort.hpp"

namespace hawk::vm {

class Runtime;

using ops::Item;

// `how` is the name of one of gawk's orders, such as "@val_num_desc", or a comparison function or
// its name. Nil sorts by `part` as < compares, and a function of two parameters is given `part`.
std::pmr::vector<Item> sorted_items(Runtime& runtime, const value::Value& holder,
                                    const value::Value& how, value::Value Item::* part);

// An Array of the keys, as for-in takes them.
value::Value keys_in_order(Runtime& runtime, const value::Value& holder);

}  // namespace hawk::vm
