// The generator behind rand and srand: SplitMix64, which gives the same numbers everywhere.
#pragma once

#include <cstdint>
#include <utility>

namespace hawk::ops {

class Random {
 public:
  // At least 0 and below 1.
  double next() {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return static_cast<double>((bits ^ (bits >> 31)) >> 11) * 0x1p-53;
  }

  // Returns the previous seed.
  std::int64_t reseed(std::int64_t seed) {
    state_ = static_cast<std::uint64_t>(seed);
    return std::exchange(seed_, seed);
  }

 private:
  std::int64_t seed_ = 1;
  std::uint64_t state_ = 1;
};

}  // namespace hawk::ops
