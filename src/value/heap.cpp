#include "value/heap.hpp"

#include <algorithm>
#include <cstring>

#include "hash/hash.hpp"

namespace hawk::value {
namespace {

constexpr std::size_t first_chunk_size = 1024;
constexpr std::size_t largest_chunk_size = Allocator::huge_page;

}  // namespace

Heap::Heap(std::size_t limit, Allocator allocator)
    : limit_(limit), allocator_(allocator), seed_(process_seed()) {}

Heap::~Heap() {
  collector_.collect(Collector::generations - 1);
  while (chunks_ != nullptr) {
    Chunk* chunk = std::exchange(chunks_, chunks_->next);
    give_large(chunk, chunk->size);
  }
}

void* Heap::carve(std::size_t size) {
  const std::size_t rounded = (size_class(size) + 1) * granule;
  if (static_cast<std::size_t>(unused_end_ - unused_) < rounded) {
    // Under a tight limit, a large chunk would fail long before the memory is used.
    const std::size_t largest =
        std::clamp((limit_ - footprint_) / 8, first_chunk_size, largest_chunk_size);
    const std::size_t chunk_size =
        chunks_ == nullptr ? first_chunk_size : std::min(chunks_->size * 2, largest);
    char* bytes = static_cast<char*>(resize_large(nullptr, 0, chunk_size));
    chunks_ = new (bytes) Chunk{chunks_, chunk_size};
    unused_ = bytes + sizeof(Chunk);
    unused_end_ = bytes + chunk_size - granule;
  }
  return std::exchange(unused_, unused_ + rounded);
}

void* Heap::resize(void* block, std::size_t old_size, std::size_t new_size) {
  if (old_size > largest_pooled && new_size > largest_pooled) {
    return resize_large(block, old_size, new_size);
  }
  void* moved = take(new_size);
  if (block != nullptr) {
    std::memcpy(moved, block, std::min(old_size, new_size));
    give(block, old_size);
  }
  return moved;
}

void* Heap::resize_large(void* block, std::size_t old_size, std::size_t new_size) {
  if (new_size > PTRDIFF_MAX) throw std::bad_alloc();
  if (new_size > limit_ - (footprint_ - old_size)) throw MemoryLimitReached();
  void* resized = allocator_.resize(allocator_.context, block, old_size, new_size);
  if (resized == nullptr) throw std::bad_alloc();
  footprint_ += new_size - old_size;
  return resized;
}

void Heap::give_large(void* block, std::size_t size) noexcept {
  allocator_.resize(allocator_.context, block, size, 0);
  footprint_ -= size;
}

// An over-aligned block is cut from a larger one, whose address is kept just before it.
void* Heap::do_allocate(std::size_t size, std::size_t alignment) {
  if (alignment <= granule) return take(std::max<std::size_t>(size, 1));
  char* whole = static_cast<char*>(take(size + alignment));
  char* aligned = whole + (alignment - reinterpret_cast<std::uintptr_t>(whole) % alignment);
  std::memcpy(aligned - sizeof whole, static_cast<void*>(&whole), sizeof whole);
  return aligned;
}

void Heap::do_deallocate(void* block, std::size_t size, std::size_t alignment) {
  if (alignment <= granule) {
    give(block, std::max<std::size_t>(size, 1));
    return;
  }
  char* whole = nullptr;
  std::memcpy(static_cast<void*>(&whole), static_cast<char*>(block) - sizeof whole, sizeof whole);
  give(whole, size + alignment);
}

}  // namespace hawk::value
