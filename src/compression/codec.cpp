#include "compression/codec.hpp"

#include <cstring>
#include <utility>

namespace hawk::compression {
namespace {

// A library does not say how large the block is that it frees, so the size stands before it.
constexpr std::size_t size_room = alignof(std::max_align_t);

}  // namespace

void* Codec::allocate(void* codec, std::size_t size) noexcept {
  Codec& self = *static_cast<Codec*>(codec);
  try {
    size += size_room;
    void* const block = self.memory_->allocate(size);
    std::memcpy(block, &size, sizeof size);
    return static_cast<char*>(block) + size_room;
  } catch (...) {
    self.shortage_ = std::current_exception();
    return nullptr;
  }
}

void Codec::release(void* codec, void* block) noexcept {
  if (block == nullptr) return;
  char* const start = static_cast<char*>(block) - size_room;
  std::size_t size = 0;
  std::memcpy(&size, start, sizeof size);
  static_cast<Codec*>(codec)->memory_->deallocate(start, size);
}

void Codec::refuse(std::string reason) const {
  if (shortage_) std::rethrow_exception(shortage_);
  throw Refusal{std::move(reason)};
}

}  // namespace hawk::compression
