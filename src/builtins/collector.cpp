// The hawk:: functions that steer the cycle collector.
#include <algorithm>

#include "builtins/tables.hpp"
#include "ops/convert.hpp"

namespace hawk::builtins {
namespace {

using value::Collector;

int generation_of(NativeCall& call) {
  return static_cast<int>(std::clamp<std::int64_t>(ops::to_integer(call.context, call[0]), 0,
                                                   Collector::generations - 1));
}

Value collect(NativeCall& call) {
  Collector& collector = call.context.heap.collector();
  const bool chosen = call.size() > 0 && ops::to_integer(call.context, call[0]) >= 0;
  const int generation = chosen ? generation_of(call) : collector.generation_due();
  collector.collect(generation);
  return Value::integer(generation);
}

Value get_threshold(NativeCall& call) {
  return Value::integer(call.context.heap.collector().threshold(generation_of(call)));
}

Value set_threshold(NativeCall& call) {
  const std::int64_t count = ops::to_integer(call.context, call[1]);
  if (count >= 0) call.context.heap.collector().set_threshold(generation_of(call), count);
  return get_threshold(call);
}

Value get_pressure(NativeCall& call) {
  return Value::integer(call.context.heap.collector().pressure(generation_of(call)));
}

Value references(NativeCall& call) { return Value::integer(call[0].references()); }

constexpr Native collector_natives[] = {
    {"gc", 0, 1, collect},
    {"gc_get_threshold", 1, 1, get_threshold},
    {"gc_set_threshold", 2, 2, set_threshold},
    {"gc_get_pressure", 1, 1, get_pressure},
    {"gcrefs", 1, 1, references},
};

constexpr NativeConstant collector_constants[] = {{"GC_NUM_GENS", Collector::generations}};

}  // namespace

constinit const Module hawk_collector{"hawk", collector_natives, collector_constants};

}  // namespace hawk::builtins
