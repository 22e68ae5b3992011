// The values that an operation with any number of them works on, wherever they are: scattered
// over the interpreter's registers, or side by side as a native's arguments.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "value/value.hpp"

namespace hawk::ops {

class Operands {
 public:
  // Each offset is in bytes from `base`.
  Operands(const value::Value* base, std::span<const std::int32_t> offsets)
      : base_(base), offsets_(offsets.data()), size_(offsets.size()) {}
  explicit Operands(std::span<const value::Value> values)
      : base_(values.data()), size_(values.size()) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  const value::Value& operator[](std::size_t index) const {
    if (offsets_ == nullptr) return base_[index];
    return *reinterpret_cast<const value::Value*>(reinterpret_cast<const char*>(base_) +
                                                  offsets_[index]);
  }

 private:
  const value::Value* base_;
  const std::int32_t* offsets_ = nullptr;
  std::size_t size_;
};

}  // namespace hawk::ops
