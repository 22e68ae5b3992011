// The default Allocator: malloc, except that a block of a huge page or more is mapped on its own,
// aligned, and offered to the kernel's huge pages. That spares a large map most of its TLB misses,
// and filling it most of its page faults.
#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>

#include "os/base/pages.hpp"
#include "value/heap.hpp"

namespace hawk::value {
namespace {

constexpr std::size_t huge_page = Allocator::huge_page;

bool is_mapped(std::size_t size) {
  return size >= huge_page && Heap::largest_pooled != 0;  // a sanitizer must see each block
}

char* map_aligned(std::size_t size) {
  const std::size_t page = os::page_size();
  size = (size + page - 1) / page * page;
  char* whole = os::map_pages(size + huge_page);
  if (whole == nullptr) return nullptr;
  const std::size_t before = -reinterpret_cast<std::uintptr_t>(whole) % huge_page;
  char* block = whole + before;
  if (before != 0) munmap(whole, before);
  munmap(block + size, huge_page - before);
  os::prefer_huge_pages(block, size);
  return block;
}

void release(void* block, std::size_t size) {
  if (is_mapped(size)) {
    munmap(block, size);
  } else {
    std::free(block);
  }
}

}  // namespace

void* Allocator::system_resize(void* /*context*/, void* block, std::size_t old_size,
                               std::size_t new_size) {
  if (new_size == 0) {
    release(block, old_size);
    return nullptr;
  }
  if (!is_mapped(old_size) && !is_mapped(new_size)) return std::realloc(block, new_size);
  void* moved = is_mapped(new_size) ? map_aligned(new_size) : std::malloc(new_size);
  if (moved == nullptr || block == nullptr) return moved;
  if (is_mapped(old_size) && is_mapped(new_size)) {
    if (os::move_pages(block, old_size, moved, new_size)) return moved;
    release(moved, new_size);
    return nullptr;
  }
  std::memcpy(moved, block, std::min(old_size, new_size));
  release(block, old_size);
  return moved;
}

}  // namespace hawk::value
