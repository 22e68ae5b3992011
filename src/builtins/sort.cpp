// asort and asorti.
#include <memory_resource>
#include <vector>

#include "builtins/tables.hpp"
#include "ops/elements.hpp"
#include "vm/ordering.hpp"

namespace hawk::builtins {
namespace {

using vm::Item;

template <Value Item::* sorted>
Value sort(NativeCall& call) {
  ops::Context& context = call.context;
  const Kind kind = call[0].kind() == Kind::Array ? Kind::Array : Kind::Map;
  const std::pmr::vector<Item> ordered =
      vm::sorted_items(call.runtime, call[0], call.size() > 2 ? call[2] : Value(), sorted);
  Value& target = call.output(call.size() > 1 ? 1 : 0);
  ops::renew(context, target, kind);
  for (std::size_t index = 0; index < ordered.size(); ++index) {
    ops::element(context, target, {Value::count(index + 1)}) = ordered[index].*sorted;
  }
  return Value::count(ordered.size());
}

constexpr Native sort_natives[] = {
    {"asort", 1, 3, sort<&Item::value>, argument_bit(0) | argument_bit(1)},
    {"asorti", 1, 3, sort<&Item::key>, argument_bit(0) | argument_bit(1)},
};

}  // namespace

constinit const Module sort_functions{"", sort_natives};

}  // namespace hawk::builtins
