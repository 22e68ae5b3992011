// Where generated code finds the engine's data.
#pragma once

#include <cstdint>

namespace hawk::ops {
struct Context;
}

namespace hawk::vm {
class CallStack;
class Runtime;
}  // namespace hawk::vm

namespace hawk::jit {

struct Layout {
  explicit Layout(vm::Runtime& runtime);

  const vm::CallStack& stack;
  const ops::Context& context;
  bool has_direct_fields;

  // From the Runtime.
  std::int32_t interrupt, ignore_case, numeric_input, outputs, outcome, result, stack_top,
      stack_limit;
  std::int32_t record, record_text, record_size, record_flags, record_kind, record_stale;
  std::int32_t direct_count, field_count, field_text, field_offsets, field_shift, field_gap;
  // From the address in a container's Value.
  std::int32_t run, first_key, run_size, map_entries, map_slots, map_mask, map_used;
};

}  // namespace hawk::jit
