hawk_component(value
  SOURCES collector.cpp container.cpp heap.cpp map.cpp system_allocator.cpp value.cpp
  USES hash text)

# A Value is stored a word at a time; copying it with one vector load would stall on those stores.
target_compile_options(hawk_value PUBLIC -fno-tree-slp-vectorize)
