#include "c_api/memory.hpp"

#include <algorithm>
#include <cstring>

#include "c_api/context.hpp"

namespace hawk::api {

// A size of 0 would free the block, and give a null that passes for a failure.
void* resized(hawk_mmgr_t& allocator, void* block, std::size_t size) {
  size = std::max<std::size_t>(size, 1);
  return block != nullptr ? allocator.realloc(&allocator, block, size)
                          : allocator.alloc(&allocator, size);
}

void* zeroed(void* block, std::size_t size) {
  return block != nullptr ? std::memset(block, 0, size) : nullptr;
}

char* copied(hawk_mmgr_t& allocator, std::string_view text) {
  auto* copy = static_cast<char*>(resized(allocator, nullptr, text.size() + 1));
  if (copy != nullptr) copy[text.copy(copy, text.size())] = '\0';
  return copy;
}

}  // namespace hawk::api

using namespace hawk::api;

hawk_mmgr_t* hawk_getmmgr(hawk_t* hawk) { return &hawk->allocator; }
hawk_mmgr_t* hawk_rtx_getmmgr(hawk_rtx_t* rtx) { return &rtx->hawk->allocator; }

#define HAWK_MEMORY_FUNCTIONS(prefix, name)                                                  \
  void* prefix##_reallocmem(prefix##_t* name, void* block, hawk_oow_t size) {                \
    block = resized(*prefix##_getmmgr(name), block, size);                                   \
    if (block == nullptr) prefix##_seterrnum(name, nullptr, HAWK_ENOMEM);                    \
    return block;                                                                            \
  }                                                                                          \
  void* prefix##_callocmem(prefix##_t* name, hawk_oow_t size) {                              \
    return zeroed(prefix##_reallocmem(name, nullptr, size), size);                           \
  }                                                                                          \
  hawk_bch_t* prefix##_dupbchars(prefix##_t* name, const hawk_bch_t* text, hawk_oow_t len) { \
    char* copy = copied(*prefix##_getmmgr(name), {text, len});                               \
    if (copy == nullptr) prefix##_seterrnum(name, nullptr, HAWK_ENOMEM);                     \
    return copy;                                                                             \
  }                                                                                          \
  hawk_bch_t* prefix##_dupbcstr(prefix##_t* name, const hawk_bch_t* text, hawk_oow_t* len) { \
    if (len != nullptr) *len = std::strlen(text);                                            \
    return prefix##_dupbchars(name, text, std::strlen(text));                                \
  }                                                                                          \
  hawk_bch_t* prefix##_dupbcs(prefix##_t* name, const hawk_bcs_t* text) {                    \
    return prefix##_dupbchars(name, text->ptr, text->len);                                   \
  }

HAWK_MEMORY_FUNCTIONS(hawk, hawk)
HAWK_MEMORY_FUNCTIONS(hawk_rtx, rtx)
#undef HAWK_MEMORY_FUNCTIONS
