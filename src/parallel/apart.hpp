// Memory that shares no cache line with another thread's. Two cores that write to one line, even to
// different bytes of it, can each be slowed by half.
#pragma once

#include <cstddef>

#include "value/heap.hpp"

namespace hawk::parallel {

// Lines are fetched in pairs.
inline constexpr std::size_t line_pair = 128;

// The system's allocator, with a gap before and after each block.
inline value::Allocator apart_allocator() {
  return {[](void* context, void* block, std::size_t old_size, std::size_t new_size) -> void* {
    const auto with_gaps = [](std::size_t size) { return size != 0 ? size + 2 * line_pair : 0; };
    char* whole = block != nullptr ? static_cast<char*>(block) - line_pair : nullptr;
    whole = static_cast<char*>(
        value::Allocator::system_resize(context, whole, with_gaps(old_size), with_gaps(new_size)));
    return whole != nullptr ? whole + line_pair : nullptr;
  }};
}

}  // namespace hawk::parallel
