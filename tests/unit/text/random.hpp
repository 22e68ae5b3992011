// Seeded inputs for the property tests, so that a failure comes back on every run.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <random>
#include <string>
#include <string_view>

namespace hawk::text {

class Random {
 public:
  int below(int limit) { return static_cast<int>(engine_() % static_cast<unsigned>(limit)); }

  char byte_of(std::string_view bytes) { return bytes[engine_() % bytes.size()]; }

  std::string join(std::initializer_list<std::string_view> parts, int max_count) {
    std::string text;
    for (int count = below(max_count + 1); count > 0; --count) {
      text += parts.begin()[engine_() % parts.size()];
    }
    return text;
  }

  // Of every length in bits.
  std::int64_t integer() {
    const auto bits = static_cast<std::int64_t>(engine_());
    return bits >> below(64);
  }

  // Finite, and often at or beside a tie or a power of ten, where rounding goes wrong.
  double real() {
    double value = 0;
    switch (below(5)) {
      case 0: value = std::bit_cast<double>(engine_()); break;
      case 1: value = below(100000) / static_cast<double>(1 << below(20)); break;
      case 2: value = below(10000000) / std::pow(10, below(12)); break;
      case 3: value = std::pow(10, below(26) - 8) * (1 - 5 * std::pow(10, -1 - below(18))); break;
      default: value = std::ldexp(static_cast<double>(integer()), below(160) - 140);
    }
    if (below(4) == 0) value = std::nextafter(value, below(2) == 0 ? 0 : HUGE_VAL);
    if (!std::isfinite(value)) return 0;
    return below(4) == 0 ? -value : value;
  }

 private:
  std::mt19937_64 engine_{1977};
};

}  // namespace hawk::text
