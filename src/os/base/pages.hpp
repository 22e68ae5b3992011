// Memory that comes straight from the system. munmap() gives it back.
#pragma once

#include <cstddef>

namespace hawk::os {

[[nodiscard]] std::size_t page_size();

// Zeroed, to be read and written. Null if there is no room.
[[nodiscard]] char* map_pages(std::size_t size);

// Only a hint.
void prefer_huge_pages(void* pages, std::size_t size);

// Gives the mapping `to` the contents of `from`, and unmaps that; where the system can, without
// copying. False if it failed, and then both are still mapped.
[[nodiscard]] bool move_pages(void* from, std::size_t from_size, void* to, std::size_t to_size);

}  // namespace hawk::os
