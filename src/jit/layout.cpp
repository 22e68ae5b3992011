#include "jit/layout.hpp"

#include <bit>

#include "value/array.hpp"
#include "vm/runtime.hpp"

namespace hawk {
namespace {

std::int32_t distance(const void* from, const void* to) {
  return static_cast<std::int32_t>(static_cast<const char*>(to) - static_cast<const char*>(from));
}

}  // namespace

Layout::Layout(vm::Runtime& runtime) : stack(runtime.stack()), context(runtime.context()) {
  const auto of = [&](const auto& member) { return distance(&runtime, &member); };
  static_assert(sizeof(Interrupt) == 1);
  interrupt = of(runtime.interrupt());
  ignore_case = of(runtime.context().ignore_case);
  numeric_input = of(runtime.context().numeric_input);
  outputs = of(runtime.calls().outputs());
  outcome = of(runtime.executor().outcome());
  result = of(runtime.calls().result());
  stack_top = of(stack.top_);
  stack_limit = of(stack.limit_);

  const vm::Record& record = runtime.record();
  record_text = of(record.text_);
  record_size = of(record.size_);
  record_flags = of(record.flags_);
  record_kind = of(record.kind_);
  record_stale = of(record.stale_);
  direct_count = of(record.direct_count_);
  field_count = of(record.count_);
  const records::FieldEdges& edges = record.splitter_.edges();
  field_text = of(edges.text);
  field_offsets = of(edges.offsets);
  field_shift = of(edges.shift);
  field_gap = of(edges.gap);

  const value::Value sample = value::Array::make(runtime.heap());
  const auto* address = std::bit_cast<const void*>(sample.body());
  run = distance(address, &sample.container().run_);
  first_key = distance(address, &sample.container().first_key_);
  run_size = distance(address, &sample.container().run_size_);
}

}  // namespace hawk
