// An array that is never initialised, so that the pages nobody writes to cost nothing.
#pragma once

#include <cstddef>
#include <memory_resource>
#include <utility>

namespace hawk::records {

template <class Element>
class RawArray {
 public:
  explicit RawArray(std::pmr::memory_resource* memory) : memory_(memory) {}
  RawArray(const RawArray&) = delete;
  RawArray& operator=(const RawArray&) = delete;
  ~RawArray() {
    if (data_ != nullptr) memory_->deallocate(data_, size_ * sizeof(Element), alignof(Element));
  }

  [[nodiscard]] Element* data() const { return data_; }
  [[nodiscard]] std::size_t size() const { return size_; }

  // Takes new storage, and returns the old so that the caller can copy from it.
  RawArray replace(std::size_t size) {
    auto* fresh =
        static_cast<Element*>(memory_->allocate(size * sizeof(Element), alignof(Element)));
    return {memory_, std::exchange(data_, fresh), std::exchange(size_, size)};
  }

 private:
  RawArray(std::pmr::memory_resource* memory, Element* data, std::size_t size)
      : memory_(memory), data_(data), size_(size) {}

  std::pmr::memory_resource* memory_;
  Element* data_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace hawk::records
