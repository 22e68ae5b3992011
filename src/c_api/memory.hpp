// Blocks for the host, on the allocator of any object of the C API.
#pragma once

#include <string_view>

#include "hawk.h"

namespace hawk::api {

// Each gives null if the allocator does.
void* resized(hawk_mmgr_t& allocator, void* block, std::size_t size);
void* zeroed(void* block, std::size_t size);
// With a NUL after it.
char* copied(hawk_mmgr_t& allocator, std::string_view text);

}  // namespace hawk::api
