// A runtime's memory: small blocks from free lists, large ones straight from the host's
// allocator, and all of it counted against one limit. Used by one thread at a time.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <new>
#include <utility>

#include "support/interrupt.hpp"
#include "value/collector.hpp"

namespace hawk::value {

// Works like realloc, and frees when `new_size` is 0. Returns null when it cannot allocate.
struct Allocator {
  static constexpr std::size_t huge_page = std::size_t{2} << 20;

  static void* system_resize(void* context, void* block, std::size_t old_size,
                             std::size_t new_size);

  void* (*resize)(void* context, void* block, std::size_t old_size,
                  std::size_t new_size) = system_resize;
  void* context = nullptr;
};

struct MemoryLimitReached : std::bad_alloc {
  [[nodiscard]] const char* what() const noexcept override { return "memory limit reached"; }
};

class Heap final : public std::pmr::memory_resource {
 public:
  static constexpr std::size_t granule = 16;
  // A pooled block is followed by at least `granule` readable bytes.
#ifdef HAWK_SANITIZE
  static constexpr std::size_t largest_pooled = 0;  // so that the sanitizer sees each block
#else
  static constexpr std::size_t largest_pooled = 512;
#endif

  explicit Heap(std::size_t limit = SIZE_MAX, Allocator allocator = {});
  Heap(const Heap&) = delete;
  Heap& operator=(const Heap&) = delete;
  ~Heap() override;

  // `size` is not 0. Throws std::bad_alloc.
  void* take(std::size_t size) {
    if (size <= largest_pooled) [[likely]] {
      Link*& head = free_[size_class(size)];
      if (head != nullptr) [[likely]] {
        return std::exchange(head, head->next);
      }
      return carve(size);
    }
    return resize_large(nullptr, 0, size);
  }

  void give(void* block, std::size_t size) noexcept {
    if (size <= largest_pooled) [[likely]] {
      Link*& head = free_[size_class(size)];
      head = new (block) Link{head};
    } else {
      give_large(block, size);
    }
  }

  // Keeps the contents. `block` may be null. On failure the old block is untouched.
  void* resize(void* block, std::size_t old_size, std::size_t new_size);

  // From now on, copying a very long text may throw Interrupted. `interrupt` must last.
  void watch(const Interrupt& interrupt) { interrupt_ = &interrupt; }
  [[nodiscard]] bool halt_requested() const {
    return interrupt_ != nullptr && interrupt_->requested();
  }

  // Bytes held from the host's allocator.
  [[nodiscard]] std::size_t footprint() const { return footprint_; }
  [[nodiscard]] std::size_t limit() const { return limit_; }
  Collector& collector() { return collector_; }

  // Differs from process to process, so that colliding map keys cannot be planned.
  [[nodiscard]] const std::array<std::uint64_t, 2>& seed() const { return seed_; }

  // Whether maps keep 1 and "1" apart, as the fawk dialect does.
  [[nodiscard]] bool typed_keys() const { return typed_keys_; }
  void use_typed_keys() { typed_keys_ = true; }

 private:
  struct Link {
    Link* next;
  };
  struct Chunk {
    Chunk* next;
    std::size_t size;
  };

  static constexpr std::size_t size_class(std::size_t size) { return (size - 1) / granule; }

  void* carve(std::size_t size);
  void* resize_large(void* block, std::size_t old_size, std::size_t new_size);
  void give_large(void* block, std::size_t size) noexcept;

  void* do_allocate(std::size_t size, std::size_t alignment) override;
  void do_deallocate(void* block, std::size_t size, std::size_t alignment) override;
  [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override {
    return this == &other;
  }

  std::array<Link*, largest_pooled / granule + 1> free_{};
  char* unused_ = nullptr;  // the part of the newest chunk that is not yet carved
  char* unused_end_ = nullptr;
  Chunk* chunks_ = nullptr;
  std::size_t footprint_ = 0;
  std::size_t limit_;
  Allocator allocator_;
  std::array<std::uint64_t, 2> seed_;
  const Interrupt* interrupt_ = nullptr;
  bool typed_keys_ = false;
  Collector collector_;
};

}  // namespace hawk::value
