#include "jit/layout.hpp"

#include <bit>

#include "value/map.hpp"
#include "vm/runtime.hpp"

namespace hawk::jit {
namespace {

std::int32_t distance(const void* from, const void* to) {
  return static_cast<std::int32_t>(static_cast<const char*>(to) - static_cast<const char*>(from));
}

}  // namespace

Layout::Layout(vm::Runtime& runtime)
    : stack(runtime.stack()),
      context(runtime.context()),
      has_direct_fields(!runtime.record().has_structure()) {
  const auto of = [&](const auto& member) { return distance(&runtime, &member); };
  static_assert(sizeof(Interrupt) == 1);
  interrupt = of(runtime.interrupt());
  ignore_case = of(runtime.context().ignore_case);
  numeric_input = of(runtime.context().numeric_input);
  outputs = of(runtime.calls().outputs());
  outcome = of(runtime.executor().outcome());
  result = of(runtime.calls().result());
  stack_top = of(*stack.addresses().top);
  stack_limit = of(*stack.addresses().limit);

  record = of(runtime.record());
  const vm::Record::Addresses parts = runtime.record().addresses();
  record_text = of(*parts.text);
  record_size = of(*parts.size);
  record_flags = of(*parts.flags);
  record_kind = of(*parts.kind);
  record_stale = of(*parts.stale);
  direct_count = of(*parts.direct_count);
  field_count = of(*parts.count);
  const records::FieldEdges& edges = *parts.edges;
  field_text = of(edges.text);
  field_offsets = of(edges.offsets);
  field_shift = of(edges.shift);
  field_gap = of(edges.gap);

  const value::Value sample = value::Map::make(runtime.heap());
  const auto* address = std::bit_cast<const void*>(sample.body());
  const value::Container::Addresses container = sample.container().addresses();
  run = distance(address, container.run);
  first_key = distance(address, container.first_key);
  run_size = distance(address, container.run_size);
  const value::Map::IndexAddresses map = value::Map::of(sample).index_addresses();
  map_entries = distance(address, map.entries);
  map_slots = distance(address, map.slots);
  map_mask = distance(address, map.mask);
  map_used = distance(address, map.used);
}

}  // namespace hawk::jit
