// The default Allocator: malloc, except that a block of a huge page or more is mapped on its own,
// aligned, and offered to the kernel's huge pages. That spares a large map most of its TLB misses,
// and filling it most of its page faults.
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>

#include "value/heap.hpp"

namespace hawk::value {
namespace {

constexpr std::size_t huge_page = Allocator::huge_page;

bool is_mapped(std::size_t size) {
  return size >= huge_page && Heap::largest_pooled != 0;  // a sanitizer must see each block
}

char* map_aligned(std::size_t size) {
  const std::size_t page = getpagesize();
  size = (size + page - 1) / page * page;
  void* whole =
      mmap(nullptr, size + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (whole == MAP_FAILED) return nullptr;
  const std::size_t before = -reinterpret_cast<std::uintptr_t>(whole) % huge_page;
  char* block = static_cast<char*>(whole) + before;
  if (before != 0) munmap(whole, before);
  munmap(block + size, huge_page - before);
  madvise(block, size, MADV_HUGEPAGE);  // only a hint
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
    // The pages move without being copied.
    if (mremap(block, old_size, new_size, MREMAP_MAYMOVE | MREMAP_FIXED, moved) != MAP_FAILED)
      return moved;
    release(moved, new_size);
    return nullptr;
  }
  std::memcpy(moved, block, std::min(old_size, new_size));
  release(block, old_size);
  return moved;
}

}  // namespace hawk::value
